//go:build unix

package testscripts

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The README shows sessions: commands after "$ ", and what they print.
func TestSessionsInTheREADME(t *testing.T) {
	linuxOnly(t)
	f := newFixture(t)
	f.need("curl", "setsid", "timeout")
	var script, want string
	for _, block := range examples(t, "README.md", "console") {
		if !strings.HasPrefix(block, "$ ") {
			continue
		}
		for line := range strings.Lines(block) {
			if command, found := strings.CutPrefix(line, "$ "); found {
				script += command
			} else {
				want += line
			}
		}
	}
	if want == "" {
		t.Fatal("no session was found")
	}

	f.serve(404)
	f.env = append(f.env, "missing_"+f.env[len(f.env)-1], "RETRY_CLI_LOG_FORMAT=text")
	f.serve(slices.Repeat([]int{503, 200}, strings.Count(script, `"$url"`))...)
	f.run("exec 2>&1\n"+script+"exit 0", 0)
	durations := regexp.MustCompile(`(failed in|succeeded in|took) [0-9.]+m?s`)
	if got := f.read("stdout"); durations.ReplaceAllString(got, "$1") != durations.ReplaceAllString(want, "$1") {
		t.Errorf("the sessions printed:\n%s\nbut the README shows:\n%s", got, want)
	}
}
