package chain

import (
	"errors"
	"slices"

	"retry/internal/history/joblock"
	"retry/internal/job"
	"retry/runner"
)

// A lock marks a chain as running, also between two of its jobs, so that a second call waits for all of it.
// The zero lock is for a chain that needs none, or none any more.
type lock struct {
	wanted job.OuterLock
	claim  *joblock.Claim // nil until it is taken

	releaseBefore map[string]bool // the names of the tasks that another call must not have to wait for
}

func (c Chain) newLock() lock {
	first := slices.IndexFunc(c.Items, func(s Item) bool { return s.Overlap != joblock.Allow })
	if c.key() == "" || first < 0 {
		return lock{}
	}
	wanted := job.OuterLock{
		Name:     "\x00chain " + c.key(), // no job's name can hold a NUL
		StateDir: c.Items[first].StateDir, Mode: joblock.Queue,
	}
	// A task with "skip" or "terminate" must meet the running task of its name, so its call must not wait before that.
	if slices.ContainsFunc(c.Items, func(s Item) bool { return s.Overlap == joblock.Skip || s.Overlap == joblock.Terminate }) {
		wanted.Mode = joblock.Allow
	}
	return lock{wanted: wanted, releaseBefore: c.endlessTasks()}
}

// endlessTasks returns the names of the tasks that allow a second copy and may never end.
//
// max_time alone makes the attempts unlimited too, as in a login that may take ten seconds. Such a task does end,
// so it does not count if a later task needs the lock.
func (c Chain) endlessTasks() map[string]bool {
	endless := map[string]bool{}
	laterTaskLocks := false
	for _, s := range slices.Backward(c.Items) {
		switch {
		case s.Overlap != joblock.Allow:
			laterTaskLocks = true
		case s.Loop.Mode == runner.Service:
			endless[s.Name] = true
		case s.Loop.MaxAttempts == runner.Unlimited:
			endless[s.Name] = s.SetsAttempts || s.Loop.MaxTime == 0 || !laterTaskLocks
		}
	}
	return endless
}

// takeWithJob takes the chain's lock, unless it is held already, and then the lock of the job.
//
// It does not wait at first for a chain that a parent is running, because the parent may be waiting for this call.
// If a job of the parent ends while this job is queued behind it, this call must be in the background.
// Then it waits for the rest of the chain too.
func (l *lock) takeWithJob(queue *job.Queue, s Item) (*joblock.Claim, error) {
	wanted := l.wanted
	wanted.NoTimeLimit = s.OwnMaxTime && s.Overlap != joblock.Queue // its limit is for its own work
	if err := l.take(queue, wanted); err != nil {
		return nil, err
	}
	if err := queue.LockJob(); err != nil || !l.isMissing() || !queue.WaitedForParent() {
		return l.claim, err
	}
	queue.UnlockJob() // or a third call could hold the chain while it waits for this job
	wanted.AwaitParent = true
	if err := l.take(queue, wanted); err != nil {
		return nil, err
	}
	return l.claim, queue.LockJob()
}

func (l *lock) take(queue *job.Queue, wanted job.OuterLock) (err error) {
	if !l.isMissing() {
		return nil
	}
	l.claim, err = queue.LockOuter(wanted)
	if errors.Is(err, joblock.ErrParent) { // the locks of the tasks show whether the two calls can run together
		return nil
	}
	return err
}

func (l *lock) isMissing() bool { return l.wanted.Name != "" && l.claim == nil }

// release lets the next call run the chain. This call does not take the lock again.
func (l *lock) release() {
	l.claim.Release()
	*l = lock{}
}
