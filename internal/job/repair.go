package job

import (
	"slices"

	"retry/internal/hook"
	"retry/internal/judge"
	"retry/internal/stepfiles"
	"retry/internal/stream"
)

// sharedState is what a run shares with the runs after it, and can leave broken when it fails.
type sharedState struct {
	stepFiles       stepfiles.Snapshot
	restoreBlocking func()
	warn            func(message string)
}

// noteSharedState is called before a run. A step's file is left out if the command or one of these hooks names it.
func (l *loop) noteSharedState(hooks ...hook.Kind) sharedState {
	return sharedState{
		stepFiles:       stepfiles.Observe(slices.Concat(l.config.Argv, l.config.Hooks.Texts(hooks...)), l.launcher.env.base),
		restoreBlocking: stream.NoteBlocking(),
		warn:            l.log.Warn,
	}
}

// repairAfter is called only after a failure.
func (s sharedState) repairAfter(run judge.Run) {
	s.restoreBlocking()
	s.stepFiles.Repair(wasCutOff(run), s.warn)
}

// wasCutOff reports whether a process was stopped, by a limit, a match or a cancel, or has died of a signal.
func wasCutOff(run judge.Run) bool {
	return run.Ending.StoppedByRetry() || run.Ending == judge.Signaled || run.Interrupted && !run.SignaledLate
}
