package summary

import (
	"cmp"
	"time"

	"retry/internal/history"
)

// A Result is what became of a name's latest job. Its values are public.
type Result string

const (
	Succeeded Result = "succeeded"
	Failed    Result = "failed"  // it gave up
	Failing   Result = "failing" // it has not, but its attempts keep failing, as in a crash loop
	Waiting   Result = "waiting" // for its next attempt, or it was killed while it did
	Running   Result = "running"
	Canceled  Result = "canceled"
	Crashed   Result = "crashed" // retry was killed
	Skipped   Result = "skipped"
)

const (
	// An attempt that is running, or was stopped, has got over the failure before it
	// once it has lasted twice as long as that did, within these bounds.
	leastRecovery = time.Minute
	mostRecovery  = 24 * time.Hour

	// clockSlackSeconds is how far ahead a row may be dated and still count as the present.
	clockSlackSeconds = 60
)

// InFuture reports whether a time comes from a clock that was wrong.
func InFuture(t, now time.Time) bool { return t.Unix() > now.Unix()+clockSlackSeconds }

// Standing is how a name is doing now. It comes from the whole history, whatever the period is.
type Standing struct {
	Last      Result
	LastJobID string
	Streak    Streak

	LastSuccess time.Time // the end of the latest successful attempt in a job that did not give up
	LastActive  time.Time // when an attempt last ran
	Oldest      time.Time // the start of its oldest row

	uptime   time.Duration // of the longest attempt since the last failure
	inLast   int           // how many of the streak's attempts are the last job's
	fallback Result        // for a name that has no row of the present that decides
	complete bool          // older rows change nothing
}

// A Streak is the failures since a name's last success.
type Streak struct {
	Attempts int
	GaveUp   int // jobs
	Since    time.Time
	Latest   history.Attempt
	Blocked  bool // --resume has since refused to run the job
}

// IsFailing reports whether the name's latest news is bad.
func (s *Standing) IsFailing() bool { return s.Streak.Attempts > 0 || s.Streak.Blocked }

// observe takes a name's rows, newest first.
func (s *Standing) observe(a *history.Attempt, now time.Time) {
	if s.complete {
		return
	}
	result := resultOf(a)
	if s.fallback == "" {
		s.fallback = result
	}
	if InFuture(a.StartedAt, now) || a.EndReason == history.EndSkipped && a.Reason == history.SkipOverlap {
		return
	}
	if s.Last == "" {
		s.Last = result
		s.LastJobID = a.JobID
		s.Streak.Blocked = a.Reason == history.SkipFailedBefore
	}
	took, _ := a.Duration()
	switch {
	case a.EndReason == history.EndSkipped:
		if s.Streak.Blocked && s.Streak.Attempts == 0 { // retention may have taken the attempts
			s.Streak.Since = a.StartedAt
			s.Streak.Latest = *a
		}
	case a.EndReason == history.StillRunning:
		s.uptime = max(s.uptime, now.Sub(a.StartedAt))
	case a.EndReason == history.EndStopped:
		s.uptime = max(s.uptime, took)
	case a.EndReason == history.EndSuccess && a.JobState != history.GaveUp:
		s.complete = true
	case !s.Streak.Blocked && s.uptime >= min(max(2*took, leastRecovery), mostRecovery):
		s.complete = true
	default:
		s.extendStreak(a)
	}
}

func (s *Standing) extendStreak(a *history.Attempt) {
	if s.Streak.Attempts == 0 {
		s.Streak.Latest = *a
	}
	s.Streak.Attempts++
	s.Streak.Since = a.StartedAt
	s.uptime = 0
	if a.JobState == history.GaveUp {
		s.Streak.GaveUp++
	}
	if a.JobID == s.LastJobID {
		s.inLast++
	}
}

// noteTimes takes each row of a name, with the state in which the row's job ended.
func (s *Standing) noteTimes(a *history.Attempt, job history.State, now time.Time) {
	if !a.StartedAt.IsZero() && (s.Oldest.IsZero() || a.StartedAt.Before(s.Oldest)) {
		s.Oldest = a.StartedAt
	}
	if a.EndReason == history.EndSkipped {
		return
	}
	s.LastActive = latest(s.LastActive, activeUntil(a, now), now)
	if a.EndReason == history.EndSuccess && job != history.GaveUp {
		s.LastSuccess = latest(s.LastSuccess, a.LastSeen(), now)
	}
}

func activeUntil(a *history.Attempt, now time.Time) time.Time {
	if a.EndReason == history.StillRunning {
		return now
	}
	return a.LastSeen()
}

// latest returns the later of two times. One in the future is the last choice, because it would hide that a job has stopped.
func latest(known, t, now time.Time) time.Time {
	switch {
	case known.IsZero():
		return t
	case t.After(known) && !InFuture(t, now), t.Before(known) && InFuture(known, now):
		return t
	}
	return known
}

// decide is called after the last row.
func (s *Standing) decide() {
	s.Last = cmp.Or(s.Last, s.fallback)
	if s.inLast > 1 && s.Last != Failed {
		s.Last = Failing
	}
}

// resultOf returns the result of the job whose latest row this is.
func resultOf(a *history.Attempt) Result {
	switch {
	case a.JobState == history.GaveUp, a.Reason == history.SkipFailedBefore:
		return Failed
	case a.JobState == history.Succeeded:
		return Succeeded
	case a.JobState == history.Canceled:
		return Canceled
	case a.EndReason == history.EndSkipped:
		return Skipped
	case a.EndReason == history.StillRunning:
		return Running
	case a.EndReason == history.EndCrashed:
		return Crashed
	}
	return Waiting
}
