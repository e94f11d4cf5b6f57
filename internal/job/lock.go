package job

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"retry/internal/display"
	"retry/internal/history"
	"retry/internal/history/joblock"
	"retry/internal/judge"
	"retry/runner"
)

// statusSkipped is the exit status of a job that --on-overlap skip does not run.
const statusSkipped = 75

// parentTimeout is how long a job stays in the queue behind a retry that has started it. A parent that started
// it in the background will end soon. A parent that waits for it never will, and the two look the same.
const parentTimeout = 30 * time.Second

// Start is what a job has found when it took its lock.
type Start struct {
	Ended  bool // the job is over: it was skipped or canceled, and ends with Result
	Result Result

	TookOver     bool // it has canceled a running job of its name, and replaces that job
	Unfinished   bool // an earlier run has started this task, and it has not succeeded since
	FailedBefore bool // an earlier job of this name gave up, so Run will run nothing
}

// A ChainLock marks a chain of tasks as running, also between two of its jobs. The first job takes it.
type ChainLock struct {
	Key      string
	StateDir string
	Queue    bool // wait until no other retry is running this chain

	claim   *joblock.Claim
	handled bool // no job needs to take it any more
}

// Release lets the next retry run the chain. It may be called more than once, and on nil.
func (l *ChainLock) Release() {
	if l != nil {
		l.claim.Release()
		l.claim, l.handled = nil, true
	}
}

// Lock deals with the running jobs of this name, and loads the saved state. The chain's lock may be nil.
func (j *Job) Lock(chain *ChainLock) (Start, error) {
	j.recorder.open(j.host)
	start, err := j.lock(chain)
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

func (j *Job) lock(chain *ChainLock) (start Start, err error) {
	ctx := j.host.ctx
	if j.maxTime > 0 && (j.config.needsStore() || chain != nil) { // the wait is part of --max-time
		deadline := time.Now().Add(j.maxTime)
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline)
		defer cancel()
		defer func() { j.maxTime = max(time.Until(deadline), 1) }()
	}
	logQueued := sync.OnceFunc(j.log.Queued)
	if err := j.lockChainAndName(ctx, chain, logQueued); err != nil {
		return start, err
	}
	claims := []*joblock.Claim{j.recorder.claim}
	if chain != nil {
		claims = append(claims, chain.claim)
	}
	if claims = slices.DeleteFunc(claims, func(c *joblock.Claim) bool { return c == nil }); len(claims) > 0 {
		j.lockEnv = []string{joblock.Variable(claims...)}
	}
	if j.config.Resume {
		return j.loadSavedState()
	}
	return start, nil
}

// lockChainAndName does not wait at first for a chain that a parent is running, because the parent may be waiting
// for this call. If a job of the parent ends while this job is queued behind it, this call must be in the background.
// Then it waits for the rest of the chain too.
func (j *Job) lockChainAndName(ctx context.Context, chain *ChainLock, logQueued func()) error {
	if err := j.lockChain(ctx, chain, logQueued, nil); err != nil {
		return err
	}
	err := j.lockName(ctx, logQueued)
	if err != nil || chain == nil || chain.handled || j.host.parentDeadline.IsZero() {
		return err
	}
	j.recorder.claim.Release() // or a third call could hold the chain while it waits for this name
	if err := j.lockChain(ctx, chain, logQueued, j.timeLeftForParent); err != nil {
		return err
	}
	return j.lockName(ctx, logQueued)
}

func (j *Job) lockChain(ctx context.Context, chain *ChainLock, logQueued func(), timeLeftForParent func() time.Duration) error {
	if chain == nil || chain.handled {
		return nil
	}
	store, err := j.host.Store(chain.StateDir)
	if err != nil {
		return err
	}
	request := joblock.Request{
		Name:       "\x00chain " + chain.Key, // no job's name can hold a NUL
		OnConflict: func(string) { logQueued() }, OnParentConflict: timeLeftForParent,
	}
	if chain.Queue {
		request.Mode = joblock.Queue
	}
	chain.claim, err = store.Claim(ctx, request)
	if errors.Is(err, joblock.ErrParent) { // the locks of the tasks show whether the two calls can run together
		return nil
	}
	chain.handled = err == nil
	return err
}

func (j *Job) lockName(ctx context.Context, logQueued func()) error {
	return j.recorder.lock(ctx, joblock.Request{
		Name: j.config.Name, Mode: j.config.Overlap, Origin: j.config.TaskFile, Stop: j.host.evict, OnParentConflict: j.timeLeftForParent,
		OnConflict: func(taskFile string) {
			j.warnIfShared(taskFile)
			if j.config.Overlap == joblock.Queue {
				logQueued()
			}
		},
	})
}

// timeLeftForParent returns how much longer this process may wait for a retry that has started it, and warns the first time.
func (j *Job) timeLeftForParent() time.Duration {
	if j.host.parentDeadline.IsZero() {
		j.host.parentDeadline = time.Now().Add(parentTimeout)
		j.log.Warn("this job is queued behind the retry that started it, whose job has the same name; waiting up to " +
			display.Duration(parentTimeout) + " for that job to end")
	}
	return time.Until(j.host.parentDeadline)
}

// warnIfShared warns, once, that the job has found the state or the lock of another project's task.
func (j *Job) warnIfShared(otherFile string) {
	if j.config.TaskFile == "" || otherFile == "" || j.warnedOfSharing || sameFile(j.config.TaskFile, otherFile) {
		return
	}
	j.warnedOfSharing = true
	j.log.Warn(fmt.Sprintf("the tasks named %q in %s and in %s count as one job for --resume and --on-overlap; "+
		"to separate them, give each file its own state_dir under [defaults]", j.config.Name, j.config.TaskFile, otherFile))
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
