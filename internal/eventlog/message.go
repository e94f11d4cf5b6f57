package eventlog

import (
	"fmt"
	"strconv"
	"time"

	"retry/classify"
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
func (j JobLog) describe(event runner.Event, judged, previous *judge.Judgement) string {
	text := j.whatHappened(event, judged)
	if wasKilled(event, judged) {
		text += "; " + j.killNote()
	}
	switch event.Kind {
	case runner.AttemptPassed:
		text += "; running it again"
		if event.Backoff > 0 {
			text += " in " + display.Duration(event.Backoff)
		}
	case runner.RetryScheduled:
		text += "; retrying in " + display.Duration(event.Backoff) + j.outlook(event, judged.FinalAt)
	case runner.RetryExhausted:
		text += "; giving up: " + whyStopped(event, judged)
		if judged.HidesFailureOf(previous) {
			text += fmt.Sprintf("; before that, attempt %d failed (%s)", previous.Report.Number, failure(previous.Result, previous))
		}
	}
	return text
}

func (j JobLog) whatHappened(event runner.Event, judged *judge.Judgement) string {
	last, attempt := event.Last, j.attemptLabel(event.Attempts)
	took := display.Duration(last.Duration)
	switch {
	case event.Kind == runner.Canceled:
		if event.BetweenAttempts {
			attempt = "the wait for " + j.attemptLabel(event.Attempts+1)
		}
		if last.Signal == "SIGPIPE" {
			return attempt + " was canceled, because the program that reads stdout has closed it"
		}
		return attempt + " was canceled by " + last.Signal
	case event.BetweenAttempts && judged.Passed():
		return attempt + " succeeded earlier"
	case event.BetweenAttempts:
		return attempt + " failed earlier (" + failure(last, judged) + ")"
	case last.Passed() && !judged.Passed():
		return attempt + " was stopped by --max-time after " + took + "; no attempt has failed"
	case judged.Passed():
		return attempt + " succeeded in " + took
	}
	return attempt + " failed in " + took + " (" + failure(last, judged) + ")"
}

// wasKilled reports whether the event is that of an attempt for which SIGKILL was needed.
func wasKilled(event runner.Event, judged *judge.Judgement) bool {
	return !event.BetweenAttempts && (judged.Report.Command.Killed || judged.Report.Last().Killed)
}

func (j JobLog) killNote() string {
	if j.subject.KillAfter == 0 {
		return "its processes were killed with SIGKILL at once, because --kill-after is 0"
	}
	return "processes that did not exit within --kill-after (" + display.Duration(j.subject.KillAfter) + ") were killed with SIGKILL"
}

// outlook says, after the wait that an event announces, when a suspected error will stop the job.
func (j JobLog) outlook(event runner.Event, finalAt time.Time) string {
	if finalAt.IsZero() {
		return ""
	}
	if !finalAt.After(event.NextRetryAt) {
		return ", and giving up if it fails this way again"
	}
	left := finalAt.Sub(event.NextRetryAt.Add(-event.Backoff)).Round(100 * time.Millisecond)
	text := ", and giving up if it still fails this way in " + display.Duration(left)
	if j.subject.MaxAttempts != runner.Unlimited {
		text += " or the attempts run out"
	}
	return text
}

// whyStopped names what has stopped the job, so that the user knows what to change.
func whyStopped(event runner.Event, judged *judge.Judgement) string {
	switch event.StopReason {
	case runner.StopAttempts:
		if judged.Passed() {
			return fmt.Sprintf("no attempts left, and --consecutive needs more than the %d in a row that succeeded", event.Streak)
		}
		return "no attempts left"
	case runner.StopMaxTime:
		if event.Last.Reason == classify.MaxTime {
			return "--max-time has run out"
		}
		return "the next wait is longer than the time that is left of --max-time"
	case runner.StopCircuitOpen:
		return "the same exit code and output have happened as many times as --breaker allows"
	case runner.StopStdinNotReplayable:
		return "stdin cannot be replayed, so another attempt would get only a part of it"
	case judge.StopMaxRestarts:
		return "the service keeps exiting, and has reached the limit of --max-restarts"
	case runner.StopStillRunning:
		return "some of its processes are still running and cannot be killed"
	}
	if event.Last.Class.Retried() {
		return "--until-failure stops at the first failure"
	}
	return whyNotRetried(judged)
}

func whyNotRetried(judged *judge.Judgement) string {
	code := "exit code " + strconv.Itoa(judged.ExitCode)
	switch judged.DecidedBy {
	case judge.ByOwnError:
		return "the error is in retry itself, not in the command"
	case judge.ByStopOnLimit:
		return strconv.Quote(string(judged.Reason)) + " is listed in --stop-on"
	case judge.ByStopOn:
		return code + " is listed in --stop-on"
	case judge.ByFinalExitCode:
		return fmt.Sprintf("%s means %s; to retry it, use --retry-on with this code and all others that should be retried", code, meaningOf(judged.ExitCode))
	case judge.ByRetryFalse:
		return `the response that --json-response reads says "retry": false`
	case judge.ByStopIf:
		return "the output matches --stop-if"
	case judge.ByRetryOn:
		return code + " is not listed in --retry-on"
	case judge.ByRetryIf:
		return "the output does not match --retry-if"
	case judge.ByRetryOnAndIf:
		return code + " is not listed in --retry-on, and the output does not match --retry-if"
	case judge.ByRefusal:
		return "this error looks permanent, so --classify stops; to keep trying for a minute, use --insist 1m with enough attempts (-n 7 with the default waits)"
	case judge.ByRepeat:
		return "the same error happened twice and looks permanent, so --classify stops"
	case judge.ByLastingRepeat:
		return "the same error happened again, and the time of --insist is over"
	}
	return "--classify stops at this error, because running the command again cannot fix it"
}

func meaningOf(finalExitCode int) string {
	switch finalExitCode {
	case judge.StatusNotFound:
		return "that a command was not found"
	case judge.StatusNotExecutable:
		return "that a command cannot be executed"
	}
	return "a configuration error"
}
