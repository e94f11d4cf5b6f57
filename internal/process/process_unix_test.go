//go:build unix

package process

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// testTimeout is how long a test waits for something that should happen at once, on a busy machine.
const testTimeout = 90 * time.Second

// testSupervisor is shared because a program can have only one. Its tests must not run in parallel.
var testSupervisor = sync.OnceValue(func() *Supervisor { return NewSupervisor(func(syscall.Signal) {}) })

// orphanScript leaves an orphan in a process group of its own, and writes its id to the file $1.
const orphanScript = `orphan() { (set -m; sleep 600 & echo $! >$1); }; `

func shellSpec(t *testing.T, dir, text string) Spec {
	null, err := os.OpenFile(os.DevNull, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { null.Close() })
	mark := Mark{Job: "JOB=" + dir, Attempt: "ATTEMPT=1"}
	return Spec{
		Argv: Shell(orphanScript + text), OwnShell: true, Dir: dir, Stdio: [3]*os.File{null, null, null},
		Env: append(os.Environ(), mark.Job, mark.Attempt, PIDVariable+"=inherited"), Mark: mark,
	}
}

func awaitPID(t *testing.T, dir, name string) int {
	t.Helper()
	for deadline := time.Now().Add(testTimeout); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		text, _ := os.ReadFile(filepath.Join(dir, name))
		if pid, err := strconv.Atoi(strings.TrimSpace(string(text))); err == nil {
			return pid
		}
	}
	t.Fatalf("no process id was written to %q", name)
	return 0
}

func expectRunning(t *testing.T, want bool, what string, pid int) {
	t.Helper()
	if got := slices.ContainsFunc(testSupervisor().processTable(), func(e entry) bool { return e.pid == pid }); got != want {
		t.Errorf("%s: running is %v, want %v", what, got, want)
	}
}

// startWithHook starts a command and its hook. Each leaves an orphan while both are running.
func startWithHook(t *testing.T, dir, hookEnding string) (command, hook *Process) {
	if _, found := findBash(); !found || runtime.GOOS == "darwin" {
		t.Skip("this needs bash, and a system that shows the environment of sleep")
	}
	command, err := testSupervisor().Start(shellSpec(t, dir, `until [ -e hook-orphan ]; do sleep 0.01; done; orphan command-orphan; sleep 600`))
	if err != nil {
		t.Fatal(err)
	}
	hook, err = command.StartHook(shellSpec(t, dir, `echo $RETRY_PID >pid; orphan hook-orphan; `+hookEnding))
	if err != nil {
		t.Fatal(err)
	}
	if got := awaitPID(t, dir, "pid"); got != command.PID() {
		t.Errorf("%s is %d, want %d", PIDVariable, got, command.PID())
	}
	return command, hook
}

func TestEndingAHookSparesTheCommand(t *testing.T) {
	dir := t.TempDir()
	command, hook := startWithHook(t, dir, `trap "" TERM; echo $$ >ready; sleep 600`)
	awaitPID(t, dir, "ready")
	commandOrphan := awaitPID(t, dir, "command-orphan")

	if result := hook.End(10*time.Millisecond, nil); !result.Killed || result.Survivors != nil || result.Doubtful != nil {
		t.Errorf("ending the hook gave %+v", result)
	}
	hook.Finish()
	expectRunning(t, false, "the hook's orphan", awaitPID(t, dir, "hook-orphan"))
	expectRunning(t, true, "the command", command.PID())
	expectRunning(t, true, "the command's orphan", commandOrphan)

	if result := command.End(testTimeout, nil); result.Killed || result.Survivors != nil || result.Doubtful != nil {
		t.Errorf("ending the command gave %+v", result)
	}
	command.Finish()
	expectRunning(t, false, "the command's orphan", commandOrphan)
}

func TestEndingTheCommandSparesWhatItsHookLeft(t *testing.T) {
	dir := t.TempDir()
	command, hook := startWithHook(t, dir, "exit 3")
	<-hook.Exited()
	if exit := hook.Finish(); exit.Code != 3 {
		t.Errorf("the hook ended with %+v", exit)
	}
	hookOrphan, commandOrphan := awaitPID(t, dir, "hook-orphan"), awaitPID(t, dir, "command-orphan")
	defer send(hookOrphan, syscall.SIGKILL)

	command.End(testTimeout, nil)
	command.Finish()
	expectRunning(t, false, "the command's orphan", commandOrphan)
	expectRunning(t, true, "the hook's orphan", hookOrphan)
}
