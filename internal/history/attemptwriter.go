package history

import (
	"sync"
	"time"

	"retry/internal/history/logfile"
)

// Outcome is how an attempt ended, and what that means for its job.
type Outcome struct {
	EndedAt     time.Time `json:"ended_at"`
	ExitCode    int       `json:"exit_code"`
	Class       string    `json:"class,omitzero"` // empty for a success
	Reason      string    `json:"reason,omitzero"`
	Rule        string    `json:"rule,omitzero"`
	EndReason   EndReason `json:"end_reason"`
	NextRetryAt time.Time `json:"next_retry_at,omitzero"` // zero if no attempt follows
	State       State     `json:"state,omitzero"`

	// The rest matters only to a resumable job.
	Loop   Loop  `json:"-"`
	Status int   `json:"-"` // the job's exit status, if State is GaveUp
	Fault  Fault `json:"-"`
}

// Fault says whose fault it is that a job gave up.
type Fault int

const (
	CommandFailed Fault = iota // the job stays failed
	CannotRepeat               // retry could not go on: the next call does
	CannotRun                  // retry spoiled the attempt itself, which does not count either
)

// An AttemptWriter records an attempt in progress.
type AttemptWriter struct {
	job     *JobWriter
	id      string
	attempt int
	before  Progress // where the job stood without it
	writing sync.Mutex
	log     *logfile.Writer // nil if the job keeps no logs
}

// Write adds to the attempt's log. It never fails; End reports any trouble.
// Any goroutine may call it, but not during End.
func (r *AttemptWriter) Write(p []byte) (int, error) {
	r.writing.Lock()
	defer r.writing.Unlock()
	if r.log != nil {
		r.log.Add(p)
	}
	return len(p), nil
}

// End commits the outcome and the job's state together.
func (r *AttemptWriter) End(o Outcome) error {
	j, s := r.job, r.job.store
	var logErr error
	if r.log != nil {
		logErr = r.log.Close()
		r.log = nil
	}
	c := j.change(r.id, r.progressAfter(o), o.State)
	c.End = &o
	if _, err := j.save(c); err != nil {
		return err
	}
	if o.State == Continuing && j.retentionIsOverdue() {
		_ = j.applyRetention() // Close tries again, and reports
	}
	return s.explain("write the output to", logErr)
}

func (r *AttemptWriter) progressAfter(o Outcome) Progress {
	p := Progress{
		Attempts: r.attempt, Loop: o.Loop, NextRetryAt: o.NextRetryAt,
		ExitCode: o.ExitCode, Class: o.Class, Reason: o.Reason,
	}
	switch {
	case o.State != GaveUp, o.Fault == CannotRepeat:
		return p
	case o.Fault == CannotRun:
		return r.before
	}
	return p.failed(o.Status)
}
