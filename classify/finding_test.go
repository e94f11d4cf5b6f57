package classify_test

import (
	"strings"
	"testing"
	"time"

	"retry/classify"
)

// releasedRules are in users' logs and scripts, so none may go.
const releasedRules = `
	already-exists bad-archive bad-download bad-url build-script cargo cargo-test cloud-request compile conflict
	connect connection-lost context-window credentials credit daily-quota disk-full dns docker-build dotnet-test
	forbidden gh git-auth git-behind git-declined git-no-changes git-repository git-state go-module go-test hang-up
	helm http-4xx http-5xx http-retryable http-unsupported http2 image-missing invalid-input js-test jvm-build
	jvm-test kubernetes lint lock mirror-refused mirror-sync missing-command missing-file missing-module model-output
	model-request network-error network-timeout no-tests not-found not-ready npm overloaded permission pip program-bug
	propagation pytest quota rate-limit registry-auth requirement resources ruby-test short-quota ssh-auth ssh-setup
	syntax system-package terraform test-summary timeout tls-certificate tls-interrupted tls-mismatch try-again
	unittest unreachable unsupported usage`

func TestEveryReleasedRuleIsDescribed(t *testing.T) {
	for name := range strings.FieldsSeq(releasedRules) {
		if classify.Describe(name) == "" {
			t.Errorf("there is no rule %q", name)
		}
	}
	if words := classify.Describe("no-such-rule") + classify.Describe(""); words != "" {
		t.Errorf("an unknown rule is described as %q", words)
	}
}

// Judge sees one attempt, so it cannot wait for a repeat.
func TestJudgeStopsAtEveryGrade(t *testing.T) {
	for output, want := range map[string]classify.Grade{
		"Error: unknown flag: --timeot":                    classify.Mistake,
		"curl: (22) The requested URL returned error: 404": classify.Refusal,
		"cp: cannot stat 'a': No such file or directory":   classify.Guess,
	} {
		rules, outcome := classify.Rules{Catalogue: true}, classify.Outcome{ExitCode: 1, Tail: []byte(output)}
		verdict, finding := rules.Explain(outcome)
		if verdict != rules.Judge(outcome) || verdict.Class != classify.Deterministic || finding.Grade != want || finding.Words == "" {
			t.Errorf("%q: %+v, %+v; want a deterministic %s", output, verdict, finding, want)
		}
	}
}

// Judge must not start to stop on output that its callers expect it to retry.
func TestJudgeLeavesOutLessCertainRules(t *testing.T) {
	for _, output := range []string{
		"KeyError: 'name'",
		"Error: this build does not run on arm64",
		"reading the settings\nthe region must be one of these",
		"PackagesNotFoundError: demo",
		"@ERROR: auth failed on module demo",
		"Error: invalid tag\n" + strings.Repeat("from demo.rb:3:in 'run'\n", 40),
	} {
		rules, outcome := classify.Rules{Catalogue: true}, classify.Outcome{ExitCode: 1, Tail: []byte(output)}
		if verdict, _ := rules.Explain(outcome); verdict.Class != classify.Deterministic {
			t.Errorf("%q: Explain gives %+v; want a stop", output, verdict)
		}
		if verdict := rules.Judge(outcome); verdict.Class != classify.Transient || verdict.Rule != "" {
			t.Errorf("%q: Judge gives %+v; want a retry by no rule", output, verdict)
		}
	}
}

func TestOnlyExplainStopsOnPytestCollectionErrors(t *testing.T) {
	const output = "E   ModuleNotFoundError: No module named 'demo'\n" +
		"!!! Interrupted: 1 error during collection !!!\n=== 1 error in 0.15s ==="
	rules, outcome := classify.Rules{Catalogue: true}, classify.Outcome{ExitCode: 2, Tail: []byte(output)}
	explained, _ := rules.Explain(outcome)
	if judged := rules.Judge(outcome); judged.Class != classify.TestFailure || explained.Rule != "missing-module" {
		t.Errorf("Judge gives %+v and Explain %+v; want a test failure and missing-module", judged, explained)
	}
}

func TestJudgeKeepsTheReleasedName(t *testing.T) {
	rules := classify.Rules{Catalogue: true}
	outcome := classify.Outcome{ExitCode: 1, Tail: []byte("error NU1102: Unable to find package Demo")}
	explained, _ := rules.Explain(outcome)
	if judged := rules.Judge(outcome); judged.Rule != "not-found" || explained.Rule != "nuget" {
		t.Errorf("Judge gives %+v and Explain %+v; want not-found and nuget", judged, explained)
	}
}

func TestOnlyDecideGivesTheStatedWait(t *testing.T) {
	rules := classify.Rules{Catalogue: true}
	outcome := classify.Outcome{ExitCode: 1, Tail: []byte("Rate limit reached. Please try again in 2s.")}
	explained, _ := rules.Explain(outcome)
	decided := rules.Decide(outcome, classify.Context{})
	if decided.StatedWait != 2*time.Second || decided.RetryAfter+explained.RetryAfter+rules.Judge(outcome).RetryAfter != 0 {
		t.Errorf("Decide gives %+v and Explain %+v; want 2s, and only as StatedWait", decided, explained)
	}
}
