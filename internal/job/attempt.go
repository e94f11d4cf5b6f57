package job

import (
	"slices"
	"time"

	"retry/internal/judge"
	"retry/internal/stepfiles"
)

// runAttempt runs the command, and then --check if nothing else has failed.
func (l *loop) runAttempt(at position) *judge.Report {
	record, err := l.recorder.begin(at.attempt)
	report, started := &judge.Report{Number: at.attempt, Deadline: at.deadline}, time.Now()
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
