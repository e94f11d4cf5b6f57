package job

import (
	"time"

	"retry/classify"
	"retry/internal/history"
	"retry/internal/judge"
	"retry/internal/termtext"
	"retry/runner"
)

// rowOf returns what the history stores of an attempt. The rule is the attempt's, and the rest is the job's result.
func rowOf(r *judge.Record) history.Outcome {
	job := r.Job()
	return history.Outcome{
		EndedAt: time.Now(), ExitCode: job.ExitCode, Class: string(job.Class), Reason: string(job.Reason),
		Rule: ruleOf(r), EndReason: endReason(job), NextRetryAt: r.NextRetryAt,
		State: stateAfter(r.Kind), Status: job.Status, Fault: faultOf(r),
		Loop: history.Loop{Step: r.Step, Streak: r.Streak, Waits: r.Waits, Restarts: &r.Attempt.Restarts},
	}
}

// ruleOf returns the catalogue's rule for a failure, whether or not that rule has decided the verdict.
func ruleOf(r *judge.Record) string {
	attempt, run := r.Attempt, r.Attempt.Report.Last()
	commandFailed := !attempt.Passed() && !r.Job().Passed() && r.Kind != runner.Canceled && attempt.Step != classify.ByOwnFailure
	if attempt.Rule != "" || !commandFailed || len(run.Output.Tail) == 0 {
		return attempt.Rule
	}
	code := run.Code
	if run.Ending.StoppedByRetry() { // the code is ours, and no evidence
		code = 0
	}
	return classify.RuleFor(termtext.Clean(run.Output.Tail), code)
}

func faultOf(r *judge.Record) history.Fault {
	switch {
	case r.Attempt.Step == classify.ByOwnFailure:
		return history.CannotRun
	case r.StopReason == runner.StopStdinNotReplayable:
		return history.CannotRepeat
	}
	return history.CommandFailed
}

func stateAfter(kind runner.EventKind) history.State {
	switch kind {
	case runner.Succeeded:
		return history.Succeeded
	case runner.RetryExhausted:
		return history.GaveUp
	case runner.Canceled:
		return history.Canceled
	}
	return history.Continuing
}

func endReason(result runner.Result) history.EndReason {
	switch {
	case result.Passed():
		return history.EndSuccess
	case result.Class == classify.Canceled:
		return history.EndStopped
	case result.Reason == classify.Timeout, result.Reason == classify.MaxTime:
		return history.EndTimeout
	case result.Reason == classify.Stall:
		return history.EndStall
	case result.Reason == classify.LogOverflow:
		return history.EndLogOverflow
	}
	return history.EndFailed
}
