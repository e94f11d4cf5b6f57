package job

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"retry/internal/eventlog"
	"retry/internal/history/joblock"
	"retry/internal/hook"
	"retry/internal/judge"
	"retry/internal/process"
	"retry/runner"
)

// varConfig is the variable of --config.
const varConfig = "RETRY_CLI_CONFIG"

// onGiveUp runs the last hook of a job that ends with this status.
func (l *loop) onGiveUp(status int) {
	if !l.mayRun(hook.OnGiveUp) {
		return
	}
	spec := l.launcher.hook(hook.OnGiveUp, l.afterLastAttempt(time.Time{}))
	spec.env = overlay(spec.env, giveUpVariables(l.record, status))
	if dirErr := process.CheckDir(spec.dir); dirErr != nil {
		remove, err := l.moveToEmptyDir(spec)
		if err != nil {
			l.log.Warn(fmt.Sprintf("--on-give-up: %v, and no temporary directory can be made: %v", dirErr, err))
			return
		}
		defer remove()
		l.log.Warn(fmt.Sprintf("--on-give-up runs in an empty temporary directory, so relative paths will not work (%v)", dirErr))
	}
	l.runLogged(spec)
}

// moveToEmptyDir lets an alert go out although the task's directory is missing. In any directory that has files,
// a hook that cleans up could delete the wrong ones.
func (l *loop) moveToEmptyDir(spec *launch) (remove func(), err error) {
	tempDir, err := filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	parent, err := os.MkdirTemp(tempDir, "retry-give-up-")
	if err != nil {
		return nil, err
	}
	remove = func() { os.RemoveAll(parent) }
	spec.dir = filepath.Join(parent, "empty") // so that .. has no files either
	if err := os.Mkdir(spec.dir, 0o700); err != nil {
		remove()
		return nil, err
	}
	spec.env = overlay(spec.env, []string{"PWD=" + spec.dir, varConfig + "=" + l.config.TaskFile})
	return remove, nil
}

// GiveUpBeforeStart is called when an error of retry's own has kept a job from starting, and with it the jobs after it.
// It runs one --on-give-up: that of this job, or else that of the last job that has one.
func (h *Host) GiveUpBeforeStart(jobs []*Config, cause error) Result {
	result := Result{Status: judge.StatusOwnFailure}
	waiting := slices.Clone(jobs[max(0, slices.Index(jobs, h.current)):])
	slices.Reverse(waiting[1:])
	at := slices.IndexFunc(waiting, func(c *Config) bool { return c.Hooks.Has(hook.OnGiveUp) })
	if at < 0 || errors.Is(cause, joblock.ErrParent) { // that parent is running, and reports for itself
		return result
	}
	c := waiting[at]
	if h.openLog(c.Log) != nil {
		toStderr := c.Log
		toStderr.File = ""
		h.logs[c.Log], _ = eventlog.Open(toStderr, h.output.Stdout, h.output.Stderr) // only a file can fail
	}
	if h.firstLog == nil {
		h.firstLog = h.logs[c.Log]
	}

	j := h.NewJob(c)
	defer j.Close()
	l := j.newLoop(new(c.Loop))
	defer l.launcher.input.close()
	l.record = &judge.Record{Attempt: &judge.Judgement{}}
	l.record.Kind = runner.RetryExhausted
	l.record.Last.Message = cause.Error()
	l.onGiveUp(result.Status)
	if h.supervisor.Interrupted() != 0 {
		return h.SignalResult()
	}
	return result
}
