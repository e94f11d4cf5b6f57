package job

import (
	"syscall"
	"time"

	"retry/classify"
	"retry/internal/capture"
	"retry/internal/eventlog"
	"retry/internal/hook"
	"retry/internal/judge"
	"retry/internal/process"
	"retry/internal/replay"
	"retry/runner"
)

// Config holds the validated settings of one job. Nothing changes it afterwards. A zero limit is off.
type Config struct {
	Name string
	Argv []string
	Env  [][]string // lists of NAME=value, which jobs may share; each overrides those before it and retry's own environment
	Dir  string     // empty for the current directory

	OwnShell bool // Argv comes from process.Shell

	Loop                             runner.Job // Run fills in its functions
	Timeout, KillAfter, StallTimeout time.Duration

	EndSignal    syscall.Signal // the first signal that is sent to stop an attempt
	OnSignal     process.Actions
	EndLeftovers bool

	judge.Settings
	Live bool // --fail-if and --expect also end an attempt that is still running

	Stdin                  replay.Mode
	HoldStdout, HoldStderr bool
	MaxOutput, MaxSpool    int64
	Pty                    capture.PtyMode

	Hooks hook.Set

	Log eventlog.Options

	History
}

// watch says which of the command's output the settings need to see.
func (c *Config) watch(recorded bool) capture.Watch {
	w := capture.Watch{
		Patterns:   c.Patterns(),
		Live:       c.LivePatterns(),
		MaxOutput:  c.MaxOutput,
		HoldStdout: c.HoldStdout,
		HoldStderr: c.HoldStderr,
		MaxSpool:   c.MaxSpool,
		Pty:        c.ptyFor(c.Argv),
	}
	w.Both = c.judgesByOutput() || c.Rules.Catalogue || recorded || c.Pty == capture.PtyAlways
	if c.Rules.Response {
		const blankLines = 64 << 10 // room for what surrounds a response of the largest size
		w.KeepStdout = classify.MaxResponse + blankLines
	}
	return w
}

// LivePatterns returns the patterns that end an attempt that is still running.
// A service has no --expect among them, or it would be stopped after each healthy start.
func (c *Config) LivePatterns() capture.Live {
	switch {
	case !c.Live:
		return capture.Live{}
	case c.Loop.Mode == runner.Service:
		return capture.Live{Failure: c.FailIf}
	}
	return capture.Live{Failure: c.FailIf, Success: c.Expect}
}

// silenceLimit is --stall-timeout, unless a probe takes the place of the output as the sign of life.
func (c *Config) silenceLimit() time.Duration {
	if c.Hooks.Has(hook.Probe) {
		return 0
	}
	return c.StallTimeout
}

// judgesByOutput reports whether the user has set a rule that depends on what is printed, or on when or how much.
func (c *Config) judgesByOutput() bool {
	return len(c.Patterns()) > 0 || c.Loop.Breaker.Limit > 0 || c.silenceLimit() > 0 || c.MaxOutput > 0
}

// ptyFor returns when the watched output of the command or of a hook goes through a pseudo-terminal.
// Programs print other text on a terminal, or send it to /dev/tty. So a job that is judged by its output
// gets a pipe, and has the same result at a terminal as in CI.
func (c *Config) ptyFor(argv []string) capture.PtyMode {
	if c.Pty == capture.PtyAuto && (c.judgesByOutput() || capture.NeedsPipe(argv)) {
		return capture.PtyNever
	}
	return c.Pty
}
