package eventlog

import (
	"fmt"
	"strconv"
	"time"

	"retry/internal/display"
	"retry/internal/judge"
	"retry/runner"
)

// attemptLabel is "attempt 2/3", or "attempt 2" with no limit.
func (j JobLog) attemptLabel(number int) string {
	label := "attempt " + strconv.Itoa(number)
	if j.subject.MaxAttempts != runner.Unlimited {
		label += "/" + strconv.Itoa(j.subject.MaxAttempts)
	}
	return label
}

// describe says in words what has happened, and what follows.
func (j JobLog) describe(r *judge.Record) string {
	text := j.whatHappened(r)
	if wasStoppedOnMatch(r) {
		text += "; retry stopped the command after a match (--live)"
	}
	if wasKilled(r) {
		text += "; " + j.killNote()
	}
	if r.Final() && r.Attempts > 1 {
		text += "; the job took " + display.Duration(r.Elapsed)
	}
	switch r.Kind {
	case runner.AttemptPassed:
		text += "; running it again"
		if r.Backoff > 0 {
			text += " in " + display.Duration(r.Backoff)
		}
	case runner.RetryScheduled:
		text += "; retrying in " + display.Duration(r.Backoff) + j.outlook(r)
		if r.Attempt.Report.WroteToFile && j.subject.Mode != runner.Service { // a service cannot hold its output
			text += "; its output stays in the file that stdout goes to, so use --hold-stdout to keep only the successful attempt's"
		}
	case runner.RetryExhausted:
		text += "; giving up: " + j.whyStopped(r)
		if r.Hidden != nil {
			text += fmt.Sprintf("; before that, attempt %d failed (%s)", r.Hidden.Report.Number, failure(r.Hidden))
		}
	}
	return text
}

func (j JobLog) whatHappened(r *judge.Record) string {
	job, attempt := r.Job(), j.attemptLabel(r.Attempts)
	took := display.Duration(r.Attempt.Report.Duration)
	switch {
	case r.Kind == runner.Canceled:
		if r.BetweenAttempts {
			attempt = "the wait for " + j.attemptLabel(r.Attempts+1)
		}
		if job.Signal == "SIGPIPE" {
			return attempt + " was canceled, because the program that reads stdout has closed it"
		}
		return attempt + " was canceled by " + job.Signal
	case r.BetweenAttempts && r.Attempt.Passed():
		return attempt + " succeeded earlier"
	case r.BetweenAttempts:
		return attempt + " failed earlier (" + failure(r.Attempt) + ")"
	case job.Passed() && !r.Attempt.Passed():
		return attempt + " was stopped by --max-time after " + took + "; no attempt has failed"
	case r.Attempt.Passed():
		return attempt + " succeeded in " + took
	}
	return attempt + " failed in " + took + " (" + failure(r.Attempt) + ")"
}

// wasKilled reports whether the record is that of an attempt for which SIGKILL was needed.
func wasKilled(r *judge.Record) bool {
	return !r.BetweenAttempts && (r.Attempt.Report.Command.Killed || r.Attempt.Report.Last().Killed)
}

func wasStoppedOnMatch(r *judge.Record) bool {
	return !r.BetweenAttempts && r.Attempt.Report.Command.Ending == judge.Matched
}

func (j JobLog) killNote() string {
	if j.subject.KillAfter == 0 {
		return "its processes were killed with SIGKILL at once, because --kill-after is 0"
	}
	return "processes that did not exit within --kill-after (" + display.Duration(j.subject.KillAfter) + ") were killed with SIGKILL"
}

// outlook says, after the wait that a record announces, when a suspected error will stop the job.
func (j JobLog) outlook(r *judge.Record) string {
	finalAt := r.Attempt.FinalAt
	if finalAt.IsZero() {
		return ""
	}
	if !finalAt.After(r.NextRetryAt) {
		return ", and giving up if it fails this way again"
	}
	left := finalAt.Sub(r.NextRetryAt.Add(-r.Backoff)).Round(100 * time.Millisecond)
	text := ", and giving up if it still fails this way in " + display.Duration(left)
	if j.subject.MaxAttempts != runner.Unlimited {
		text += " or the attempts run out"
	}
	return text
}
