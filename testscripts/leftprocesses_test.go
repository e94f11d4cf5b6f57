//go:build unix

package testscripts

import (
	"fmt"
	"strings"
	"syscall"
	"testing"
)

// trainer runs until TERM, which it writes down. A second attempt writes down that it has started.
const trainer = `test $RETRY_ATTEMPT = 2 && { echo second >>events; exit; }
trap 'echo stopped >>events; exit' TERM
echo $$ >trainer
while :; do sleep 0.01; done`

func TestWhatAPassedSignalLeavesIsStoppedBeforeTheNextAttempt(t *testing.T) {
	t.Parallel()
	for name, command := range map[string]string{
		"below a shell":     `-c 'sh train; echo done'`,
		"in a new session":  `-c 'helper setsid sh train; echo done'`,
		"in a nested retry": `sh -c 'exec retry -n1 -c "RETRY_ATTEMPT=$RETRY_ATTEMPT sh train; echo done"'`,
	} {
		t.Run(name, func(t *testing.T) {
			if name != "below a shell" {
				linuxOnly(t)
			}
			f := newFixture(t)
			f.write("train", trainer)
			job := f.start(`exec retry -n2 -d0 --on-retry 'kill -0 $(cat trainer); echo hook >>events; sleep 600 & echo $! >daemon' ` + command)
			f.awaitPID("trainer")
			job.signal(syscall.SIGUSR1)
			job.ends("exit 0")
			f.expect("events", "hook\nstopped\nsecond\n")
			f.expectRunningAndKill("daemon")
		})
	}
}

func TestWhatAPassedSignalLeavesKeepsRunningIfNoAttemptFollows(t *testing.T) {
	f := newFixture(t)
	f.write("train", trainer)
	job := f.start(`exec retry -n1 -c 'sh train; echo done'`)
	f.awaitPID("trainer")
	job.signal(syscall.SIGUSR1)
	job.ends(fmt.Sprint("exit ", 128+int(syscall.SIGUSR1)))
	f.expectRunningAndKill("trainer")
}

// stubborn starts a process that ignores TERM, and then dies of the USR1 that retry forwards.
const stubborn = `test $RETRY_ATTEMPT = 2 && { touch second; exit; }
sh -c 'trap "echo stopping >state" TERM; trap "" USR1; echo $$ >pid; while :; do sleep 0.01; done' &
wait`

func TestNoAttemptStartsIfTheJobEndsWhileTheRestIsStopped(t *testing.T) {
	t.Parallel()
	t.Run("by a cancel", func(t *testing.T) {
		f := newFixture(t)
		f.write("command", stubborn)
		job := f.start("exec retry --log-file log -n2 -d0 --kill-after 1s sh command")
		f.awaitPID("pid")
		job.signal(syscall.SIGUSR1)
		f.await("state", "stopping")
		job.signal(syscall.SIGTERM)
		job.ends("terminated")
		f.run("! grep '\"attempt\":2' log && test ! -e second", 0)
	})
	t.Run("by --max-time", func(t *testing.T) {
		f := newFixture(t)
		f.write("command", stubborn)
		job := f.start("exec retry -d0 --max-time 3s --kill-after 3s sh command")
		f.awaitPID("pid")
		job.signal(syscall.SIGUSR1)
		job.ends(fmt.Sprint("exit ", 128+int(syscall.SIGUSR1)))
		f.run("test ! -e second", 0)
	})
}

func TestAStepFileIsRepairedAfterTheRestIsStopped(t *testing.T) {
	f := newFixture(t)
	f.write("out", "")
	f.write("command", `test $RETRY_ATTEMPT = 2 && { printf 'N<<E\ngood\nE\n' >>out; exit; }
sh -c 'trap "" USR1; printf "N<<E\nbad\n"; echo $$ >pid; exec sleep 600' >>out &
wait`)
	job := f.start(`GITHUB_ACTIONS=true GITHUB_OUTPUT=$PWD/out exec retry -n2 -d0 sh command`)
	f.awaitPID("pid")
	job.signal(syscall.SIGUSR1)
	job.ends("exit 0")
	f.expect("out", "N<<E\ngood\nE\n")
}

func (f *fixture) expectRunningAndKill(pidFile string) {
	f.Helper()
	pid := f.awaitPID(pidFile)
	if !running(pid) {
		f.Fatalf("the process in the file %q was stopped", pidFile)
	}
	f.must(syscall.Kill(pid, syscall.SIGKILL))
}

func TestALimitReachesWhatANestedRetryDoesNotSignal(t *testing.T) {
	t.Parallel()
	const rounds = 3 // two signals can merge into one
	for name, command := range map[string]string{
		"drain":          `retry --on-signal TERM=drain -c 'sh count a; echo done'`,
		"pass":           `retry -n1 --on-signal TERM=pass -c 'sh count a; echo done'`,
		"drain and stop": `retry --on-signal TERM=drain -c 'retry -c "sh count a; echo done"; echo done'`,
		"stop, no wait":  `retry --on-signal HUP=pass --kill-after 0 -c 'sh count a; echo done'`,
	} {
		for round := range rounds {
			t.Run(fmt.Sprint(name, ", round ", round), func(t *testing.T) {
				linuxOnly(t)
				job := startNestedJob(newFixture(t), false, "", command, "a")
				job.exceedLimit()
				job.expectOnce("TERM")
			})
		}
	}
}

func TestALimitLeavesToANestedRetryWhatThatStopsItself(t *testing.T) {
	linuxOnly(t)
	f := newFixture(t)
	job := startNestedJob(f, false, "", `retry --on-signal TERM=drain --leftovers end --kill-after 2s -c 'sh count a; echo done'`, "a")
	job.exceedLimit()
	job.ending()
	f.expect("a/signals", "TERM\n")
}

// The pipe is full and nothing reads it, so the inner retry cannot exit at once.
func TestALimitDoesNotWaitForTheReaderOfANestedRetry(t *testing.T) {
	linuxOnly(t)
	f := newFixture(t)
	f.write("count", signalCounter)
	f.write("attempt", `{ until test -e a/ready; do sleep 0.01; done; echo too much; } &
		retry --on-signal TERM=drain --fail-if absent -c 'head -c 3000000 /dev/zero & sh count a; echo done' 2>/dev/null |
			{ trap '' TERM; exec sleep 600; }`)
	f.run("retry -n1 --max-output 1 --kill-after 3s sh attempt", 124)
	f.expect("a/signals", "TERM\n")
}

func TestTheTimeoutHooksProcessesAreNeverStopped(t *testing.T) {
	t.Parallel()
	linuxOnly(t)
	const rounds = 5 // the process must be inside exec at the right moment
	for name, wrappers := range map[string]string{
		"inside exec":       "helper setsid " + strings.Repeat("env ", 150),
		"empty environment": `env -i PATH="$PATH"`,
	} {
		for round := range rounds {
			t.Run(fmt.Sprint(name, ", round ", round), func(t *testing.T) {
				f := newFixture(t)
				f.run(`retry -n1 -t 10ms --on-timeout '`+wrappers+` sleep 600 & echo $! >daemon' sleep 600`, 124)
				f.expectRunningAndKill("daemon")
				f.logged("stderr", "reason", "timeout")
				if log := f.read("stderr"); strings.Contains(log, "warning") {
					t.Errorf("the process was not known to be the hook's: %s", log)
				}
			})
		}
	}
}

func TestMaxRestartsKeepsItsCountAfterASlowCheck(t *testing.T) {
	f := newFixture(t)
	f.need("sqlite3")
	const service = `exec retry --service --resume --name s --max-restarts 2 --reset-after 1s --check 'sleep 1.1' `
	job := f.start(service + `--delays 0,1h --max-delay 1h true`)
	f.await("stderr", `"attempt":2`)
	job.signal(syscall.SIGTERM)
	job.ending()
	// An older release has not stored the count, and then the position in the waits stands for it.
	f.run(`cp -R "$XDG_STATE_HOME/retry" old; sqlite3 old/history.db "UPDATE resume SET progress = json_remove(progress, '$.loop.restarts')"`, 0)
	for _, state := range []string{"", "--state-dir old"} {
		f.run(service+state+` --max-delay 1ms true`, 1)
		f.logged("stderr", "attempt stop_reason", "3 max_restarts")
	}
}
