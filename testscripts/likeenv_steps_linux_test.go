//go:build !portable

package testscripts

import (
	"fmt"
	"os"
)

// This file has the part of TestLikeEnv that is about the files of a step in GitHub Actions.

var stepVariables = []string{"GITHUB_ENV", "GITHUB_OUTPUT", "GITHUB_STATE"}

// stepScripts are scripts in which "run" gives a command's text to the wrapper. Every command succeeds at once,
// or fails without a write. REAL is another way to reach the file, as a mount in a container is.
var stepScripts = map[string]string{
	"entries":             `run 'for file in "$GITHUB_ENV" "$GITHUB_OUTPUT" "$GITHUB_STATE"; do printf "A=1\nV<<EOF\nx\nEOF\n" >>"$file"; done'`,
	"broken text":         `run 'printf "text\nV<<EOF\npart" >>"$GITHUB_OUTPUT"'`,
	"UTF-16":              `run 'printf "\377\376A\0=\0x\0\r\0\n\0" >"$GITHUB_OUTPUT"'`,
	"the path":            `run 'echo "$GITHUB_ENV"; ls -A step'`,
	"two ways to write":   `run 'echo A=1 >>"$GITHUB_ENV"; echo A=2 >>"$REAL"; echo A=3 >>"$GITHUB_ENV"; cat "$REAL" "$GITHUB_ENV"'`,
	"emptied":             `run ': >"$GITHUB_ENV"'`,
	"edited":              `run 'sed -i s/OLD/NEW/ "$GITHUB_ENV"'`,
	"removed":             `run 'rm "$GITHUB_ENV"'`,
	"missing":             `rm "$REAL"; run true`,
	"a descriptor":        `exec 5>>"$REAL"; run 'echo A=1 >>"$GITHUB_ENV"; echo A=2 >&5'; echo A=3 >&5`,
	"a failure, no write": `printf "text\nV<<EOF\npart" >>"$REAL"; run 'exit 78'`,
	"a background writer": `rm -f go done; mkfifo go done
		run 'exec 5>>"$GITHUB_ENV"; { read word <go; echo LATE=1 >&5; echo >done; } >/dev/null 2>&1 &'
		echo STEP=1 >>"$REAL"; echo >go; read word <done`,
}

func (c comparison) enterStep() {
	c.env = append(c.env, "GITHUB_ACTIONS=true")
	for _, variable := range stepVariables {
		c.env = append(c.env, variable+"="+c.path("step/"+variable))
	}
}

func (c comparison) resetStepFiles() {
	c.must(os.RemoveAll(c.path("step")))
	c.must(os.Mkdir(c.path("step"), 0o777))
	for _, variable := range stepVariables {
		c.write("step/"+variable, "OLD=1\n")
	}
}

// stepFileFacts has the type and content of everything in the directory of the step's files.
func (c comparison) stepFileFacts() facts {
	entries, err := os.ReadDir(c.path("step"))
	c.must(err)
	seen := facts{}
	for _, entry := range entries {
		seen["step file "+entry.Name()] = fmt.Sprint(entry.Type(), " ", c.read("step/"+entry.Name()))
	}
	return seen
}

func (c comparison) compareStepScripts() {
	for name, script := range stepScripts {
		c.compare(name, c.runStepScript(script, false), c.runStepScript(script, true))
	}
}

func (c comparison) runStepScript(script string, isRetry bool) facts {
	c.launch(`export REAL=$GITHUB_ENV
		run() { `+c.wrapper(isRetry)+` sh -c "$1"; echo "status: $?"; }
		`+script+`
		echo the end`, false, nil).ends("exit 0")
	c.await("stdout", "the end")
	seen := c.stepFileFacts()
	seen["stdout"], seen["stderr"] = c.read("stdout"), c.read("stderr")
	return seen
}
