package job

import (
	"cmp"
	"time"

	"retry/internal/hook"
	"retry/internal/judge"
)

// runAttempt runs the command, then --check if nothing else has failed, and judges the two.
func (l *loop) runAttempt(at position) *judge.Judgement {
	restErr := l.restErr
	l.restErr, l.repairAgain, l.launcher.endRest = nil, nil, nil
	record, err := l.recorder.begin(at.attempt)
	report, started := &judge.Report{Number: at.attempt, Deadline: at.deadline}, time.Now()
	if err := cmp.Or(restErr, err); err != nil {
		report.Command = l.launcher.notStarted(err)
		return l.judge.Decide(report)
	}
	stdout := l.host.output.Stdout
	offset := stdout.Offset()
	shared := l.noteSharedState(hook.Check, hook.OnTimeout)

	report.Command = l.launcher.run(l.launcher.command(at, record))
	report.StdoutClosed = stdout.ReaderGone()
	report.WroteToFile = stdout.Offset() != offset && !stdout.SameDestination(l.host.output.Stderr)
	if report.Command.Ending == judge.Matched { // even if it has succeeded, it could not tidy up
		shared.restoreBlocking()
	}
	if run := report.Command.OnTimeout; run != nil {
		l.logHook(hook.OnTimeout, at, *run)
	}
	if l.config.Hooks.Has(hook.Check) && l.judge.Succeeds(report) && l.launcher.isDue(hook.Check) {
		report.Check = new(l.runCheck(at, report.Command.Output.Watched))
	}
	report.Duration = time.Since(started)
	report.InputErr = l.launcher.input.incomplete()

	judged := l.judge.Decide(report)
	exitedCleanlyOnCancel := report.Command.Code == 0 && report.Last().Code == 0 && l.host.supervisor.Interrupted() != 0
	if !judged.Passed() && !exitedCleanlyOnCancel {
		shared.repairAfter(report.Command)
		l.repairAgain = func() { shared.repairAfter(report.Command) }
	}
	return judged
}

// clearWayForNextAttempt stops what a forwarded signal has left of the last attempt, and repairs what that breaks.
// It belongs to the wait, because it can take so long that the job is canceled or out of time.
func (l *loop) clearWayForNextAttempt() {
	if l.launcher.endRest == nil {
		return
	}
	l.restErr = l.launcher.stopRestOfLastCommand()
	if l.repairAgain != nil {
		l.repairAgain()
	}
}

func (l *loop) runCheck(at position, watched bool) judge.Run {
	spec := l.launcher.hook(hook.Check, at)
	spec.watch.Both = watched
	shared := l.noteSharedState(hook.Check, hook.OnTimeout)
	run := l.launcher.run(spec)
	if run.Code != 0 && wasCutOff(run) { // repaired by itself, so that this does not cost the command its last line
		shared.repairAfter(run)
	}
	l.warnIfNotStarted(hook.Check, run)
	return run
}
