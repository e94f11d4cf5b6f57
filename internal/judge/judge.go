// Package judge turns the report of an attempt into a verdict. It starts no process and writes nothing.
//
// The order of the rules is in package classify. This package gives it what only the program knows as its input:
// cancels, retry's own failures, the check, and the attempts that came before.
package judge

import (
	"cmp"
	"slices"
	"syscall"
	"time"

	"retry/classify"
	"retry/internal/pattern"
	"retry/internal/process"
	"retry/internal/termtext"
	"retry/runner"
)

// StopMaxRestarts is the stop reason of a service that has reached --max-restarts.
const StopMaxRestarts runner.StopReason = "max_restarts"

// Settings is what the user has chosen about judging.
type Settings struct {
	Rules                           classify.Rules
	RetryIf, StopIf, FailIf, Expect []*pattern.Pattern
	Insist                          bool          // a refusal needs a repeat, as a guess does
	InsistFor                       time.Duration // and both must have lasted this long
	MaxRunsInRow                    int           // of a service: one run, and the short restarts that may follow it; zero for no limit
}

// Patterns returns what to look for in the command's output, in the order in which a Report must list the results.
func (s *Settings) Patterns() []*pattern.Pattern {
	return slices.Concat(s.RetryIf, s.StopIf, s.FailIf, s.Expect)
}

// StatusAfter returns the status that belongs to a stored result, which has only an exit code, a class and a reason.
func (s *Settings) StatusAfter(result runner.Result) int {
	switch {
	case result.Passed():
		return 0
	case Ending(result.Reason).AtLimit():
		return StatusStopped
	case result.ExitCode == 0, s.Rules.SuccessOn.Contains(result.ExitCode), result.ExitCode == StatusStopped && failedAfterMatch(result):
		return 1
	}
	return result.ExitCode
}

// failedAfterMatch tells a command that --live has stopped from one that has itself exited with 124:
// only a success code leads to these failures.
func failedAfterMatch(result runner.Result) bool {
	return result.Reason == classify.CheckFailed || result.Reason == classify.ResponseError ||
		result.Class == classify.ContractFailure && result.Reason != classify.ExitCode
}

// A Judge decides on the attempts of one job, in their order.
type Judge struct {
	settings *Settings
	loop     *runner.Job
	onSignal process.Actions
	repeats  repeatTracker
	restarts int // of a service, since its first run or the last one that ran for --reset-after
}

// New returns a Judge that has seen no attempt. Of the loop it reads only the settings.
func New(settings *Settings, loop *runner.Job, onSignal process.Actions) *Judge {
	return &Judge{settings: settings, loop: loop, onSignal: onSignal}
}

// ResumeRestarts continues the count of a service's restarts from an earlier process.
func (j *Judge) ResumeRestarts(count int) { j.restarts = count }

// Succeeds reports whether an attempt is a success as far as its report goes. Unlike Decide, it changes nothing.
func (j *Judge) Succeeds(r *Report) bool { return j.applyRules(r).Passed() }

// Decide returns the judgement of the job's next attempt.
func (j *Judge) Decide(r *Report) *Judgement {
	decision := j.applyRules(r)
	judged := &Judgement{Step: decision.Step, Finding: decision.Finding, Report: *r}
	judged.Result = runner.Result{
		Verdict: decision.Verdict, ExitCode: exitCodeOf(r, decision.Step), Signal: process.SignalName(signalOf(r, decision.Step)),
		Duration: j.runTime(r),
	}
	judged.Message = messageOf(r, decision)
	judged.RetryAfter = max(judged.RetryAfter, j.usableWait(decision.StatedWait, r.Deadline))

	j.repeats = j.repeatsBefore(r).after(decision, r)
	if decision.Step == classify.BySuspicion {
		judged.FinalAt = j.repeats.since.Add(j.settings.InsistFor)
	}
	if healthy := j.loop.ResetAfter; healthy > 0 && judged.Duration >= healthy {
		j.restarts = 0
	}
	j.restarts++
	judged.Restarts = j.restarts
	judged.Obstacle = j.obstacle(r)
	if j.loop.Breaker.Limit > 0 && !judged.Passed() {
		judged.Fingerprint = classify.Fingerprint(judged.Class, r.Last().Code, termtext.OnScreen(r.Tail()))
	}
	return judged
}

// runTime is the one measure of a run for --reset-after, and so for the waits and for --max-restarts.
func (j *Judge) runTime(r *Report) time.Duration {
	if j.loop.Mode == runner.Service || r.Command.LastProbe != nil {
		return r.Command.Uptime
	}
	return r.Duration
}

func (j *Judge) applyRules(r *Report) classify.Decision {
	outcome := j.outcomeOf(r)
	return j.settings.Rules.Decide(outcome, j.contextOf(r, outcome))
}

// exitCodeOf returns the exit code that is reported for an attempt.
func exitCodeOf(r *Report, step classify.Step) int {
	if r.Last().Ending == OutOfTime && step != classify.ByOwnFailure && step != classify.ByCancel && step != classify.ByClosedStdout {
		return StatusStopped // also if it was the check that ran out of time
	}
	return r.Command.Code
}

// signalOf returns the signal that is reported for an attempt, or zero.
func signalOf(r *Report, step classify.Step) syscall.Signal {
	switch step {
	case classify.ByOwnFailure:
		return 0
	case classify.ByCancel:
		return cmp.Or(r.Last().Signal, syscall.SIGINT)
	case classify.ByClosedStdout:
		return syscall.SIGPIPE
	}
	return r.Command.Signal
}

// messageOf returns the details of a failure that its class and reason do not give.
func messageOf(r *Report, decision classify.Decision) string {
	switch {
	case decision.Passed(), decision.Class == classify.Canceled, decision.Step == classify.ByOwnFailure:
		return decision.Message
	case r.Command.Err != nil:
		return r.Command.Err.Error()
	case r.Command.LastProbe != nil && r.Command.LastProbe.Ending.AtLimit():
		return "no probe has succeeded within --stall-timeout, and the last one took too long"
	case r.Command.LastProbe != nil:
		return "no probe has succeeded within --stall-timeout, and the last one " + r.Command.LastProbe.Failure()
	case r.Check == nil:
		return cmp.Or(decision.Message, r.Command.pipefailHint())
	case r.Check.Ending == OutOfTime:
		return "--check was still running"
	case r.Check.Ending == TimedOut:
		return "--check timed out"
	}
	return "--check " + r.Check.Failure()
}

// obstacle returns what rules out another attempt, whatever the verdict is.
func (j *Judge) obstacle(r *Report) runner.StopReason {
	switch limit := j.settings.MaxRunsInRow; {
	case r.Command.StillRunning, r.Last().StillRunning:
		return runner.StopStillRunning
	case j.loop.Mode == runner.Service && limit > 0 && j.restarts >= limit:
		return StopMaxRestarts
	case r.InputErr != nil:
		return runner.StopStdinNotReplayable
	}
	return ""
}
