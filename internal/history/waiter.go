package history

import (
	"context"
	"math/rand/v2"
	"time"

	"retry/internal/history/joblock"
)

// How long to wait for another writer. Another retry holds the lock only briefly, but a user's open transaction may hold it forever.
const (
	longLockTimeout  = 15 * time.Second       // for work that cannot go on without the database
	shortLockTimeout = 200 * time.Millisecond // for a change that can be saved for later, or left to other jobs
	finalLockTimeout = 500 * time.Millisecond // for a job that ends with pending changes

	// The pauses between tries grow. Otherwise many waiting processes would take
	// CPU time from the writer that they are waiting for.
	busyPauseStep = time.Millisecond
	maxBusyPause  = 40 * time.Millisecond
)

// A waiter decides how long a statement waits for a lock.
type waiter struct {
	limit      time.Duration
	since      time.Time
	writerFlag *joblock.WriterFlag // set by the process that is writing; nil unless the store is open for recording
}

// limitTo sets the limit, and returns how to put the earlier one back.
func (w *waiter) limitTo(limit time.Duration) (restore func()) {
	earlier := w.limit
	w.limit = limit
	return func() { w.limit = earlier }
}

// pause is SQLite's busy handler.
func (w *waiter) pause(_ context.Context, tries int) (again bool) {
	if tries == 0 {
		w.since = time.Now()
	}
	left := w.limit - time.Since(w.since)
	if left <= 0 {
		return false
	}
	time.Sleep(min(rand.N(min(time.Duration(tries+1)*busyPauseStep, maxBusyPause)), left))
	return true
}
