package catalogue

import (
	"slices"
	"testing"

	"retry/classify/internal/catalogue/rules"
)

func TestStatusAsEvidence(t *testing.T) {
	const (
		git     = "fatal: not a git repository (or any of the parent directories): .git\n"
		curl404 = "curl: (22) The requested URL returned error: 404\n"
	)
	for _, c := range []struct {
		name, output string
		status       int
		want         string
	}{
		{"git's own status", git, 128, "git-state"},
		{"a wrapper's 1", git, 1, "git-state"},
		{"a silent curl after git", git + "dev\n", 22, ""},
		{"any other program after git", git, 3, ""},
		{"a later error that fits the status", git + "E: Unable to locate package demo\n", 100, "system-package"},
		{"a silent wget after any error", "ModuleNotFoundError: No module named 'a'\n", 4, ""},
		{"a silent curl after a refusal", "Error response from daemon: manifest unknown\n", 22, ""},
		{"curl's own error", git + curl404, 22, "http-4xx"},
		{"an earlier curl's error", curl404, 7, ""},
		{"a response body", `{"error": "invalid API key"}`, 22, "credentials"},
		{"make reports curl's status", git + "make: *** [Makefile:2: all] Error 22\n", 2, ""},
		{"make reports git's status", git + "make: *** [Makefile:2: all] Error 128\n", 2, "git-state"},
		{"make reports 1", git + "make: *** [Makefile:2: all] Error 1\n", 2, "git-state"},
		{"nested make", git + "make[1]: *** [a] Error 128\nmake: *** [all] Error 2\n", 2, "git-state"},
		{"an ignored recipe", git + "make: *** [b] Error 128\nmake: [a] Error 22 (ignored)\n", 2, "git-state"},
		{"docker reports curl's status", git + `ERROR: process "/bin/sh -c a" did not complete successfully: exit code: 22`, 1, ""},
		{"a full disk", "cp: error writing 'a': No space left on device\n", 22, "disk-full"},
		{"a reason to retry", "Connection reset by peer\n" + git, 22, "connection-lost"},
	} {
		for _, lookUp := range []func(*Output, int) *rules.Rule{(*Output).Rule, (*Output).CautiousRule} {
			got := ""
			if rule := lookUp(NewOutput([]byte(c.output)), c.status); rule != nil {
				got = rule.Name
			}
			if got != c.want {
				t.Errorf("%s: got %q, want %q", c.name, got, c.want)
			}
		}
	}
}

func TestProgramLinesStopOnlyWithTheirOwnStatus(t *testing.T) {
	const curlHTTPError, curlEmptyReply, unrelated = 22, 52, 3
	check := func(program rules.ProgramLine, other int) {
		own := slices.Concat(program.Statuses, []int{curlHTTPError})[0]
		if rule := Lookup([]byte(program.Example), own); rule == nil || rule.Grade == "" {
			t.Errorf("%q with status %d: got %s, want a stop", program.Example, own, label(rule))
		}
		if rule := Lookup([]byte(program.Example), other); rule != nil {
			t.Errorf("%q with status %d: got %s", program.Example, other, label(rule))
		}
	}
	for _, program := range rules.EndingErrors {
		check(program, unrelated)
	}
	for _, program := range rules.SilentStatusOwners {
		check(program, curlEmptyReply)
	}
}
