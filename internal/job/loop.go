package job

import (
	"context"
	"slices"
	"syscall"
	"time"

	"retry/internal/capture"
	"retry/internal/eventlog"
	"retry/internal/judge"
	"retry/internal/process"
	"retry/internal/stepfiles"
	"retry/runner"
)

// A loop gives the runner its functions. Each attempt goes the same way:
//
//	launcher -> report -> judge -> judgement -> history, held output, log, hooks
type loop struct {
	config   *Config
	host     *Host
	log      eventlog.JobLog
	launcher *launcher
	judge    *judge.Judge
	recorder *recorder
	held     heldOutput

	cancel context.CancelCauseFunc
	warned map[string]bool // the topics of warnOnce

	// The runner calls back several times for one attempt, and carries only a runner.Result between the calls.
	last, previous attempt
}

// An attempt is a judged attempt, with the variables that describe it to whatever runs next.
type attempt struct {
	*judge.Judgement
	variables []string
}

// run repeats the command, runs the last hooks, and returns how retry should end.
func (l *loop) run(settings *runner.Job) Result {
	defer l.held.drop()
	defer l.host.lastOutput.remove()
	var ctx context.Context
	ctx, l.cancel = context.WithCancelCause(l.host.ctx)
	defer l.cancel(nil)

	l.last.Judgement = &judge.Judgement{Result: settings.Resume.Last, Report: judge.Report{Number: settings.Resume.Attempts}}
	l.previous.Judgement = &judge.Judgement{}
	l.last.variables = failureVariables(l.last.Result, "")
	settings.Attempt = l.attempt
	settings.Deliver = l.deliver
	settings.Report = l.report
	settings.Waiting = l.waiting
	if l.config.OnRetry != "" {
		settings.BeforeWait = l.onRetry
	}

	final := settings.Run(ctx)
	result := Result{Status: final.Last.Status, Canceled: final.Kind == runner.Canceled}
	// The answer to a signal comes from the command or from --fallback. Status 0 would wrongly say
	// that the held output was delivered.
	answer := l.last.Report.Command
	if l.config.HoldStdout && answer.Code == 0 {
		answer = judge.Run{}
	}
	switch {
	case final.Kind == runner.RetryExhausted:
		if fallback, ran := l.fallback(); ran {
			result.Status, answer = fallback.Code, fallback
		}
		if result.Status != 0 {
			l.runHook("on-give-up", l.config.OnGiveUp, time.Time{})
		}
	case result.Canceled && result.Status == 0: // the command succeeded, but nothing read its stdout
		result.Status = judge.StatusOf(syscall.SIGPIPE)
	}
	if sig := l.host.supervisor.Interrupted(); sig != 0 {
		return resultAfterSignal(sig, answer)
	}
	return result
}

// resultAfterSignal makes retry exit in the same way as the command that received the signal.
// If the command had no chance to answer it, retry dies of the signal.
func resultAfterSignal(sig syscall.Signal, answer judge.Run) Result {
	if !answer.Interrupted || answer.SignaledLate {
		return Result{Status: judge.StatusOf(sig), Signal: sig, Canceled: true}
	}
	result := Result{Status: answer.Code, Canceled: true}
	if process.IsStopRequest(answer.Signal) || answer.Signal == sig {
		result.Signal = answer.Signal
	}
	return result
}

// attempt runs the command once and judges it.
func (l *loop) attempt(_ context.Context, number int, deadline time.Time) runner.Result {
	report := l.runAttempt(position{attempt: number, lastFailure: l.last.variables, deadline: deadline})
	judged := l.judge.Decide(report)
	l.held.add(judged, l.last.Judgement)
	l.warnAbout(judged)
	l.previous = l.last
	l.last = attempt{Judgement: judged, variables: failureVariables(judged.Result, l.saveOutput(judged))}
	return judged.Result
}

// runAttempt runs the command, and then --check if nothing else has failed.
func (l *loop) runAttempt(at position) *judge.Report {
	record, err := l.recorder.begin(at.attempt)
	report, started := &judge.Report{Number: at.attempt}, time.Now()
	if err != nil {
		report.Command = l.launcher.notStarted(err)
		return report
	}
	stepFiles := l.observeStepFiles(l.config.Check, l.config.OnTimeout)
	report.Command = l.launcher.run(l.launcher.command(at, record))
	if hook := report.Command.OnTimeout; hook != nil {
		l.logHook("on-timeout", at, *hook)
	}
	report.StdoutClosed = l.host.output.Stdout.ReaderGone()
	if l.config.Check != "" && l.judge.Succeeds(report) {
		check := l.launcher.hook("check", l.config.Check, at)
		check.watch.Both = report.Command.Output.Watched
		beforeCheck := l.observeStepFiles(l.config.Check, l.config.OnTimeout)
		report.Check = new(l.launcher.run(check))
		if wasCutOff(*report.Check) && report.Check.Code != 0 { // this must not cost the command its last line
			beforeCheck.Repair(true, l.log.Warn)
		}
		l.warnIfNotStarted("check", *report.Check)
	}
	exitedCleanlyOnCancel := report.Command.Code == 0 && report.Last().Code == 0 && l.host.supervisor.Interrupted() != 0
	if stepFiles != nil && !exitedCleanlyOnCancel && !l.judge.Succeeds(report) {
		stepFiles.Repair(wasCutOff(report.Command), l.log.Warn)
	}
	report.Duration = time.Since(started)
	report.InputErr = l.launcher.input.incomplete()
	return report
}

// observeStepFiles notes the state of the files of a step in GitHub Actions, for a repair after a failure.
// A file that the command or one of these hooks names is left out.
func (l *loop) observeStepFiles(hooks ...string) stepfiles.Snapshot {
	return stepfiles.Observe(slices.Concat(l.config.Argv, hooks), l.launcher.env.base)
}

// wasCutOff reports whether a process was stopped, by a limit or a cancel, or has died of a signal.
func wasCutOff(run judge.Run) bool {
	return run.Ending.AtLimit() || run.Ending == judge.Signaled || run.Interrupted && !run.SignaledLate
}

func (l *loop) warnAbout(judged *judge.Judgement) {
	output := judged.Report.Command.Output
	if output.StderrErr != nil {
		l.log.Warn("the command's stderr could not be written: " + output.StderrErr.Error())
	}
	if output.PtyErr != nil && l.config.Pty == capture.PtyAlways {
		l.warnOnce("pty", "--pty always: the output goes through a pipe, because no pseudo-terminal can be opened: "+output.PtyErr.Error())
	}
	if judged.Obstacle == runner.StopStdinNotReplayable && judged.Class.Retried() {
		l.log.Warn(judged.Report.InputErr.Error())
	}
}

// saveOutput writes the file for RETRY_LAST_OUTPUT, and returns its path or nothing.
func (l *loop) saveOutput(judged *judge.Judgement) string {
	if judged.Passed() || !judged.Report.Command.Output.Watched {
		return ""
	}
	path, err := l.host.lastOutput.replace(judged.Report.Tail())
	if err != nil {
		l.warnOnce(varLastOutput, varLastOutput+" is not set: "+err.Error())
		return ""
	}
	return path
}

// deliver writes the held output of a job that has succeeded. If that fails, so does the job.
func (l *loop) deliver(result runner.Result) runner.Result {
	if err := l.held.deliver(); err != nil {
		l.last.Judgement = l.last.WithOwnError(err)
		result.Verdict = l.last.Verdict
	}
	return result
}

// report hands an event to the history and the log. The history comes first, so that every logged attempt has a row.
func (l *loop) report(event runner.Event) {
	l.recorder.end(event, l.last.Judgement)
	err := l.held.showOnStderr(event)
	l.log.Event(event, l.last.Judgement, l.previous.Judgement)
	if err != nil {
		l.log.Warn("held output could not be written to stderr: " + err.Error())
	}
	if !event.Final() && l.launcher.input.stdin.MayLoseInput() {
		l.warnOnce("stdin", "on this system, a pipe on stdin is not replayed by default, so the next attempt gets only the unread input; to give every attempt all of it, use --stdin replay")
	}
}

// waiting shows the countdown, and cancels the job if the program that reads stdout closes it.
func (l *loop) waiting(nextAttempt int, until time.Time) (done func()) {
	stdout := l.host.output.Stdout
	readerLeft := func() { l.cancel(runner.Interrupt(process.SignalName(syscall.SIGPIPE))) }
	stopWatching := func() {}
	if time.Until(until) > 0 {
		stopWatching = stdout.WhenReaderLeaves(readerLeft)
	}
	stopCountdown := l.log.Countdown(nextAttempt, until)
	return func() {
		stopCountdown()
		stopWatching()
		if stdout.ReaderGone() {
			readerLeft()
		}
	}
}

// warnOnce logs a problem that every attempt would have.
func (l *loop) warnOnce(topic, message string) {
	if !l.warned[topic] {
		l.log.Warn(message)
	}
	l.warned[topic] = true
}
