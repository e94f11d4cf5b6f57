package job

import (
	"context"
	"syscall"
	"time"

	"retry/internal/capture"
	"retry/internal/display"
	"retry/internal/eventlog"
	"retry/internal/hook"
	"retry/internal/judge"
	"retry/internal/process"
	"retry/runner"
)

// A loop gives the runner its functions. Each attempt goes the same way:
//
//	launcher -> report -> judge -> judgement -> runner -> record -> history's row, log line, hooks' variables
type loop struct {
	config   *Config
	host     *Host
	log      eventlog.JobLog
	launcher *launcher
	judge    *judge.Judge
	recorder *recorder
	held     heldOutput

	started time.Time
	maxTime time.Duration // from started
	ctx     context.Context
	cancel  context.CancelCauseFunc

	// The runner calls back several times for one attempt, and carries only a runner.Result between the calls.
	judged *judge.Judgement // the last attempt
	hidden *judge.Judgement // the failure before it, if the last attempt hides that
	record *judge.Record    // the last one that was reported

	repairAgain func() // repeats the repair after the last attempt; nil unless that has failed
	restErr     error  // set if processes of the last attempt cannot be stopped
}

// run repeats the command, runs the last hooks, and returns how retry should end.
func (l *loop) run(settings *runner.Job) Result {
	defer l.held.drop()
	defer l.host.lastOutput.remove()
	l.ctx, l.cancel = context.WithCancelCause(l.host.ctx)
	defer l.cancel(nil)

	l.judged = &judge.Judgement{Result: settings.Resume.Last, Report: judge.Report{Number: settings.Resume.Attempts}}
	l.record = &judge.Record{Attempt: l.judged}
	settings.Attempt = l.attempt
	settings.Deliver = l.deliver
	settings.Report = l.report
	settings.Waiting = l.waiting
	if l.config.Hooks.Has(hook.OnRetry) {
		settings.BeforeWait = l.onRetry
	}

	l.started, l.maxTime = time.Now(), settings.MaxTime
	settings.Run(l.ctx)
	return l.finish()
}

// attempt runs the command once and judges it.
func (l *loop) attempt(_ context.Context, number int, deadline time.Time) runner.Result {
	judged := l.runAttempt(position{attempt: number, lastFailure: failureVariables(l.record), deadline: deadline})
	l.hidden = nil
	if judged.HidesFailureOf(l.judged) {
		l.hidden = l.judged
	}
	l.judged = judged
	l.held.add(judged, l.hidden != nil)
	l.warnAbout(judged)
	return judged.Result
}

func (l *loop) warnAbout(judged *judge.Judgement) {
	output := judged.Report.Command.Output
	if output.StderrErr != nil {
		l.log.Warn("the command's stderr could not be written: " + output.StderrErr.Error())
	}
	if output.PtyErr != nil && l.config.Pty == capture.PtyAlways {
		l.log.WarnOnce("--pty always: the output goes through a pipe, because no pseudo-terminal can be opened: " + output.PtyErr.Error())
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
	path, err := l.host.lastOutput.replace(judged.Report.LastOutput())
	if err != nil {
		l.log.WarnOnce(varLastOutput + " is not set, because no temporary file can be written: " + display.Cause(err).Error())
		return ""
	}
	return path
}

// deliver writes the held output of a job that has succeeded. If that fails, so does the job.
func (l *loop) deliver(result runner.Result) runner.Result {
	if err := l.held.deliver(); err != nil {
		l.judged = l.judged.WithOwnError(err)
		result.Verdict = l.judged.Verdict
	}
	return result
}

// report builds the final record, and hands it to the history and the log.
// The history comes first, so that every logged attempt has a row.
func (l *loop) report(event runner.Event) {
	elapsed := time.Since(l.started)
	l.record = &judge.Record{
		Event: event, Attempt: l.judged, Hidden: l.hidden,
		Elapsed: elapsed, TimeLeft: l.maxTime - elapsed, OutputPath: l.saveOutput(l.judged),
	}
	l.recorder.end(l.record)
	err := l.held.showOnStderr(event)
	l.log.Attempt(l.record)
	if err != nil {
		l.log.Warn("held output could not be written to stderr: " + err.Error())
	}
	if !event.Final() && l.launcher.input.stdin.MayLoseInput() {
		l.log.WarnOnce("on this system, a pipe on stdin is not replayed by default, so the next attempt gets only the unread input; to give every attempt all of it, use --stdin replay")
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
		if l.ctx.Err() == nil {
			l.clearWayForNextAttempt()
		}
	}
}
