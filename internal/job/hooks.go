package job

import (
	"context"
	"fmt"
	"time"

	"retry/classify"
	"retry/internal/judge"
)

func (l *loop) onRetry(_ context.Context, deadline time.Time) {
	l.runHook("on-retry", l.config.OnRetry, deadline)
}

// fallback runs --fallback in the command's place, with the job's stdin and stdout.
func (l *loop) fallback() (run judge.Run, ran bool) {
	if !l.mayRun(l.config.Fallback) || l.record.Attempt.Step == classify.ByOwnFailure {
		return run, false
	}
	if err := l.launcher.input.incomplete(); err != nil {
		l.log.Warn("--fallback is not run, because " + err.Error())
		return run, false
	}
	spec := l.launcher.hook("fallback", l.config.Fallback, l.afterLastAttempt(time.Time{}))
	spec.stdin = l.launcher.input.stdin.Open
	spec.watch.ToStderr = false
	return l.runLogged("fallback", spec), true
}

// runHook runs a hook that follows the last attempt and cannot change the job's result.
func (l *loop) runHook(kind, text string, deadline time.Time) {
	if l.mayRun(text) {
		l.runLogged(kind, l.launcher.hook(kind, text, l.afterLastAttempt(deadline)))
	}
}

func (l *loop) mayRun(hookText string) bool {
	return hookText != "" && l.host.supervisor.Interrupted() == 0
}

func (l *loop) afterLastAttempt(deadline time.Time) position {
	return position{attempt: l.record.Attempts, lastFailure: failureVariables(l.record), deadline: deadline}
}

// runLogged runs a hook that is not a part of an attempt.
func (l *loop) runLogged(kind string, spec *launch) judge.Run {
	shared := l.noteSharedState(spec.argv...)
	run := l.launcher.run(spec)
	if run.Code != 0 {
		shared.repairAfter(run)
	}
	l.logHook(kind, spec.at, run)
	return run
}

func (l *loop) logHook(kind string, at position, run judge.Run) {
	l.warnIfNotStarted(kind, run)
	l.log.Hook(kind, at.attempt, run)
}

func (l *loop) warnIfNotStarted(kind string, run judge.Run) {
	if run.Err != nil {
		l.log.Warn(fmt.Sprintf("--%s: %v", kind, run.Err))
	}
}
