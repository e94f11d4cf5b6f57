package judge

import (
	"bytes"
	"errors"
	"slices"
	"syscall"

	"retry/classify"
	"retry/internal/pattern"
	"retry/internal/termtext"
	"retry/runner"
)

// outcomeOf describes an attempt to package classify.
func (j *Judge) outcomeOf(r *Report) classify.Outcome {
	output := r.Command.Output
	outcome := classify.Outcome{
		ExitCode: r.Command.Code, EndedAt: r.Command.Ended, Cause: classify.Reason(r.Command.Ending),
		Tail: termtext.Clean(output.Tail), Stdout: output.Stdout, StdoutCut: output.StdoutCut,
	}
	if r.Command.Ending == Matched { // it is judged as if it had exited with a success code
		outcome.Cause, outcome.ExitCode = "", 0
		if successOn := j.settings.Rules.SuccessOn; len(successOn) > 0 {
			outcome.ExitCode = successOn[0].First
		}
	}
	switch last := r.Last(); {
	case j.isCanceled(last):
		outcome.Canceled, outcome.ExitCode = true, last.Code
	case r.Check == nil:
	case last.Ending == OutOfTime:
		outcome.Cause = classify.MaxTime
	default:
		outcome.CheckFailed = last.Code != 0
	}

	found := output.Found // it is empty if the output could not be watched
	next := func(patterns []*pattern.Pattern) []bool {
		part := found[:min(len(patterns), len(found))]
		found = found[len(part):]
		return part
	}
	outcome.RetryMatched = slices.Contains(next(j.settings.RetryIf), true) || j.retryIfMatchesBusyProgram(r.Command)
	outcome.StopMatched = slices.Contains(next(j.settings.StopIf), true)
	outcome.FailMatched = slices.Contains(next(j.settings.FailIf), true)
	outcome.ExpectMissing = slices.Contains(next(j.settings.Expect), false)
	return outcome
}

// contextOf adds what only the program knows, and turns on the parts of the order that only the program uses.
func (j *Judge) contextOf(r *Report, outcome classify.Outcome) classify.Context {
	command := r.Command
	own := ownFailure(r.ownError())
	if command.Ending == NotStarted && isShortage(command.Err) {
		own.Class = classify.Transient
	}
	return classify.Context{
		OwnFailure:   own,
		StdoutClosed: r.StdoutClosed && command.Err == nil && r.Check == nil,
		OutputLost:   command.Output.ReaderLeft,
		BusyProgram:  programWasBusy(command, outcome),

		CountPrintedFailure: j.loop.Mode == runner.UntilFailure, // where running out of time is otherwise no failure
		WidenRetryIf:        true,

		RequireRepeat: true,
		Insist:        j.settings.Insist,
		RepeatedRule:  j.repeatedRule(r),
	}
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

// retryIfMatchesBusyProgram lets --retry-if see the error of a busy program that retry has tried to start itself.
// That error is in no output, so the patterns get it in retry's words and in those of a shell.
func (j *Judge) retryIfMatchesBusyProgram(run Run) bool {
	if !errors.Is(run.Err, syscall.ETXTBSY) {
		return false
	}
	text := []byte(run.Err.Error() + "\nText file busy\n")
	return slices.ContainsFunc(j.settings.RetryIf, func(p *pattern.Pattern) bool { return p.Match(text) })
}

// programWasBusy reports whether exit code 126 only means that the program was still being written.
func programWasBusy(run Run, outcome classify.Outcome) bool {
	if run.Code != StatusNotExecutable {
		return false
	}
	return errors.Is(run.Err, syscall.ETXTBSY) || bytes.HasSuffix(outcome.Tail, []byte(": Text file busy\n"))
}
