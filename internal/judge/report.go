package judge

import (
	"fmt"
	"slices"
	"syscall"
	"time"

	"retry/classify"
	"retry/internal/capture"
)

// Exit statuses that have a meaning for retry.
const (
	StatusStopped       = 124 // retry has stopped the command at a limit, or after a match
	StatusOwnFailure    = 125
	StatusNotExecutable = 126
	StatusNotFound      = 127
)

// StatusOf returns the exit status that stands for death by a signal.
func StatusOf(sig syscall.Signal) int { return 128 + int(sig) }

// A Report is everything that happened in one attempt.
type Report struct {
	Number   int
	Duration time.Duration // of the command and of its check
	Deadline time.Time     // when --max-time runs out; zero if it does not apply

	Command Run
	Check   *Run // nil if --check did not run

	StdoutClosed bool  // nothing was reading retry's stdout when the command ended
	WroteToFile  bool  // stdout is a file of its own that is not in append mode, and the command has written to it
	InputErr     error // why another attempt would not get the same input
}

// A Run is what happened to the command, or to a hook.
type Run struct {
	Ending Ending
	Code   int            // the exit code, or the status that stands for the Ending
	Signal syscall.Signal // the signal that it died of, if retry did not send that at a limit
	Err    error          // why it did not start
	Output capture.Result

	Started, Ended time.Time     // both are zero if it could not be prepared
	Uptime         time.Duration // until it exited or reached a limit, without the time that stopping it took
	OnTimeout      *Run          // the hook that ran before it was stopped; nil if none did
	LastProbe      *Run          // set if it has stalled by --probe; Uptime then ends with the last successful probe

	Interrupted  bool // a signal had canceled the job by the time it ended
	SignaledLate bool // that signal came only after it had exited or matched, or while --on-timeout ran
	AtTerminal   bool // it ran in the foreground of a terminal
	Shell        bool // it is shell text that retry ran with pipefail
	Killed       bool // some of its processes did not exit within --kill-after, and got SIGKILL
	StillRunning bool // some of its processes could not be killed
}

// An Ending says how a run has ended.
type Ending string

// The endings. Those that classify knows have the value of their reason.
const (
	Exited        Ending = ""
	Signaled             = Ending(classify.Signal)
	TimedOut             = Ending(classify.Timeout)
	Stalled              = Ending(classify.Stall)
	OutOfTime            = Ending(classify.MaxTime)
	TooMuchOutput        = Ending(classify.LogOverflow)
	NotFound             = Ending(classify.NotFound)
	NotExecutable        = Ending(classify.NotExecutable)
	Matched       Ending = "matched"     // retry has stopped it after a match of --live
	NotStarted    Ending = "not_started" // because of a problem of retry's own
)

// StoppedByRetry reports whether retry has stopped the run at a limit or after a match, so that its exit code is lost.
func (e Ending) StoppedByRetry() bool { return e.AtLimit() || e == Matched }

// AtLimit reports whether retry has stopped the run, because it reached a limit.
func (e Ending) AtLimit() bool { return e.AtTimeLimit() || e == TooMuchOutput }

// AtTimeLimit reports whether that limit was one of time.
func (e Ending) AtTimeLimit() bool { return e == TimedOut || e == Stalled || e == OutOfTime }

// Failure says in words how a hook has failed.
func (r Run) Failure() string {
	text := fmt.Sprintf("failed with status %d", r.Code)
	if hint := r.pipefailHint(); hint != "" {
		text += ": " + hint
	}
	return text
}

// pipefailHint returns the likely cause and its fix if shell text has failed because of pipefail, or nothing.
func (r Run) pipefailHint() string {
	if !r.Shell || r.Code != StatusOf(syscall.SIGPIPE) {
		return ""
	}
	return `a reader such as "grep -q" or "head" left its pipeline early, and pipefail counts the writer's SIGPIPE; ` +
		`use "grep >/dev/null", or start the text with "set +o pipefail;"`
}

// ownError returns what retry itself has failed to do in an attempt, or nil.
func (r *Report) ownError() error {
	switch output := r.Command.Output; {
	case r.Command.Ending == NotStarted:
		return r.Command.Err
	case r.Command.Interrupted:
		return nil
	case output.HoldErr != nil:
		return fmt.Errorf("cannot hold the command's output: %w", output.HoldErr)
	case output.StdoutErr != nil:
		return fmt.Errorf("cannot write to stdout: %w", output.StdoutErr)
	}
	return nil
}

// Last returns the run that has ended the attempt: the check if there was one, and else the command.
func (r *Report) Last() Run {
	if r.Check != nil {
		return *r.Check
	}
	return r.Command
}

// Tail returns the end of the command's output that is judged, followed by the check's.
func (r *Report) Tail() []byte { return r.tailWith(nil) }

// LastOutput is Tail with what the command printed while it was being stopped after a match.
func (r *Report) LastOutput() []byte { return r.tailWith(r.Command.Output.LateTail) }

func (r *Report) tailWith(late []byte) []byte {
	all := slices.Concat(r.Command.Output.Tail, late)
	if r.Check != nil {
		all = append(all, r.Check.Output.Tail...)
	}
	return all[max(0, len(all)-capture.TailSize):]
}
