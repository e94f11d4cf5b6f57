package catalogue

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"retry/classify/internal/catalogue/rules"
)

func label(rule *rules.Rule) string {
	if rule == nil {
		return "no rule"
	}
	return fmt.Sprintf("%s (%s)", rule.Name, rule.Words)
}

func nameFor(output string) string {
	if rule := Lookup([]byte(output), 1); rule != nil {
		return rule.Name
	}
	return ""
}

func allExamples() (all []string) {
	for _, m := range matchers() {
		all = append(all, m.Examples...)
	}
	return all
}

func TestShortcutHidesNoMatch(t *testing.T) {
	var texts []*text
	for _, example := range allExamples() {
		texts = append(texts, newText(messageLines([]byte(example))))
	}
	for _, m := range matchers() {
		for _, p := range slices.Concat(m.patterns, m.needs, m.unless) {
			for _, text := range texts {
				if !text.mayMatch(p.expr) && p.matches(text) {
					t.Errorf("%#q matches %q, which the shortcut drops", p.expr, text.lines)
				}
			}
		}
	}
}

func TestMayMatch(t *testing.T) {
	text := newText([]line{{text: []byte("fatal error in step three")}})
	for expr, want := range map[string]bool{
		`fatal error`:                         true,
		`fatal errors? in`:                    true,
		`fatal (?:fault|(error)) in`:          true,
		`fatal (?:fault|defect) in`:           false,
		`fatal (?:fault |defect )?error`:      true,
		`fatal (?:fault ){0,2}error`:          true,
		`fatal (?:fault )+error`:              false,
		`warning|step \w+`:                    true,
		`warning|notice`:                      false,
		`warning\|step`:                       false,
		`warning[\](|}]step`:                  false,
		`^fatal\b.{1,30}[\](|} ]three\(?\)*$`: true,
	} {
		if got := text.mayMatch(expr); got != want {
			t.Errorf("mayMatch(%#q) = %t, want %t", expr, got, want)
		}
	}
}

func TestNetworkFaultOutranksWhatFollows(t *testing.T) {
	for _, example := range allExamples() {
		if got := Lookup([]byte("Recv failure: Connection reset by peer\n"+example), 1); got == nil || got.Grade != "" {
			t.Errorf("%q: got %s after a network fault", example, label(got))
		}
	}
}

func TestRunnerOutranksWhatTestsPrint(t *testing.T) {
	for _, example := range allExamples() {
		if got := nameFor(example + "\n--- FAIL: TestDemo (0.01s)\nFAIL\n"); got != "go-test" {
			t.Errorf("%q: got %q inside a failing test", example, got)
		}
	}
}

func TestProgressHidesNoError(t *testing.T) {
	redraws := func(format string) string {
		var drawn strings.Builder
		for i := range 70 {
			fmt.Fprintf(&drawn, format, i)
		}
		return drawn.String()
	}
	// What matters of a rule here is which lines it reads, so one stands for all that read the same.
	type reach struct {
		kind  rules.Kind
		grade rules.Grade
		last  int
	}
	samples := map[reach]*rules.Rule{}
	for _, m := range matchers() {
		// An example without a mark counts only as the last line.
		if m.Kind != rules.CommonWords || errorMark().Match([]byte(strings.ToLower(m.Examples[0]))) {
			samples[reach{m.Kind, m.Grade, m.Last}] = m.Rule
		}
	}
	for name, progress := range map[string]struct{ before, after string }{
		"a spinner":            {"⠙\r⠹\r⠸ ", "\n" + redraws("\r⠹ Resolving %d")},
		"a spinner by itself":  {"|\b/\b-\b", "\n" + strings.Repeat("⠙\r", 300)},
		"a bar, written over":  {redraws("Fetching %d%%\r"), "\n" + redraws("    Building [==>  ] %d/300\r")},
		"a bar, written after": {"####   22.2%", "\n"},
		"a count":              {redraws("Copied %d files\r"), "\r\n" + redraws("Copied %d files\r") + "     \r"},
		"several lines":        {"", "\n" + redraws("\r[+] Building %d.0s\n\r => [1/2] COPY . .\n")},
	} {
		for _, rule := range samples {
			example := rule.Examples[0]
			if got := Lookup([]byte(progress.before+example+progress.after), 1); got != rule {
				t.Errorf("%q behind %s: got %s, want %s", example, name, label(got), label(rule))
			}
		}
	}
}

func TestUntidyOutput(t *testing.T) {
	steps := strings.Repeat("step done\n", 100)
	for _, c := range []struct{ name, output, want string }{
		{"empty", "", ""},
		{"not UTF-8", "\xff\xfe\x00 curl: (22) The requested URL returned error: 404\n\xc3", "http-4xx"},
		{"after a warning on the same line", "warning: slow 10%\r 20%\rfatal: Authentication failed for 'x'", "git-auth"},
		{"one long line", strings.Repeat("x", 64<<10) + " no space left on device", "disk-full"},
		{"common error long before the end", "rm: old: No such file or directory\n" + steps, ""},
		{"refusal long before the end", "HTTP/1.1 404 Not Found\n" + steps, ""},
		{"compile error long before the end", "a.c:1:2: error: expected ';'\n" + steps, "compile"},
		{"refusal before much work", "HTTP/1.1 404 Not Found\n" + strings.Repeat("[ 45%] Linking demo\n", 100), ""},
		{"complaint long before the end", "Error: invalid tag\n" + steps, ""},
		{"complaint in a name", "Error: upload of /src/invalid/a.txt to 'unsupported' failed", ""},
		{"complaint on a long line", "Error: " + strings.Repeat("é ", 20<<10) + "is not supported", "unsupported"},
		{"complaint on an unmarked last line", "reading the settings\nthe region must be one of these", "requirement"},
		{"complaint below an error", "Error: the build stopped\nA title is missing from page 3.\nDone in 2s", "not-found"},
		{"complaint above advice with a sign of a temporary cause", "Error: invalid tag\nAsk us if it still happens", "invalid-input"},
		{"loose words about the outside world", "Error: cannot talk to the server", ""},
		{"complaint with a sign of a temporary cause", "Error: the table does not exist yet", ""},
		{"fault long before the end", "Could not resolve host: example.com\n" + steps + "sh: 1: demo: not found", "dns"},
		{"numbers that are no status", "Downloaded 404 files in 503 ms\nstatus: 404 rows left\nmake: *** [Makefile:404: all] Error 2", ""},
		{"names that are no fault", "Collecting pytest-timeout\nInstalling express-rate-limit", ""},
		{"a warning", "npm warn deprecated demo@1.0.0: 404 Not Found\nnpm error Exit handler never called!", ""},
		{"an error after which a script continued", "fatal: not a git repository\nUploading\nError: upload failed", ""},
		{"an error above a long stack", "KeyError: 'a'\n" + strings.Repeat("\tfrom a.rb:3:in 'run'\n", 50), "exception"},
		{"a complaint in a boilerplate line", "The build failed. Please fix the build errors and run again.", ""},
		{"ordinary work above a boilerplate line", "No lockfile found.\nerror Command failed with exit code 1.", ""},
		{"a help text", "flag provided but not defined: -x\nUsage:\n  wait   until the connection timed out", "usage"},
		{"source in a traceback", "  File \"a.py\", line 3\n    fail(\"timed out\" + x)\nNameError: x", "program-bug"},
		{"a container build", "#7 0.52 NameError: x\n#7 ERROR: process \"/bin/sh -c make missing\" failed", "program-bug"},
		{"a last line of ordinary work", "#5 CACHED\n#6 1.2 No changes found in dependencies", ""},
	} {
		if got := nameFor(c.output); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

// buildLog is 64 KiB that no rule matches, though it is full of words that rules look for.
func buildLog() []byte {
	var log bytes.Buffer
	for i := 0; log.Len() < 64<<10; i++ {
		fmt.Fprintf(&log, "[%d/900] Compiling src/http/status_error_%d.c with request timeout=30, response cache ok\n", i, i)
	}
	return log.Bytes()[:64<<10]
}

func BenchmarkLookup(b *testing.B) {
	fill := func(unit string) []byte { return bytes.Repeat([]byte(unit), 64<<10/len(unit)) }
	var nearMisses strings.Builder // the text of many patterns, and little that matches
	for _, m := range matchers() {
		for _, p := range m.patterns {
			if strings.Contains(p.expr, "(") {
				nearMisses.WriteString(p.expr + "\n")
			}
		}
	}
	for _, c := range []struct {
		name   string
		output []byte
	}{
		{"short", []byte("Error: the upload failed\n")},
		{"build log", buildLog()},
		{"redraws", fill("\r⠹ Receiving objects:  45% (450/1000), 1.2 MiB")},
		{"tiny lines", fill("a\n")},
		{"marked redraws", fill("error 1%\r")},
		{"one line", fill("error creating output 40 status config ")},
		{"near misses", fill(nearMisses.String())},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				Lookup(c.output, 1)
			}
		})
	}
}
