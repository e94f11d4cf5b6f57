package history

import (
	"time"
)

// An Attempt is a row of the history. What is NULL there is zero here.
type Attempt struct {
	ID, JobID, Name string
	Number          int // from 1
	RetryOf         string
	StartedAt       time.Time
	EndedAt         time.Time
	ExitCode        *int
	Class, Reason   string
	Rule            string // of the catalogue
	EndReason       EndReason
	NextRetryAt     time.Time
	LogPath         string // in the store as it is now, wherever it was recorded
	JobState        State
	Command         string
	TaskFile        string
}

// Duration returns how long the attempt ran, if that is known.
func (a Attempt) Duration() (time.Duration, bool) {
	if a.EndedAt.IsZero() || a.EndReason == EndSkipped {
		return 0, false
	}
	return max(a.EndedAt.Sub(a.StartedAt), 0), true
}

// LastSeen returns when the attempt ended. If it has no end, because it still runs or retry was killed, that is its start.
func (a *Attempt) LastSeen() time.Time {
	if a.EndedAt.IsZero() {
		return a.StartedAt
	}
	return a.EndedAt
}

// InPeriod reports whether the attempt still runs, or was last seen at since or later. The zero time means the whole history.
func (a *Attempt) InPeriod(since time.Time) bool {
	return since.IsZero() || a.EndReason == StillRunning || !a.LastSeen().Before(since)
}

// Result returns the end reason as the views show it.
func (a Attempt) Result() string {
	if a.EndReason == StillRunning {
		return "running"
	}
	return string(a.EndReason)
}

// Failed reports whether the attempt ran and did not succeed.
func (a Attempt) Failed() bool {
	return a.EndReason != StillRunning && a.EndReason != EndSuccess && a.EndReason != EndSkipped
}

// WaitUntil returns the wait between a and the start of its job's next attempt.
// Time that a resumed job lay idle after it was due is no wait.
func (a *Attempt) WaitUntil(nextStart time.Time) time.Duration {
	if a.EndedAt.IsZero() || a.NextRetryAt.IsZero() {
		return 0
	}
	return max(min(a.NextRetryAt.Sub(a.EndedAt), nextStart.Sub(a.EndedAt)), 0)
}
