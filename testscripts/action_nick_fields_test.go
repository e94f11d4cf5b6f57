//go:build unix

package testscripts

import "testing"

func TestActionRunsANickFieldsStep(t *testing.T) {
	t.Parallel()
	const hang = "exec sleep 600"
	for name, c := range map[string]struct {
		with             inputs
		attempts, status int
		stdout           string
	}{
		"a command continues after a failure": {inputs{"command": "false\nfalse | true\necho ran", "timeout_minutes": "10"}, 1, 0, "ran\n"},
		"every exit code is retried":          {inputs{"command": "exit 127", "max_attempts": "4"}, 4, 127, ""},
		"flags decide what is retried":        {inputs{"command": "exit 3", "flags": "--retry-if busy"}, 1, 3, ""},
		"a shell":                             {inputs{"command": `echo "${0##*/}"`, "shell": "sh", "polling_interval_seconds": "5"}, 1, 0, "sh\n"},
		"retry_on error":                      {inputs{"command": hang, "timeout_seconds": "1", "retry_on": "error"}, 1, 124, ""},
		"retry_on timeout":                    {inputs{"command": "[ $RETRY_ATTEMPT = 1 ] && " + hang + "; exit 124", "timeout_seconds": "5", "retry_on": "timeout"}, 2, 124, ""},
		"retry_on_exit_code":                  {inputs{"command": "exit $((RETRY_ATTEMPT + 2))", "retry_on_exit_code": "3"}, 2, 4, ""},
		"zero means not set":                  {inputs{"command": "exit 127", "max_attempts": "0", "retry_on_exit_code": "0"}, 3, 127, ""},
		"so does another way to write it": {inputs{
			"command": "exit 5", "attempts": "2", "max_attempts": "00", "retry_on_exit_code": "0.0", "timeout_minutes": "0.0", "timeout_seconds": "600",
		}, 2, 5, ""},
		"without a code, a timeout is retried": {inputs{"command": hang, "timeout_seconds": "1", "max_attempts": "2", "retry_on_exit_code": "0"}, 2, 124, ""},
		"the scripts of a retry": {inputs{
			"command": "echo first; false", "on_retry_command": "false; echo repaired >state", "new_command_on_retry": "cat state",
		}, 2, 0, "first\nrepaired\n"},
		"beside our own inputs": {inputs{"run": "false; echo ran", "shell": "bash", "max_attempts": "2"}, 2, 1, ""},
	} {
		t.Run(name, func(t *testing.T) {
			j := newActionJob(t, newGo)
			c.with["retry_wait_seconds"] = "0"
			j.use(c.with, c.attempts, c.status)
			j.expect("stdout", c.stdout)
		})
	}
}

func TestActionWaitsAsNickFieldsDoes(t *testing.T) {
	j := newActionJob(t, newGo)
	j.use(inputs{"command": "true", "timeout_minutes": "2", "flags": "--dry-run"}, 0, 0)
	got := j.read("stdout")
	j.use(inputs{"run": "true", "timeout": "2m", "flags": "--dry-run --delay 10 --backoff constant"}, 0, 0)
	j.expect("stdout", got)
}

func TestActionReportsAsNickFieldsDoes(t *testing.T) {
	j := newActionJob(t, newGo)
	j.step(inputs{"command": "exit 7", "retry_wait_seconds": "0", "continue_on_error": "true", "warning_on_retry": "false"}).ends("exit 0")
	j.expect("outputs", "attempts=3\nexit-code=7\n")
	j.annotated("error")

	j.use(inputs{"command": "true", "continue_on_error": "true", "flags": "--no-such"}, 0, 125)

	j.step(inputs{"command": `echo id=7 >>"$GITHUB_OUTPUT"`}).ends("exit 0")
	j.annotated("warning")
	j.await("stderr", "later steps cannot read")
}

func TestActionRefusesNickFieldsInputsThatItCannotHonour(t *testing.T) {
	j := newActionJob(t, newGo)
	refused := func(with inputs, cause string) {
		t.Helper()
		j.use(with, 0, 125)
		j.annotated("error")
		j.await("stderr", cause)
		j.expect("stdout", "")
	}
	const echo = "echo ran"
	refused(inputs{"max_attempts": "3"}, "nothing to run")
	refused(inputs{"command": " \n"}, "nothing to run")
	refused(inputs{"command": echo, "run": echo}, `"command" and "run"`)
	refused(inputs{"command": echo, "timeout_minutes": "1", "timeout_seconds": "1"}, `"timeout_minutes" and "timeout_seconds"`)
	refused(inputs{"command": echo, "timeout_minutes": "10m"}, `"timeout_minutes" must be a number`)
	refused(inputs{"command": echo, "retry_on": "always"}, "any, error or timeout")
	refused(inputs{"command": echo, "continue_on_error": "yes"}, "true or false")
	refused(inputs{"command": echo, "shell": "cmd"}, `"shell: cmd" and "run: retry ./build.cmd"`)
	refused(inputs{"command": echo, "shell": "powershell"}, `"run: retry powershell -File build.ps1"`)
	refused(inputs{"run": echo, "shell": "pwsh"}, `"run: retry pwsh -File build.ps1"`)
	refused(inputs{"command": echo, "shell": "pwsh"}, "not on the PATH")
	refused(inputs{"run": echo, "shell": "python"}, "shell: retry --")
	refused(inputs{"command": echo, "shell": "bash -e {0}"}, `"shell: retry -- bash -e {0}"`)

	j.env = append(j.env, "RUNNER_OS=Windows")
	refused(inputs{"command": echo}, "shell: bash")
	refused(inputs{"command": echo}, `"run: retry powershell -File build.ps1"`)
	refused(inputs{"command": echo, "shell": "bash", "on_retry_command": "del out"}, "--on-retry")
	j.use(inputs{"command": echo, "shell": "bash"}, 1, 0)
}
