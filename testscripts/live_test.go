//go:build unix

package testscripts

import (
	"strings"
	"syscall"
	"testing"
)

// slowShutdown needs longer to shut down than --live or --probe would give it.
const slowShutdown = `trap 'echo FATAL; touch down; sleep 2; exit 7' TERM INT
echo $$ >pid
while :; do sleep 0.01; done`

func TestAnOrderlyShutdownIsNeitherAMatchNorAStall(t *testing.T) {
	t.Parallel()
	for name, flags := range map[string]string{"live": "--live --fail-if FATAL", "probe": "--stall-timeout 1s --probe 'test ! -e down'"} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.write("server", slowShutdown)
			job := f.start("exec retry " + flags + " sh server")
			f.awaitPID("pid")
			job.signal(syscall.SIGTERM)
			job.ends("exit 7")
			f.logged("stderr", "event exit_code", "job.canceled 7")
		})
		t.Run(name+" at a terminal", func(t *testing.T) {
			f := newFixture(t)
			f.write("server", slowShutdown)
			job := f.terminal("exec retry --log-file log " + flags + " sh server")
			f.awaitPID("pid")
			job.press("\x03")
			job.ends("exit 7")
			f.logged("log", "event exit_code", "job.canceled 7")
		})
	}
}

func TestASignalWhileAMatchedCommandIsStoppedIsACancel(t *testing.T) {
	f := newFixture(t)
	job := f.start(`exec retry --live --expect done --hold-stdout --kill-after 1h sh -c 'trap "echo stopping >state" TERM; echo done; until test -e go; do sleep 0.01; done'`)
	f.await("state", "stopping")
	job.signal(syscall.SIGHUP)
	job.ends("hangup")
	f.logged("stderr", "event", "job.canceled")
	f.expect("stdout", "")
}

func TestLiveAndProbeStopACommandAtATerminal(t *testing.T) {
	t.Parallel()
	for flags, want := range map[string]string{
		"--live --expect done":                "exit 0",
		"--live --expect done --pty always":   "exit 0",
		"--stall-timeout 1s --probe 'exit 1'": "exit 124",
	} {
		t.Run(flags, func(t *testing.T) {
			f := newFixture(t)
			f.terminal("retry -n1 " + flags + " sh -c 'echo $$ >pid; echo done; exec sleep 600'").ends(want)
			if running(f.awaitPID("pid")) {
				t.Error("the command has outlived the job")
			}
		})
	}
}

func TestSuspendingTheJobDoesNotUseUpTheSecondAfterAMatch(t *testing.T) {
	f := newFixture(t)
	// The command suspends retry for longer than that second, and exits soon after it has continued it.
	f.write("command", "echo done; sleep 0.2; kill -STOP $PPID; sleep 1.2; kill -CONT $PPID; sleep 0.2; exit 3")
	f.run("exec retry -n1 --live --expect done sh command", 3)
}

func TestWaitingForOurReaderDoesNotUseUpTheSecondAfterAMatch(t *testing.T) {
	t.Parallel()
	for _, flag := range []string{"--expect", "--fail-if"} {
		t.Run(flag, func(t *testing.T) {
			f := newFixture(t)
			f.run(`retry -n1 --live `+flag+` match sh -c 'echo match; head -c 5000000 /dev/zero; exit 7' | { sleep 2; wc -c; }; exit ${PIPESTATUS[0]}`, 7)
			if got := strings.TrimSpace(f.read("stdout")); got != "5000006" {
				t.Errorf("the reader got %s bytes", got)
			}
		})
	}
}

func TestOutputExtendsTheSecondOnlyAfterExpect(t *testing.T) {
	f := newFixture(t)
	const chatty = ` match sh -c 'echo match; for i in $(seq 40); do echo more; sleep 0.05; done; test $0 = exit && exit 7; while :; do echo more; sleep 0.05; done' `
	f.run("retry -n1 --live --expect"+chatty+"exit", 7)
	f.run("retry -n1 --live --fail-if"+chatty+"stay", 1)
}

// The reader blocks retry, so the failure is still in the pipe when the timeout cuts the second short.
func TestAllThatWasWrittenBeforeTheSignalIsJudged(t *testing.T) {
	f := newFixture(t)
	f.write("command", `echo $$ >pid; echo done; head -c 70000 /dev/zero; sleep 0.2; echo FATAL; touch written; exec sleep 600`)
	f.run(`retry -n1 -t 3s --live --expect done --fail-if FATAL sh command |
		{ until test -e written; do sleep 0.01; done; while kill -0 $(cat pid); do sleep 0.01; done; cat; } >/dev/null 2>&1; exit ${PIPESTATUS[0]}`, 1)
	f.logged("stderr", "reason stopped_on_match", "output_match true")
}
