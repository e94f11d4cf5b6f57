package job

import (
	"syscall"

	"retry/internal/judge"
	"retry/internal/process"
	"retry/runner"
)

// finish runs the hooks that follow the last attempt, and returns how retry should end.
func (l *loop) finish() Result {
	result := Result{Status: l.record.Job().Status, Canceled: l.record.Kind == runner.Canceled}
	// The answer to a signal comes from the command or from --fallback. Status 0 would wrongly say
	// that the held output was delivered.
	answer := l.record.Attempt.Report.Command
	if l.config.HoldStdout && answer.Code == 0 {
		answer = judge.Run{}
	}
	switch {
	case l.record.Kind == runner.RetryExhausted:
		if fallback, ran := l.fallback(); ran {
			result.Status, answer = fallback.Code, fallback
		}
		if result.Status != 0 {
			l.onGiveUp(result.Status)
		}
	case result.Canceled && result.Status == 0: // the command succeeded, but nothing read its stdout
		result.Status = judge.StatusOf(syscall.SIGPIPE)
	}
	if sig := l.host.supervisor.Interrupted(); sig != 0 {
		result = l.resultAfterSignal(sig, answer)
		result.Unlogged = l.record.Kind != runner.Canceled
	}
	return result
}

// resultAfterSignal makes retry exit in the same way as the command that received the signal.
// If the command had no chance to answer it, retry dies of the signal.
func (l *loop) resultAfterSignal(sig syscall.Signal, answer judge.Run) Result {
	if !answer.Interrupted || answer.SignaledLate {
		return l.host.SignalResult()
	}
	result := Result{Status: answer.Code, Canceled: true}
	if process.IsStopRequest(answer.Signal) || answer.Signal == sig {
		result.Signal = answer.Signal
	}
	return result
}
