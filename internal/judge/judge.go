// Package judge turns the report of an attempt into a verdict. It starts no process and writes nothing.
//
// Package classify gives a class and a reason to an exit code and its output. This package adds what only the
// program knows: cancels, its own failures, the check, and the attempts that came before.
package judge

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"syscall"
	"time"

	"retry/classify"
	"retry/internal/pattern"
	"retry/internal/process"
	"retry/internal/termtext"
	"retry/runner"
)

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
	case result.ExitCode == 0, s.Rules.SuccessOn.Contains(result.ExitCode):
		return 1
	}
	return result.ExitCode
}

// A Judge decides on the attempts of one job, in their order.
type Judge struct {
	settings *Settings
	loop     *runner.Job
	onSignal process.Actions
	repeats  repeatTracker
	restarts int // of a service, since its first run or the last one that ran for --reset-after
}

// New returns a Judge that has seen no attempt. Of the loop it reads only the settings, and where a resumed job stood.
func New(settings *Settings, loop *runner.Job, onSignal process.Actions) *Judge {
	return &Judge{settings: settings, loop: loop, onSignal: onSignal, restarts: loop.Resume.Step}
}

// Succeeds reports whether an attempt is a success as far as its report goes. Unlike Decide, it changes nothing.
func (j *Judge) Succeeds(r *Report) bool {
	return j.isSuccessCode(r.Command) && j.decide(r).Passed()
}

// Decide returns the judgement of the job's next attempt.
func (j *Judge) Decide(r *Report) *Judgement {
	judged := j.decide(r)
	j.repeats = j.repeatsBefore(r).after(judged)
	judged.Duration = r.Duration
	if healthy := j.loop.ResetAfter; healthy > 0 && r.Command.Uptime >= healthy {
		j.restarts = 0
	}
	judged.Obstacle = j.obstacle(r)
	j.restarts++
	if j.loop.Breaker.Limit > 0 && !judged.Passed() {
		judged.Fingerprint = classify.Fingerprint(judged.Class, r.Last().Code, termtext.OnScreen(r.Tail()))
	}
	return judged
}

// decide is the order of docs/judging.md: the first case that applies decides.
func (j *Judge) decide(r *Report) *Judgement {
	rules, command, last := j.settings.Rules, r.Command, r.Last()
	outcome := j.outcomeOf(r)
	verdict, finding := rules.Explain(outcome)
	verdict.Message = messageOf(r, verdict)

	judged := &Judgement{Report: *r}
	judged.ExitCode = command.Code
	judged.Signal = process.SignalName(command.Signal)
	by := func(step Step, verdict classify.Verdict) *Judgement {
		judged.DecidedBy = step
		judged.Verdict = verdict
		return judged
	}

	switch ownErr := r.ownError(); {
	// 1. retry itself has failed.
	case command.Ending == NotStarted && isShortage(ownErr):
		return by(ByOwnError, classify.Verdict{Class: classify.Transient, Reason: classify.ExitCode, Status: StatusOwnFailure, Message: ownErr.Error()})
	case ownErr != nil:
		judged.Signal = ""
		return judged.WithOwnError(ownErr)

	// 2. The job was canceled.
	case j.isCanceled(last):
		judged.Signal = process.SignalName(cmp.Or(last.Signal, syscall.SIGINT))
		return by(ByCancel, canceled(last.Code))
	case command.Output.ReaderLeft, r.StdoutClosed && !verdict.Passed() && command.Err == nil && r.Check == nil:
		judged.Signal = process.SignalName(syscall.SIGPIPE)
		return by(ByClosedStdout, canceled(verdict.Status))

	// 3. retry stopped the attempt at a limit.
	case command.Ending.AtLimit(), last.Ending == OutOfTime:
		judged.ExitCode = StatusStopped
		switch printed := j.printedFailure(outcome); {
		case !printed.Passed():
			return by(ByOutput, printed)
		case verdict.Class.Retried():
			return by(ByLimit, verdict)
		case rules.StopOn.Contains(StatusStopped):
			return by(ByStopOn, verdict)
		}
		return by(ByStopOnLimit, verdict)

	// 4. The exit code means success.
	case verdict.Passed():
		return by(BySuccess, verdict)
	case j.isSuccessCode(command) && verdict.Reason == classify.CheckFailed:
		return by(ByCheck, verdict)
	case j.isSuccessCode(command) && verdict.Class.Retried():
		return by(ByOutput, verdict)

	// 5. A stop rule matches.
	case verdict.Reason == classify.RetryFalse:
		return by(ByRetryFalse, verdict)
	case verdict.Reason == classify.OutputMatch && outcome.StopMatched:
		return by(ByStopIf, verdict)
	case rules.StopOn.Contains(command.Code):
		return by(ByStopOn, verdict)
	case programWasBusy(command, outcome) && !outcome.StopMatched && !rules.RetryIf && len(rules.RetryOn) == 0:
		verdict.Class = classify.Transient
		return by(ByBusyProgram, verdict)
	case IsFinalExitCode(command.Code) && !rules.RetryOn.Contains(command.Code):
		return by(ByFinalExitCode, verdict)

	// 6. The user has said what to retry.
	case rules.RetryOn.Contains(command.Code), outcome.RetryMatched:
		return by(ByRetryRule, verdict)
	case len(rules.RetryOn) > 0 && rules.RetryIf:
		return by(ByRetryOnAndIf, verdict)
	case len(rules.RetryOn) > 0:
		return by(ByRetryOn, verdict)
	case rules.RetryIf:
		rules.RetryIf = false
		known, finding := rules.Explain(outcome)
		known.Message = verdict.Message
		if known.Rule != "" && known.Class == classify.Transient || j.settings.Insist && needsEvidence(finding) {
			return j.weigh(by(ByCatalogue, known), finding)
		}
		return by(ByRetryIf, verdict)

	// 7. The catalogue knows the error.
	case verdict.Rule != "":
		return j.weigh(by(ByCatalogue, verdict), finding)
	}

	// 8. Any other failure is retried.
	return by(ByNothing, verdict)
}

// outcomeOf describes an attempt to package classify.
func (j *Judge) outcomeOf(r *Report) classify.Outcome {
	output := r.Command.Output
	outcome := classify.Outcome{
		ExitCode: r.Command.Code, EndedAt: r.Command.Ended, Cause: classify.Reason(r.Command.Ending),
		Tail: termtext.Clean(output.Tail), Stdout: output.Stdout, StdoutCut: output.StdoutCut,
	}
	switch {
	case r.Check == nil:
	case r.Check.Ending == OutOfTime:
		outcome.Cause = classify.MaxTime
	default:
		outcome.CheckFailed = r.Check.Code != 0
	}

	found := output.Found // it is empty if the output could not be watched
	next := func(patterns []*pattern.Pattern) []bool {
		part := found[:min(len(patterns), len(found))]
		found = found[len(part):]
		return part
	}
	outcome.RetryMatched = slices.Contains(next(j.settings.RetryIf), true)
	outcome.StopMatched = slices.Contains(next(j.settings.StopIf), true)
	outcome.FailMatched = slices.Contains(next(j.settings.FailIf), true)
	outcome.ExpectMissing = slices.Contains(next(j.settings.Expect), false)
	return outcome
}

// printedFailure returns the failure that an attempt had already printed when --max-time stopped it, if that matters.
// It does with --until-failure, where an attempt that runs out of time is otherwise no failure.
func (j *Judge) printedFailure(o classify.Outcome) classify.Verdict {
	if j.loop.Mode != runner.UntilFailure || o.Cause != classify.MaxTime {
		return classify.Verdict{}
	}
	response, _ := classify.Rules{Response: j.settings.Rules.Response}.Explain(classify.Outcome{Stdout: o.Stdout, StdoutCut: o.StdoutCut})
	if !response.Passed() && response.Class != classify.ContractFailure { // that class is for a response that is still missing
		return response
	}
	matched, _ := classify.Rules{}.Explain(classify.Outcome{FailMatched: o.FailMatched})
	return matched
}

// messageOf returns the details of a failure that its class and reason do not give.
func messageOf(r *Report, verdict classify.Verdict) string {
	switch {
	case verdict.Passed():
		return ""
	case r.Command.Err != nil:
		return r.Command.Err.Error()
	case r.Check == nil:
		return cmp.Or(verdict.Message, r.Command.pipefailHint())
	case r.Check.Ending == OutOfTime:
		return "--check was still running"
	case r.Check.Ending == TimedOut:
		return "--check timed out"
	}
	return "--check " + r.Check.Failure()
}

func canceled(status int) classify.Verdict {
	return classify.Verdict{Class: classify.Canceled, Reason: classify.Signal, Status: status}
}

// isCanceled also covers a Ctrl-C that has not reached retry. A program that has put the terminal in raw mode,
// such as ssh, reads Ctrl-C as a key, and answers it with the exit code 130.
func (j *Judge) isCanceled(run Run) bool {
	if run.Interrupted {
		return true
	}
	if j.onSignal.Passes(syscall.SIGINT) {
		return false
	}
	rules := j.settings.Rules
	listed := rules.RetryOn.Contains(run.Code) || rules.SuccessOn.Contains(run.Code)
	return run.Signal == syscall.SIGINT || run.Code == StatusOf(syscall.SIGINT) && run.AtTerminal && !listed
}

func (j *Judge) isSuccessCode(run Run) bool {
	switch successOn := j.settings.Rules.SuccessOn; {
	case run.Ending != Exited && run.Ending != Signaled:
		return false
	case len(successOn) == 0:
		return run.Code == 0
	default:
		return successOn.Contains(run.Code)
	}
}

// IsFinalExitCode reports whether a failure with this code is retried only if --retry-on lists it.
func IsFinalExitCode(code int) bool {
	return code == statusConfigError || code == StatusNotExecutable || code == StatusNotFound
}

// isShortage reports whether the system had no process or memory to give, which is a temporary error.
func isShortage(err error) bool {
	return errors.Is(err, syscall.EAGAIN) || errors.Is(err, syscall.ENOMEM)
}

// programWasBusy reports whether exit code 126 only means that the program was still being written.
func programWasBusy(run Run, outcome classify.Outcome) bool {
	if run.Code != StatusNotExecutable {
		return false
	}
	return errors.Is(run.Err, syscall.ETXTBSY) || bytes.HasSuffix(outcome.Tail, []byte(": Text file busy\n"))
}

// obstacle returns what rules out another attempt, whatever the verdict is.
func (j *Judge) obstacle(r *Report) runner.StopReason {
	switch limit := j.settings.MaxRunsInRow; {
	case r.Command.StillRunning, r.Last().StillRunning:
		return runner.StopStillRunning
	case j.loop.Mode == runner.Service && limit > 0 && j.restarts+1 >= limit:
		return StopMaxRestarts
	case r.InputErr != nil:
		return runner.StopStdinNotReplayable
	}
	return ""
}
