package eventlog

import (
	"fmt"
	"strconv"

	"retry/classify"
	"retry/internal/judge"
	"retry/runner"
)

// whyStopped names what has stopped the job, so that the user knows what to change.
func (j JobLog) whyStopped(r *judge.Record) string {
	switch r.StopReason {
	case runner.StopAttempts:
		if r.Attempt.Passed() {
			return fmt.Sprintf("no attempts left, and --consecutive needs more than the %d in a row that succeeded", r.Streak)
		}
		return "no attempts left"
	case runner.StopMaxTime:
		return whyOutOfTime(r)
	case runner.StopCircuitOpen:
		return "the same exit code and output have happened as many times as --breaker allows"
	case runner.StopStdinNotReplayable:
		return "stdin cannot be replayed, so another attempt would get only a part of it"
	case judge.StopMaxRestarts:
		return "the service keeps exiting, and has reached the limit of --max-restarts"
	case runner.StopStillRunning:
		return "some of its processes are still running and cannot be killed"
	}
	if r.Attempt.Class.Retried() || j.subject.Mode == runner.UntilFailure && r.Attempt.Step == classify.ByCatalogue {
		return "--until-failure stops at the first failure"
	}
	return j.whyNotRetried(r.Attempt)
}

func whyOutOfTime(r *judge.Record) string {
	const tooLong = " is longer than the time that is left of --max-time"
	switch {
	case r.Attempt.Reason == classify.MaxTime, r.TimeLeft <= 0:
		return "--max-time has run out"
	case r.Attempt.RetryAfter >= r.TimeLeft:
		return "the wait that the server asks for" + tooLong
	}
	return "the next wait" + tooLong + "; for shorter waits, use --max-delay"
}

func (j JobLog) whyNotRetried(attempt *judge.Judgement) string {
	code := "exit code " + strconv.Itoa(attempt.ExitCode)
	switch attempt.Step {
	case classify.ByOwnFailure:
		return "the error is in retry itself, not in the command"
	case classify.ByStopOnEnded:
		return strconv.Quote(string(attempt.Reason)) + " is listed in --stop-on"
	case classify.ByStopOn:
		return code + " is listed in --stop-on"
	case classify.ByFinalExitCode:
		return fmt.Sprintf("%s means %s; to retry it, use --retry-on with this code and all others that should be retried", code, meaningOf(attempt.ExitCode))
	case classify.ByRetryFalse:
		return `the response that --json-response reads says "retry": false`
	case classify.ByStopMatch:
		return "the output matches --stop-if"
	case classify.ByNoRetryRule:
		return j.whyNoRetryRule(code)
	}
	return j.whyCatalogueStops(attempt)
}

func (j JobLog) whyNoRetryRule(code string) string {
	switch rules := j.subject.Judging.Rules; {
	case len(rules.RetryOn) == 0:
		return "the output does not match --retry-if"
	case rules.RetryIf:
		return code + " is not listed in --retry-on, and the output does not match --retry-if"
	}
	return code + " is not listed in --retry-on"
}

func (j JobLog) whyCatalogueStops(attempt *judge.Judgement) string {
	switch insist, repeated := j.subject.Judging.Insist, attempt.Step == classify.ByRepeat; {
	case insist && repeated:
		return "the same error happened again, and the time of --insist is over"
	case insist:
		return "running the command again cannot fix this error"
	case repeated:
		return "the same error happened twice and looks permanent, so --classify stops"
	case attempt.Finding.Grade == classify.Refusal:
		return "this error looks permanent, so --classify stops; to keep trying for a minute, use --insist 1m with enough attempts (-n 7 with the default waits)"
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
