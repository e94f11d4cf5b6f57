package job

import (
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"

	"retry/internal/capture"
	"retry/internal/eventlog"
	"retry/internal/hook"
	"retry/internal/judge"
	"retry/internal/process"
)

// A launcher runs a job's command and its hooks under the job's limits, and says what happened to each.
type launcher struct {
	config *Config
	host   *Host
	log    eventlog.JobLog
	input  inputs
	env    environment

	// endRest stops what is left of the last command, if a signal with the action "pass" has killed it.
	endRest func(grace time.Duration) process.EndResult

	warnedOfProbe bool
}

// run starts a process, and returns once it has ended and its output has been forwarded.
func (l *launcher) run(spec *launch) judge.Run {
	if spec.hook != "" {
		entries, done := l.env.outerHooks.Start(l.config.Hooks[spec.hook])
		defer done()
		spec.env = overlay(spec.env, entries)
	}
	started := time.Now()
	stdin, stdinDone, err := spec.stdin()
	if err != nil {
		return l.notStarted(err)
	}
	captured, err := l.host.output.Capture(spec.watch, spec.copyTo)
	if err != nil {
		stdinDone()
		return l.notStarted(err)
	}
	run := l.supervise(spec, stdin, captured)
	stdinDone()
	run.Output = captured.Finish()
	if run.LastProbe != nil {
		l.showProbeOutput(spec, run.LastProbe)
	}
	run.Started, run.Ended = started, time.Now()
	run.Shell = spec.shell
	run.AtTerminal = l.host.supervisor.AtTerminal()
	// Too much output fails a command even if it has exited, or matched --expect, before it could be stopped.
	couldSucceed := !run.Ending.StoppedByRetry() || run.Ending == judge.Matched && run.Output.Unchecked
	if run.Output.TooLong && !run.Interrupted && couldSucceed {
		run.Ending, run.Code = judge.TooMuchOutput, judge.StatusStopped
	}
	return run
}

// supervise starts a process and waits for it. At a limit, it stops the process and all that it has started.
func (l *launcher) supervise(spec *launch, stdin *os.File, captured *capture.Capture) judge.Run {
	p, namedDone, err := l.start(spec, stdin, captured)
	defer namedDone()
	captured.Start(p.BreakPipe) // a process that did not start writes nothing, so this is not called
	if err != nil {
		return l.notStarted(err)
	}

	started := time.Now()
	probes := l.startProbing(spec, p, started)
	run := judge.Run{Ending: l.await(p, spec, captured, probes.stalled)}
	run.Uptime = time.Since(started)
	probes.stop()
	if run.Ending == judge.Stalled && spec.probed {
		run.Uptime, run.LastProbe = probes.healthyAt.Sub(started), &probes.last
	}
	if run.Ending == judge.Exited {
		p.WaitForGroup(spec.killAfter)
	}
	signaledBefore := l.host.supervisor.Interrupted() != 0
	if run.Ending.AtTimeLimit() && spec.hook == "" && !signaledBefore && l.isDue(hook.OnTimeout) {
		run.OnTimeout = new(l.run(l.onTimeoutHook(spec, p)))
	}
	switch {
	case run.Ending == judge.Matched:
		l.stopAfterMatch(p, captured, &run)
	case run.Ending != judge.Exited, spec.endLeftovers:
		run.Killed, run.StillRunning = l.warnOfRest(p.End(spec.killAfter, nil))
	}
	exit := p.Finish()
	if spec.hook == "" {
		l.endRest = exit.EndRest
	}
	run.Interrupted = l.host.supervisor.Interrupted() != 0
	wasBusy := run.OnTimeout != nil || run.Ending == judge.Exited && spec.endLeftovers
	run.SignaledLate = run.Interrupted && (wasBusy && !signaledBefore || run.Ending == judge.Matched)
	switch {
	case run.Ending.StoppedByRetry():
		run.Code = judge.StatusStopped
	case run.Ending == judge.Signaled && (exit.Signal != 0 || run.StillRunning || !process.EndsBySignal):
		// A cancel counts as TERM, even if KILL was needed.
		run.Code, run.Signal = judge.StatusOf(syscall.SIGTERM), syscall.SIGTERM
	case exit.Signal != 0:
		run.Ending, run.Code, run.Signal = judge.Signaled, exit.Code, exit.Signal
	default:
		run.Ending, run.Code = judge.Exited, exit.Code
	}
	return run
}

// stopAfterMatch stops a command whose output has matched. If it exits by itself before the signal, its exit code counts.
func (l *launcher) stopAfterMatch(p *process.Process, captured *capture.Capture, run *judge.Run) {
	run.Ending = judge.Exited
	if hasExited(p) && !l.config.EndLeftovers {
		return
	}
	run.Killed, run.StillRunning = l.warnOfRest(p.End(l.config.KillAfter, func() {
		if !hasExited(p) {
			run.Ending = judge.Matched
			captured.Seal()
		}
	}))
}

// start starts a process with the pipes that its arguments name. Call namedDone when it has ended, or has failed to start.
func (l *launcher) start(spec *launch, stdin *os.File, captured *capture.Capture) (p *process.Process, namedDone func(), err error) {
	if spec.beside != nil { // that process is still reading the pipes
		p, err = spec.beside.StartHook(l.processSpec(spec, stdin, captured))
		return p, func() {}, err
	}
	if namedDone, err = l.input.openNamed(); err != nil {
		return nil, func() {}, err
	}
	p, err = l.host.supervisor.Start(l.processSpec(spec, stdin, captured))
	return p, namedDone, err
}

func (l *launcher) processSpec(spec *launch, stdin *os.File, captured *capture.Capture) process.Spec {
	env := spec.env
	if captured.HasPty() {
		env = withoutPagers(env)
	}
	assignments, argv := process.SplitAssignments(spec.argv, spec.dir, env)
	return process.Spec{
		Argv: argv, OwnShell: spec.shell, Env: overlay(env, assignments), Dir: spec.dir,
		Stdio: [3]*os.File{stdin, captured.Stdout, captured.Stderr},
		Mark:  l.env.mark(spec.at), EndSignal: l.config.EndSignal,
	}
}

// errRestStillRuns keeps a second command from starting beside the first.
var errRestStillRuns = errors.New("the command is not started, because processes of the last attempt are still running")

// stopRestOfLastCommand must be called only if another attempt follows, and only if endRest is set.
func (l *launcher) stopRestOfLastCommand() error {
	killed, stillRunning := l.warnOfRest(l.endRest(l.config.KillAfter))
	if killed {
		l.log.Warn("processes of the last attempt did not exit within --kill-after, and were killed with SIGKILL")
	}
	if stillRunning {
		return errRestStillRuns
	}
	return nil
}

// warnOfRest warns of the processes that are left running after an attempt to stop them.
func (l *launcher) warnOfRest(result process.EndResult) (killed, stillRunning bool) {
	if len(result.Survivors) > 0 {
		l.log.Warn(fmt.Sprintf("cannot kill these processes: %v", result.Survivors))
	}
	if len(result.Doubtful) > 0 {
		l.log.Warn(fmt.Sprintf("these orphaned processes are left running, because retry cannot tell whether this attempt started them: %v", result.Doubtful))
	}
	return result.Killed, len(result.Survivors) > 0
}

func (l *launcher) notStarted(err error) judge.Run {
	if errors.Is(err, process.ErrInterrupted) {
		sig := l.host.supervisor.Interrupted()
		return judge.Run{Ending: judge.Signaled, Code: judge.StatusOf(sig), Signal: sig, Interrupted: true}
	}
	bad, ok := errors.AsType[*process.CommandError](err)
	switch {
	case !ok:
		return judge.Run{Ending: judge.NotStarted, Code: judge.StatusOwnFailure, Err: err, StillRunning: errors.Is(err, errRestStillRuns)}
	case bad.NotFound:
		return judge.Run{Ending: judge.NotFound, Code: judge.StatusNotFound, Err: err}
	}
	return judge.Run{Ending: judge.NotExecutable, Code: judge.StatusNotExecutable, Err: err}
}
