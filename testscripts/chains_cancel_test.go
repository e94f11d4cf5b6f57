//go:build unix

package testscripts

import (
	"strings"
	"syscall"
	"testing"
)

func TestACanceledChainReportsNoFalseSuccess(t *testing.T) {
	t.Parallel()
	const file = `
		[defaults]
		attempts = 1
		record = true
		[tasks.lint]
		run = "exit 7"
		[tasks.build]
		run = 'trap "exit ${ANSWER:-0}" TERM INT HUP; echo build >>ran; while :; do sleep 0.01 || true; done'
		[tasks.mirror]
		run = "false"
		fallback = 'trap "exit 0" TERM; echo build >>ran; while :; do sleep 0.01 || true; done'
		[tasks.deploy]
		run = "echo deploy >>ran"`
	for name, c := range map[string]struct {
		call   string
		signal syscall.Signal // zero for --cancel
		want   string
	}{
		"a task is left":        {"retry --task build --task deploy", syscall.SIGTERM, "terminated"},
		"another signal":        {"retry --task build --task deploy", syscall.SIGHUP, "hangup"},
		"cancel flag":           {"retry --task build --task deploy", 0, "terminated"},
		"in a fallback":         {"retry --task mirror --task deploy", syscall.SIGTERM, "terminated"},
		"after a failure":       {"retry --task lint --task build", syscall.SIGTERM, "exit 7"},
		"failure and task left": {"retry --task lint --task build --task deploy", syscall.SIGTERM, "exit 7"},
		"in the last task":      {"retry --task build", syscall.SIGTERM, "exit 0"},
		"with its own status":   {"env ANSWER=3 retry --task lint --task build --task deploy", syscall.SIGTERM, "exit 3"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.write("retry.toml", file)
			call := f.start("exec " + c.call)
			f.await("ran", "build")
			if c.signal == 0 {
				f.run("retry --cancel build", 0)
			} else {
				call.signal(c.signal)
			}
			call.ends(c.want)
			f.expect("ran", "build\n")
		})
	}
}

// The signal races with the end of the task that sends it.
func TestASignalBetweenTwoTasksIsNoSuccess(t *testing.T) {
	f := newFixture(t)
	f.write("retry.toml", `
		[tasks.build]
		run = ["sh", "-c", "kill $PPID"]
		[tasks.deploy]
		needs = "build"
		run = ["sleep", "600"]`)
	const rounds = 30
	f.run(strings.Repeat("retry --task deploy; echo $? >>statuses; ", rounds), 0)
	f.expect("statuses", strings.Repeat("143\n", rounds))
}

func TestACancelAfterATasksLastLineIsLogged(t *testing.T) {
	f := newFixture(t)
	f.write("retry.toml", `
		[tasks.build]
		run = "false"
		attempts = 1
		on_give_up = "kill $PPID; sleep 600"
		[tasks.report]
		run = "true"`)
	f.start("exec retry --task build --task report").ends("terminated")
	f.await("stderr", `canceled before the task \"report\"`)
}
