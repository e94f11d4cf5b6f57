//go:build unix

package process

import (
	"cmp"
	"slices"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"retry/internal/process/sigqueue"
)

// Process is a started command.
type Process struct {
	*child
	supervisor *Supervisor
	mark       Mark
	hookKind   string // its value of HookVariable
	endSignal  syscall.Signal
	started    int64 // in the units of the process table
	ownGroup   bool
	isHook     bool
	killOnExit killOnExitPipe
	modes      *unix.Termios // the terminal's, as they were at the start

	// The Supervisor's lock guards these three. received is the signals that retry got while the command ran,
	// and groupReceived is those of them that were sent to the whole group.
	received, groupReceived signalSet
	stopRequests            stopRequests

	ended bool // by End
}

func (s *Supervisor) start(spec Spec) (*Process, error) {
	p := &Process{
		supervisor: s, mark: spec.Mark, endSignal: cmp.Or(spec.EndSignal, syscall.SIGTERM),
		isHook: spec.isHook, ownGroup: s.terminal == nil, modes: s.terminal.modes(),
	}
	p.hookKind, _ = spec.getenv(HookVariable)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.terminal != nil {
		s.witness.start(s)
		s.awaitGroupSignal()
	}
	if s.Interrupted() != 0 {
		return nil, ErrInterrupted
	}

	attr := &syscall.ProcAttr{
		Dir:   spec.Dir,
		Env:   spec.Env,
		Files: []uintptr{spec.Stdio[0].Fd(), spec.Stdio[1].Fd(), spec.Stdio[2].Fd()},
		Sys:   commandAttr(p.ownGroup),
	}
	p.started = tableTime()
	var err error
	if p.child, err = s.execvp(spec, attr); err != nil {
		return nil, err
	}
	s.active = append(s.active, p)
	s.newest = entry{pid: p.pid, started: p.started}
	if p.ownGroup {
		p.killOnExit.arm(p.pid)
	}
	s.earlierJobs[spec.Mark.Job] = true
	if sig := s.awaitGroupSignal(); sig != 0 && !handles(p.pid, sig) {
		// The signal may have come just before the fork. If it came after, the command is dying of it anyway.
		send(p.pid, sig)
	}
	return p, nil
}

// exit is how the command ended, or zero if it has not.
func (p *Process) exit() Exit {
	switch {
	case !p.reaped():
		return Exit{}
	case p.status.Signaled():
		return Exit{Code: 128 + int(p.status.Signal()), Signal: p.status.Signal()}
	}
	return Exit{Code: p.status.ExitStatus()}
}

// Finish returns how the command ended, after WaitForGroup or End. By then Interrupted knows of any signal
// that reached the command and retry together, so no further attempt starts.
func (p *Process) Finish() Exit {
	s := p.supervisor
	if !p.isHook {
		defer s.busy.Unlock()
	}
	p.killOnExit.disarm()
	s.mu.Lock()
	s.active = slices.DeleteFunc(s.active, func(other *Process) bool { return other == p })
	s.awaitGroupSignal()
	s.mu.Unlock()
	exit := p.exit()
	if !p.isHook && (p.ended || exit.Signal != 0) { // beside a hook, the terminal is still the command's
		s.restoreTerminal(p.modes)
	}
	if !p.isHook && !p.ended && p.diedOfPassedSignal(exit) {
		exit.EndRest = p.endLater()
	}
	return exit
}

// fatalSignal returns the signal that an exit stands for, or zero. A shell reports its child's death as 128+N.
func (e Exit) fatalSignal() syscall.Signal {
	if sig := syscall.Signal(e.Code - 128); sig >= 1 && sig <= sigqueue.Last() {
		return sig
	}
	return 0
}

func (p *Process) diedOfPassedSignal(exit Exit) bool {
	s, sig := p.supervisor, exit.fatalSignal()
	if sig == 0 || s.listener.actionFor(sig) != Pass {
		return false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return (p.received | p.groupReceived | s.witness.seen()).has(sig)
}

// protectInherited keeps ForkExec from overwriting a descriptor that the command should inherit, such as
// make's jobserver. Between fork and exec, Go uses the descriptor just above the highest one in files as
// scratch space. So the highest file is copied to a higher number until the number above it is not inherited.
func protectInherited(files []uintptr) (release func(), err error) {
	var copies []int
	release = func() {
		for _, fd := range copies {
			unix.Close(fd)
		}
	}
	for top := slices.Index(files, slices.Max(files)); files[top] > 2; {
		flags, err := unix.FcntlInt(files[top]+1, unix.F_GETFD, 0)
		if err != nil || flags&unix.FD_CLOEXEC != 0 {
			break
		}
		fd, err := unix.FcntlInt(files[top], unix.F_DUPFD_CLOEXEC, int(files[top])+1)
		if err != nil {
			release()
			return nil, err
		}
		copies, files[top] = append(copies, fd), uintptr(fd)
	}
	return release, nil
}

// group returns the command's process group, or the one that it started in once it has gone.
func (p *Process) group() int {
	if group, err := syscall.Getpgid(p.pid); err == nil && !p.reaped() {
		return group
	}
	if p.ownGroup {
		return p.pid
	}
	return syscall.Getpgrp()
}

// signalGroup sends signals, in order, to the command and those of its descendants that share its group.
func (p *Process) signalGroup(signals ...syscall.Signal) {
	group := p.group()
	if group == p.pid {
		for _, sig := range signals {
			sendGroup(group, sig)
		}
		return
	}
	// The group also holds retry and the other commands of its pipeline, so each process is signaled separately.
	t := newTree(p)
	targets, _ := t.planSignal(t.members(), signals[0])
	for _, member := range targets {
		if member.pid == p.pid || member.group == group {
			for _, sig := range signals {
				send(member.pid, sig)
			}
		}
	}
}

// BreakPipe sends PIPE to the command's group, as the kernel would if the command wrote to a closed pipe.
func (p *Process) BreakPipe() { p.signalGroup(syscall.SIGPIPE) }

// WaitForGroup is called when the command has exited by itself. If a signal has ended the job, it waits
// for the rest of the command's group to clean up, for grace at most.
func (p *Process) WaitForGroup(grace time.Duration) {
	s := p.supervisor
	exit := p.exit()
	s.mu.Lock()
	s.awaitGroupSignal()
	lacksWitness := s.terminal != nil && !s.witness.present()
	s.mu.Unlock()
	if lacksWitness || exit.Signal != 0 && s.listener.actionFor(exit.Signal).endsJob() {
		s.awaitInterrupt(signalLag)
	}
	p.endJobIfKilledByOurSignal(exit)

	sig := s.listener.groupSignal()
	if sig == 0 || grace <= 0 {
		return
	}
	group := p.group()
	newTree(p).awaitEmpty(grace, func(members []entry) bool {
		return slices.ContainsFunc(members, func(e entry) bool { return e.group == group && !ignores(e.pid, sig) })
	})
}

// endJobIfKilledByOurSignal ends the job, as TERM would, if a forwarded signal killed the command.
func (p *Process) endJobIfKilledByOurSignal(exit Exit) {
	s := p.supervisor
	sig := exit.fatalSignal()
	if sig == 0 || s.listener.actionFor(sig) != forward {
		return
	}
	s.mu.Lock()
	groupHasIt := s.witness.seen().has(sig) || p.groupReceived.has(sig)
	received := groupHasIt || p.received.has(sig)
	s.mu.Unlock()
	if !received {
		return
	}
	s.listener.noteGroupSignal(sig)
	s.Interrupt(sig)
	if !groupHasIt {
		p.signalGroup(sig, syscall.SIGCONT)
	}
}
