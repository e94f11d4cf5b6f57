package job

import (
	"context"
	"fmt"
	"time"

	"retry/classify"
	"retry/internal/hook"
	"retry/internal/judge"
)

func (l *loop) onRetry(_ context.Context, deadline time.Time) {
	if l.mayRun(hook.OnRetry) {
		l.runLogged(l.launcher.hook(hook.OnRetry, l.afterLastAttempt(deadline)))
	}
}

// fallback runs --fallback in the command's place, with the job's stdin and stdout.
func (l *loop) fallback() (run judge.Run, ran bool) {
	if l.record.Attempt.Step == classify.ByOwnFailure || !l.mayRun(hook.Fallback) {
		return run, false
	}
	if err := l.launcher.input.incomplete(); err != nil {
		l.log.Warn("--fallback is not run, because " + err.Error())
		return run, false
	}
	spec := l.launcher.hook(hook.Fallback, l.afterLastAttempt(time.Time{}))
	spec.env = overlay(spec.env, giveUpVariables(l.record, l.record.Job().Status))
	spec.stdin = l.launcher.input.stdin.Open
	spec.watch.ToStderr = false
	return l.runLogged(spec), true
}

func (l *loop) mayRun(kind hook.Kind) bool {
	return l.host.supervisor.Interrupted() == 0 && l.launcher.isDue(kind)
}

func (l *loop) afterLastAttempt(deadline time.Time) position {
	return position{attempt: l.record.Attempts, lastFailure: failureVariables(l.record), deadline: deadline}
}

// runLogged runs a hook that is not a part of an attempt.
func (l *loop) runLogged(spec *launch) judge.Run {
	shared := l.noteSharedState(spec.hook)
	run := l.launcher.run(spec)
	if run.Code != 0 {
		shared.repairAfter(run)
	}
	l.logHook(spec.hook, spec.at, run)
	return run
}

func (l *loop) logHook(kind hook.Kind, at position, run judge.Run) {
	l.warnIfNotStarted(kind, run)
	l.log.Hook(string(kind), at.attempt, run)
}

func (l *loop) warnIfNotStarted(kind hook.Kind, run judge.Run) {
	if run.Err != nil {
		l.log.Warn(fmt.Sprintf("--%s: %v", kind, run.Err))
	}
}
