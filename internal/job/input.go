package job

import (
	"fmt"
	"slices"

	"retry/internal/hook"
	"retry/internal/replay"
	"retry/internal/stream"
)

// inputs is what every attempt of a job must get unchanged: stdin, and the inherited pipes that its arguments or hooks name.
type inputs struct {
	stdin    *replay.Input
	named    replay.NamedInputs
	namedErr error
	relay    stream.Relay
	warn     func(message string)
}

func newInputs(c *Config, host *Host, warn func(message string)) inputs {
	mode := c.Stdin
	in := inputs{relay: host.supervisor.StartCat, warn: warn}
	runsAgain := c.Loop.MaxAttempts != 1 || c.Hooks.Has(hook.Fallback)
	words := c.Hooks.Texts(hook.OnGiveUp)
	if runsAgain || c.Hooks.Has(hook.Check) { // the check gets the named pipes again, but not stdin
		words = slices.Concat(c.Argv, c.Hooks.Texts(hook.Check, hook.OnRetry, hook.Fallback, hook.OnGiveUp))
	}
	in.named, in.namedErr = replay.NewNamedInputs(words, c.MaxSpool)
	if !runsAgain && mode != replay.ModeNone {
		mode = replay.ModeInherit
	}
	if len(in.named) > 0 {
		host.supervisor.StartHelper() // otherwise the helper would inherit the first attempt's pipe, and look like a reader of it
	}
	in.stdin = replay.NewInput(host.stdin, mode, c.MaxSpool)
	return in
}

// openNamed prepares the named pipes for one run. Call done when it has ended.
func (in *inputs) openNamed() (done func(), err error) {
	if in.namedErr != nil {
		return nil, in.namedErr
	}
	return in.named.Open()
}

// incomplete returns why another run would not get the same input as the last one, or nil if it would.
func (in *inputs) incomplete() error {
	if err := in.stdin.Incomplete(); err != nil {
		return fmt.Errorf("stdin cannot be replayed: %w", err)
	}
	return in.named.Incomplete()
}

func (in *inputs) close() {
	in.stdin.Close()
	if err := in.named.Close(in.relay); err != nil {
		in.warn(err.Error())
	}
}
