package job

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"

	"retry/classify"
	"retry/internal/eventlog"
	"retry/internal/history"
	"retry/internal/judge"
	"retry/runner"
)

// loadSavedState reads the progress of a resumable job. The job must hold its lock.
func (j *Job) loadSavedState() (Start, error) {
	store := j.recorder.store
	saved, err := store.Resume(j.config.Name, j.config.Loop.MaxTime)
	if errors.Is(err, history.ErrUnreadable) {
		return Start{}, fmt.Errorf("the saved state of %q is unreadable; to discard it and start from attempt 1, run: %s", j.config.Name, j.resetCommand())
	}
	if err != nil {
		return Start{}, err
	}
	if j.recorder.claim.TookOver() && !saved.Failed {
		_, err := store.Reset(j.config.Name)
		return Start{TookOver: true}, err
	}
	j.warnIfShared(saved.TaskFile)
	if saved.JobID != "" && !saved.Failed {
		j.setID(saved.JobID)
	}
	j.saved = saved
	return Start{Unfinished: saved.TaskFile != "" && sameProject(saved.TaskFile, j.config.TaskFile), FailedBefore: saved.Failed}, nil
}

// progressOf turns a stored state into the runner's.
func progressOf(stored history.Progress, c *Config) runner.Progress {
	last := runner.Result{ExitCode: stored.ExitCode}
	last.Class, last.Reason = classify.Class(stored.Class), classify.Reason(stored.Reason)
	if stored.Interrupted { // its command was killed together with retry
		last.ExitCode = judge.StatusOf(syscall.SIGKILL)
		last.Class, last.Reason = classify.Transient, classify.Signal
		stored.Loop.Streak = 0
	}
	last.Status = c.StatusAfter(last)
	if restartsStartAgain(stored, c) {
		stored.Loop.Step = 0
	}
	return runner.Progress{
		Attempts: stored.Attempts, Step: stored.Loop.Step, Streak: stored.Loop.Streak, Waits: stored.Loop.Waits,
		NextRetryAt: dueAt(stored, c.Loop.Schedule.Cap), Last: last,
	}
}

// restartsOf returns the count for --max-restarts with which a resumed service continues.
func restartsOf(stored history.Progress, c *Config) int {
	switch {
	case restartsStartAgain(stored, c):
		return 0
	case stored.Loop.Restarts == nil:
		return stored.Loop.Step
	}
	return *stored.Loop.Restarts
}

// restartsStartAgain reports whether a service with a limit was up when it was interrupted, perhaps for a long time.
func restartsStartAgain(stored history.Progress, c *Config) bool {
	return c.MaxRunsInRow > 0 && c.Loop.Mode == runner.Service && stored.NextRetryAt.IsZero()
}

// dueAt returns when a resumed job continues. Even if the clock has changed,
// a resumed wait is never longer than the original one, or than --max-delay.
func dueAt(stored history.Progress, maxDelay time.Duration) time.Time {
	if stored.NextRetryAt.IsZero() {
		return time.Time{}
	}
	left := time.Until(stored.NextRetryAt)
	if waits := stored.Loop.Waits; len(waits) > 0 {
		left = min(left, waits[len(waits)-1])
	}
	if maxDelay > 0 {
		left = min(left, maxDelay)
	}
	return time.Now().Add(max(left, 0))
}

// resetCommand returns a command that resets this job. It works in any shell of this user, and in any directory.
func (j *Job) resetCommand() string {
	argv := []string{ownName(), "--reset", j.config.Name, "--state-dir", j.recorder.store.Dir()}
	if runtime.GOOS != "windows" {
		return eventlog.QuoteArgs(argv)
	}
	for i, arg := range argv { // cmd knows only double quotes
		if strings.ContainsAny(arg, " \t&|<>^();,'") {
			argv[i] = `"` + arg + `"`
		}
	}
	return strings.Join(argv, " ")
}

// ownName is "retry" if PATH resolves that name to this program. Otherwise it is the program's path.
func ownName() string {
	const name = "retry"
	self, err := os.Executable()
	if err != nil {
		return name
	}
	if found, err := exec.LookPath(name); err == nil && sameFile(found, self) {
		return name
	}
	return self
}
