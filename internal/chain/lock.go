package chain

import (
	"errors"
	"slices"

	"retry/internal/history/joblock"
	"retry/internal/job"
)

// A lock marks a chain as running, also between two of its jobs, so that a second call waits for all of it.
// The zero lock is for a chain that needs none, or none any more.
type lock struct {
	wanted job.OuterLock
	claim  *joblock.Claim // nil until it is taken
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
	return lock{wanted: wanted}
}

// takeWithJob takes the chain's lock, unless it is held already, and then the lock of the job.
//
// It does not wait at first for a chain that a parent is running, because the parent may be waiting for this call.
// If a job of the parent ends while this job is queued behind it, this call must be in the background.
// Then it waits for the rest of the chain too.
func (l *lock) takeWithJob(queue *job.Queue) (*joblock.Claim, error) {
	if err := l.take(queue, false); err != nil {
		return nil, err
	}
	if err := queue.LockJob(); err != nil || !l.isMissing() || !queue.WaitedForParent() {
		return l.claim, err
	}
	queue.UnlockJob() // or a third call could hold the chain while it waits for this job
	if err := l.take(queue, true); err != nil {
		return nil, err
	}
	return l.claim, queue.LockJob()
}

func (l *lock) take(queue *job.Queue, awaitParent bool) (err error) {
	if !l.isMissing() {
		return nil
	}
	wanted := l.wanted
	wanted.AwaitParent = awaitParent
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
