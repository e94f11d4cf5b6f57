package job

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"retry/internal/history"
	"retry/internal/history/joblock"
	"retry/internal/judge"
	"retry/runner"
)

// statusSkipped is the exit status of a job that --on-overlap skip does not run.
const statusSkipped = 75

// Start is what a job has found when it took its lock.
type Start struct {
	Ended  bool // the job is over: it was skipped or canceled, and ends with Result
	Result Result

	TookOver     bool // it has canceled a running job of its name, and replaces that job
	Unfinished   bool // an earlier run has started this task, and it has not succeeded since
	FailedBefore bool // an earlier job of this name gave up, so Run will run nothing
}

// Lock deals with the running jobs of this name, and loads the saved state.
// It calls take, which must call LockJob. If take holds another lock that the job will run under, it returns that.
func (j *Job) Lock(take func(*Queue) (*joblock.Claim, error)) (Start, error) {
	j.recorder.open(j.host)
	start, err := j.lock(take)
	var result Result
	switch {
	case err == nil:
		return start, nil
	case errors.Is(err, joblock.ErrBusy):
		j.recordSkip(history.SkipOverlap)
		j.log.Skipped(history.SkipOverlap, "another job with this name is running", new(statusSkipped))
		result = Result{Status: statusSkipped}
	case errors.Is(err, context.DeadlineExceeded):
		result = j.leaveQueue("--max-time ran out while another job with this name was running")
	case errors.Is(err, joblock.ErrParent) && j.maxTime > 0: // the result is the same as waiting until --max-time runs out
		result = j.leaveQueue(err.Error())
	case errors.Is(err, joblock.ErrParent):
		return Start{}, fmt.Errorf("job %q cannot start: %w; give one of the two jobs another --name", j.config.Name, err)
	case j.host.ctx.Err() != nil: // the runner starts nothing after a signal, and reports the cancel
		result = j.runFrom(runner.Progress{})
	default:
		return Start{}, err
	}
	return Start{Ended: true, Result: result}, nil
}

func (j *Job) lock(take func(*Queue) (*joblock.Claim, error)) (Start, error) {
	outer, err := take(&Queue{job: j, logQueued: sync.OnceFunc(j.log.Queued)})
	if err != nil {
		return Start{}, err
	}
	claims := slices.DeleteFunc([]*joblock.Claim{j.recorder.claim, outer}, func(c *joblock.Claim) bool { return c == nil })
	if len(claims) > 0 {
		j.lockEnv = []string{joblock.Variable(claims...)}
	}
	if !j.config.Resume {
		return Start{}, nil
	}
	_, stop := j.countTime() // the database may be locked
	defer stop()
	return j.loadSavedState()
}

// countTime makes the time until stop is called a part of --max-time. The context ends when that runs out.
func (j *Job) countTime() (ctx context.Context, stop func()) {
	if j.maxTime == 0 {
		return j.host.ctx, func() {}
	}
	deadline := time.Now().Add(j.maxTime)
	ctx, cancel := context.WithDeadline(j.host.ctx, deadline)
	return ctx, func() {
		cancel()
		j.maxTime = max(time.Until(deadline), 1)
	}
}

// warnIfShared warns, once, that the job has found the state or the lock of another project's task.
func (j *Job) warnIfShared(otherFile string) {
	if j.config.TaskFile == "" || otherFile == "" || j.warnedOfSharing || sameProject(j.config.TaskFile, otherFile) {
		return
	}
	j.warnedOfSharing = true
	j.log.Warn(fmt.Sprintf("the tasks named %q in %s and in %s count as one job for --resume and --on-overlap; "+
		"to separate them, give each file its own state_dir under [defaults]", j.config.Name, j.config.TaskFile, otherFile))
}

// sameProject compares two task files. Links to one file from two directories belong to two projects.
func sameProject(a, b string) bool {
	return sameFile(a, b) && sameFile(filepath.Dir(a), filepath.Dir(b))
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return a == b || firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

func (j *Job) leaveQueue(why string) Result {
	j.recordSkip(history.SkipOverlap)
	j.log.LeftQueue(why, judge.StatusStopped)
	return Result{Status: judge.StatusStopped}
}
