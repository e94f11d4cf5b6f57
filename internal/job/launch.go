package job

import (
	"fmt"
	"io"
	"os"
	"time"

	"retry/internal/capture"
	"retry/internal/hook"
	"retry/internal/process"
	"retry/internal/replay"
)

// onTimeoutLimit is how long --on-timeout may run.
const onTimeoutLimit = 30 * time.Second

// A launch describes one run of the command or of a hook.
type launch struct {
	hook      hook.Kind // empty for the command
	argv, env []string
	dir       string
	shell     bool // argv comes from process.Shell
	at        position
	stdin     func() (*os.File, func(), error)
	watch     capture.Watch
	copyTo    io.Writer // gets the watched output; may be nil

	timeout, killAfter time.Duration
	stallTimeout       time.Duration   // for the output
	probed             bool            // --probe says whether it has stalled
	canceled           <-chan struct{} // once it is closed, the process is stopped
	endLeftovers       bool
	beside             *process.Process // for a hook that runs while the command is still running: that command
}

// command describes a run of the job's command. If record is not nil, it gets the output.
func (l *launcher) command(at position, record io.Writer) *launch {
	c := l.config
	return &launch{
		argv: c.Argv, env: l.env.list(at), dir: c.Dir, shell: c.OwnShell, at: at, stdin: l.input.stdin.Open,
		watch: c.watch(record != nil), copyTo: record,
		timeout: c.Timeout, killAfter: c.KillAfter, stallTimeout: c.silenceLimit(), probed: c.Hooks.Has(hook.Probe),
		canceled: l.host.evicted, endLeftovers: c.EndLeftovers,
	}
}

// isDue reports whether the job has a hook of this kind that is not skipped because of an outer retry.
// Call it just before the hook would run.
func (l *launcher) isDue(kind hook.Kind) bool {
	if !l.config.Hooks.Has(kind) {
		return false
	}
	skip := l.env.outerHooks.Skips(l.config.Hooks[kind])
	switch {
	case skip == hook.TooDeep:
		l.log.WarnOnce(fmt.Sprintf("--%s is skipped, because this job already runs inside %d hooks with the same text", kind, hook.MaxDepth))
	case skip == hook.SameHook && kind == hook.Check:
		l.log.WarnOnce("--check is skipped, so this result is not checked, because an outer retry is still running the same check")
	}
	return skip == hook.NotSkipped
}

// hook describes a run of shell text outside the command's pipeline: it has no stdin, and its stdout goes to stderr.
func (l *launcher) hook(kind hook.Kind, at position) *launch {
	argv := process.Shell(l.config.Hooks[kind].Text)
	return &launch{
		hook: kind, argv: argv, env: l.env.listForHook(at, kind), dir: l.config.Dir, shell: true, at: at, stdin: replay.Empty,
		watch:   capture.Watch{ToStderr: true, Pty: l.config.ptyFor(argv)},
		timeout: l.config.Timeout, killAfter: l.config.KillAfter, canceled: l.host.evicted,
	}
}

// onTimeoutHook describes the hook for a command that has reached a time limit and is still running as p.
func (l *launcher) onTimeoutHook(command *launch, p *process.Process) *launch {
	spec := l.hook(hook.OnTimeout, command.at)
	spec.beside = p
	spec.at.deadline = time.Time{}
	spec.timeout = onTimeoutLimit
	spec.canceled = l.host.ctx.Done()
	spec.copyTo = command.copyTo
	spec.watch.Both = command.copyTo != nil
	return spec
}
