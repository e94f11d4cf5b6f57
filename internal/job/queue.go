package job

import (
	"time"

	"retry/internal/display"
	"retry/internal/history/joblock"
)

// parentTimeout is how long a job stays in the queue behind a retry that has started it. A parent that started
// it in the background will end soon. A parent that waits for it never will, and the two look the same.
const parentTimeout = 30 * time.Second

// A Queue is where a job waits for locks. The wait is logged once, a cancel ends it, and it is a part of --max-time.
type Queue struct {
	job       *Job
	logQueued func()
}

// An OuterLock is a lock that outlasts the job which waits for it.
type OuterLock struct {
	Name, StateDir string
	Mode           joblock.Overlap
	AwaitParent    bool // also wait, for a limited time, if a retry that has started this one holds it
	NoTimeLimit    bool // the wait is no part of the job's --max-time
}

// LockOuter takes a lock that the caller must release.
func (q *Queue) LockOuter(lock OuterLock) (*joblock.Claim, error) {
	j := q.job
	ctx := j.host.ctx
	if !lock.NoTimeLimit {
		var stop func()
		ctx, stop = j.countTime()
		defer stop()
	}
	store, err := j.host.Store(lock.StateDir)
	if err != nil {
		return nil, err
	}
	request := joblock.Request{Name: lock.Name, Mode: lock.Mode, OnConflict: func(string) { q.logQueued() }}
	if lock.AwaitParent {
		request.OnParentConflict = q.timeLeftForParent
	}
	return store.Claim(ctx, request)
}

// LockJob takes the lock of the job's name, which the job holds until it is closed.
func (q *Queue) LockJob() error {
	j, c := q.job, q.job.config
	request := joblock.Request{
		Name: c.Name, Mode: c.Overlap, Origin: c.TaskFile, Stop: j.host.evict, OnParentConflict: q.timeLeftForParent,
		OnConflict: func(taskFile string) {
			j.warnIfShared(taskFile)
			if c.Overlap == joblock.Queue {
				q.logQueued()
			}
		},
	}
	if !c.needsStore() { // so it does not wait
		return j.recorder.lock(j.host.ctx, request)
	}
	ctx, stop := j.countTime()
	defer stop()
	return j.recorder.lock(ctx, request)
}

// UnlockJob undoes LockJob.
func (q *Queue) UnlockJob() { q.job.recorder.claim.Release() }

// WaitedForParent reports whether any job of this process has been queued behind a retry that started it.
func (q *Queue) WaitedForParent() bool { return !q.job.host.parentDeadline.IsZero() }

// timeLeftForParent returns how much longer this process may wait for a retry that has started it, and warns the first time.
func (q *Queue) timeLeftForParent() time.Duration {
	j := q.job
	if !q.WaitedForParent() {
		j.host.parentDeadline = time.Now().Add(parentTimeout)
		j.log.Warn("this job is queued behind the retry that started it, whose job has the same name; waiting up to " +
			display.Duration(parentTimeout) + " for that job to end")
	}
	return time.Until(j.host.parentDeadline)
}
