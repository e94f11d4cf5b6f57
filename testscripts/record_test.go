//go:build unix

package testscripts

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// An attemptView is what the log or the history says about an attempt.
type attemptView struct {
	Event, Class, Reason, Rule, Message string

	ExitCode   int    `json:"exit_code"`
	StopReason string `json:"stop_reason"`
	FinalError string `json:"final_error"`
	EndReason  string `json:"end_reason"`
}

const selectRows = `SELECT json_object('exit_code', exit_code, 'class', class, 'reason', reason, 'rule', rule, 'end_reason', end_reason)
	FROM runs ORDER BY retry_attempt`

func (f *fixture) attemptViews(name string) (views []attemptView) {
	for line := range strings.Lines(f.read(name)) {
		var view attemptView
		f.must(json.Unmarshal([]byte(line), &view))
		if view.Event == "" || strings.HasPrefix(view.Event, "job.") {
			views = append(views, view)
		}
	}
	return views
}

// randomJob returns flags that can be combined, and a script with one outcome for each of three attempts.
func randomJob(random *rand.Rand) (flags []string, script string) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	flags = []string{pick("-n3", "-n3", "-n3 --consecutive 2", "-n3 --until-failure", "--service --max-restarts 2")}
	rules := []string{
		"--success-on 0,3", "--stop-on 3", "--stop-on 124", "--stop-if denied", "--fail-if denied", "--expect ok",
		"--json-response", "--classify", "--max-output 1k", "--check 'test $RETRY_ATTEMPT = 2'",
	}
	if !strings.Contains(flags[0], "until-failure") {
		rules = append(rules, "--retry-on 1,78", "--retry-if refused", "--insist 0", "--breaker 2")
	}
	for _, rule := range rules {
		if random.IntN(5) == 0 {
			flags = append(flags, rule)
		}
	}
	script = "case $RETRY_ATTEMPT in\n"
	output := ""
	for attempt := 1; attempt <= 3; attempt++ {
		if output == "" || random.IntN(2) == 0 {
			output = pick(
				"echo ok", "echo denied", "echo connection refused", "echo Error: unknown flag: --x", "echo Error: profile a not found",
				"echo 'curl: (22) The requested URL returned error: 404'", "head -c 2000 /dev/zero",
				`echo '{"status": "ok"}'`, `echo '{"status": "error", "error": "no"}'`, `echo '{"retry": false}'`,
			)
		}
		script += fmt.Sprintf("%d) %s; %s ;;\n", attempt, output, pick("exit 0", "exit 0", "exit 1", "exit 1", "exit 3", "exit 78", "kill -9 $$"))
	}
	return flags, script + "esac"
}

func TestTheLogTheHistoryAndTheHooksAgree(t *testing.T) {
	t.Parallel()
	const cases = 120
	for seed := range uint64(cases) {
		flags, script := randomJob(rand.New(rand.NewPCG(1, seed)))
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			f := newFixture(t)
			f.need("sqlite3")
			defer func() {
				if t.Failed() {
					t.Logf("%s\n%s\n%s", flags, script, f.read("log"))
				}
			}()
			f.write("command", script)
			f.write("hook", `echo "${RETRY_LAST_EXIT_CODE-} ${RETRY_LAST_CLASS-} ${RETRY_LAST_REASON-}" >>last
				test $RETRY_HOOK = on-retry || printf %s "$RETRY_STOP_REASON $RETRY_EXIT_STATUS $RETRY_LAST_ERROR" >gave-up`)
			f.run(`retry -d0 --record --log-file log --on-retry 'sh hook' --on-give-up 'sh hook' `+strings.Join(flags, " ")+` sh command
				printf $? >status
				sqlite3 "$XDG_STATE_HOME/retry/history.db" "`+selectRows+`" >rows`, 0)
			checkAgreement(f, strings.Join(flags, " "))
		})
	}
}

func checkAgreement(f *fixture, flags string) {
	lines, rows := f.attemptViews("log"), f.attemptViews("rows")
	if len(lines) == 0 || len(lines) != len(rows) {
		f.Fatalf("%d lines and %d rows", len(lines), len(rows))
	}
	var wantVariables string
	for i, line := range lines {
		row, attemptSucceeded := rows[i], strings.Contains(line.Message, " succeeded in ")
		if row.ExitCode != line.ExitCode || row.Class != line.Class || row.Reason != line.Reason || (row.EndReason == "success") != (line.Class == "") {
			f.Errorf("the row %+v differs from the line %+v", row, line)
		}
		if row.Rule != cmp.Or(line.Rule, row.Rule) || attemptSucceeded && row.Rule != "" {
			f.Errorf("the row has the rule %q for the line %+v", row.Rule, line)
		}
		switch {
		case line.Event == "job.succeeded":
		case attemptSucceeded:
			wantVariables += "  \n"
		default:
			wantVariables += fmt.Sprintln(line.ExitCode, line.Class, line.Reason)
		}
	}
	f.expect("last", wantVariables)

	last := lines[len(lines)-1]
	if last.Event != "job.retry_exhausted" {
		f.expect("status", "0")
		return
	}
	f.expect("gave-up", last.StopReason+" "+f.read("status")+" "+last.FinalError)
	for _, blamed := range regexp.MustCompile(`--[a-z-]+`).FindAllString(withoutAdvice(last.Message), -1) {
		if !slices.Contains(strings.Fields(flags), blamed) {
			f.Errorf("the last line blames %s, which is not set", blamed)
		}
	}
}

// withoutAdvice cuts off the end of a message that suggests other flags.
func withoutAdvice(message string) string {
	message, _, _ = strings.Cut(message, "; to ")
	return message
}
