//go:build unix

package process

import (
	"os"
	"os/signal"
	"slices"
	"sync"
	"syscall"
	"time"

	"retry/internal/process/sigqueue"
)

// ownCopyTimeout is how long retry's own copy of a signal to its group may take, on a busy machine.
const ownCopyTimeout = 2 * time.Second

// These actions are only used as defaults. A user cannot choose them.
const (
	forward = Pass + 1 + iota // like Pass, but the job ends if the signal kills the command or arrives during a wait
	suspend                   // to the command's group; retry stops when the command does
	resume                    // to the command's group
)

func (a Action) endsJob() bool { return a == Stop || a == Drain }

// listener is the Supervisor's state for signals.
type listener struct {
	stopped chan struct{} // receives when the command has been stopped

	// ignoredByCaller holds the signals that were ignored at the start, and that Configure has caught since.
	ignoredByCaller map[syscall.Signal]bool

	mu        sync.Mutex // may be taken under the Supervisor's
	chosen    Actions
	groupSent syscall.Signal // the last job-ending signal for the command's whole group
	onResize  func() (changed bool)
}

func (s *Supervisor) listen() {
	s.listener.stopped = make(chan struct{}, 1)
	s.listener.ignoredByCaller = map[syscall.Signal]bool{}
	for sig := syscall.Signal(1); sig <= sigqueue.Last(); sig++ {
		// If retry caught an ignored signal, the command would no longer ignore it, which would undo nohup.
		// At a terminal, the signals that stop a process stop retry and the command together.
		if IsStopRequest(sig) && !signal.Ignored(sig) || sigqueue.IsSuspending(sig) && s.terminal == nil && !isIgnored(sig) {
			signal.Notify(sigqueue.Incoming, sig)
		}
	}
	sigqueue.CatchOtherSignals()
	go s.serveSignals()
}

// Configure sets what signals do for the next job, and undoes what it set for the previous one.
// A signal in actions is caught even if retry's caller ignored it, and a command never starts with endSignal ignored.
func (s *Supervisor) Configure(actions Actions, endSignal syscall.Signal) {
	l := &s.listener
	for sig := range l.ignoredByCaller {
		if _, stillCaught := actions[sig]; !stillCaught {
			signal.Ignore(sig)
		}
	}
	l.mu.Lock()
	l.chosen = actions
	l.mu.Unlock()
	// Go cannot give a suspending signal its default action back. At a terminal, such a signal therefore
	// stays caught after its job, and serveSignals suspends retry in its place.
	for sig := range actions {
		if signal.Ignored(sig) || sigqueue.IsSuspending(sig) && isIgnored(sig) {
			l.ignoredByCaller[sig] = true
		}
		signal.Notify(sigqueue.Incoming, sig)
	}
	if signal.Ignored(endSignal) {
		// A caught signal has its default action in the command. Nothing reads this channel, so retry still ignores it.
		l.ignoredByCaller[endSignal] = true
		signal.Notify(make(chan os.Signal, 1), endSignal)
	}
}

// OnResize sets what to call when the terminal may have a new size. If that reports a change of a size
// that the command sees, the command is told. It is called on another goroutine.
func (s *Supervisor) OnResize(follow func() (changed bool)) {
	s.listener.mu.Lock()
	defer s.listener.mu.Unlock()
	s.listener.onResize = follow
}

func (l *listener) actionFor(sig syscall.Signal) Action {
	l.mu.Lock()
	action, chosen := l.chosen[sig]
	l.mu.Unlock()
	switch {
	case chosen:
		return action
	case IsStopRequest(sig):
		return Stop
	case sig == syscall.SIGCONT:
		return resume
	case sigqueue.IsSuspending(sig):
		return suspend
	case sig == syscall.SIGUSR1, sig == syscall.SIGUSR2, !isFatal(sig):
		return Pass
	}
	return forward
}

func (l *listener) noteGroupSignal(sig syscall.Signal) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.groupSent = sig
}

func (l *listener) groupSignal() syscall.Signal {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.groupSent
}

func (l *listener) followResize() (changed bool) {
	l.mu.Lock()
	follow := l.onResize
	l.mu.Unlock()
	return follow != nil && follow()
}

func (s *Supervisor) serveSignals() {
	var suspended []*Process // have been asked to stop
	var stopSelf <-chan time.Time
	for {
		select {
		case received := <-sigqueue.Incoming:
			sig := received.(syscall.Signal)
			action := s.listener.actionFor(sig)
			running := s.forwardSignal(sig, action)
			switch {
			case sig == syscall.SIGCONT:
				suspended, stopSelf = nil, nil
			case action == suspend && (len(running) == 0 || s.terminal != nil):
				stopSelf = time.After(signalLag)
			case action == suspend:
				suspended = running
			}
		case <-s.listener.stopped:
			if slices.ContainsFunc(suspended, func(p *Process) bool { return !p.reaped() }) {
				stopSelf = time.After(signalLag) // a CONT that arrives meanwhile cancels this
			}
		case <-stopSelf:
			_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP) // a process may always signal itself
		}
	}
}

// forwardSignal makes sure that the command gets sig exactly once, and so does its hook if the signal
// ends, suspends or continues the job. It returns those that were running.
func (s *Supervisor) forwardSignal(sig syscall.Signal, action Action) (running []*Process) {
	if action == Stop {
		s.listener.noteGroupSignal(sig)
	}
	if action.endsJob() {
		s.Interrupt(sig) // first, so that no command starts after those that are looked up here
	}
	resized := (sig == syscall.SIGWINCH || sig == syscall.SIGCONT) && s.listener.followResize()
	s.mu.Lock()
	var recipients []*Process
	for _, p := range s.active {
		if p.isHook && (action == Pass || action == forward) { // such a signal is a message for the command
			continue
		}
		if !action.endsJob() || !p.isDuplicate(sig, action) {
			recipients = append(recipients, p)
		}
		if !p.reaped() {
			p.received |= setOf(sig)
			running = append(running, p)
		}
	}
	if len(running) == 0 && action == forward {
		s.Interrupt(sig)
	}
	s.mu.Unlock()

	groupHasIt := s.terminal != nil && s.sentToGroup(sig)
	for _, p := range recipients {
		if !groupHasIt || p.group() != syscall.Getpgrp() {
			p.deliver(sig, action)
		}
	}
	if resized && (groupHasIt || sig != syscall.SIGWINCH) {
		// The command may have asked for the size before its own terminal had the new one.
		for _, p := range running {
			p.signalGroup(syscall.SIGWINCH)
		}
	}
	return running
}

// deliver sends sig to the command or to its group, as action requires.
func (p *Process) deliver(sig syscall.Signal, action Action) {
	switch {
	case action == Stop:
		p.signalGroup(sig, syscall.SIGCONT) // a suspended command would never act on it
	case action == suspend, action == resume:
		p.signalGroup(sig)
	case !p.reaped():
		send(p.pid, sig)
		if action == Drain {
			send(p.pid, syscall.SIGCONT)
		}
	}
}

// sentToGroup reports whether sig went to retry's whole process group, not to retry alone.
func (s *Supervisor) sentToGroup(sig syscall.Signal) bool {
	ask := func() (seen, known bool) {
		s.mu.Lock()
		defer s.mu.Unlock()
		seen = s.witness.take(s, sig)
		if seen {
			for _, p := range s.active {
				p.groupReceived |= setOf(sig)
			}
		}
		return seen, s.witness.present()
	}
	seen, known := ask()
	switch {
	case seen:
		return true
	case !known:
		return comesFromTerminal(sig) && s.terminal.inForeground()
	}
	// The sender may be going through the group one process at a time.
	time.Sleep(signalLag)
	seen, _ = ask()
	return seen
}

// comesFromTerminal reports whether sig most likely comes from a key, a window resize or the shell's job control.
func comesFromTerminal(sig syscall.Signal) bool {
	return sig == syscall.SIGINT || sig == syscall.SIGQUIT || !isFatal(sig)
}

// awaitGroupSignal checks whether the group has been sent a signal that ends the job. If so, it waits until retry
// has handled its own copy, and returns the signal. This keeps a new attempt from starting after Ctrl-C.
// The caller holds s.mu.
func (s *Supervisor) awaitGroupSignal() syscall.Signal {
	seen := s.witness.seen()
	for sig := syscall.Signal(1); sig <= sigqueue.Last(); sig++ {
		if !seen.has(sig) || !s.listener.actionFor(sig).endsJob() || signal.Ignored(sig) {
			continue
		}
		s.awaitInterrupt(ownCopyTimeout)
		if s.Interrupted() != 0 {
			return sig
		}
		s.witness.take(s, sig) // it was meant for the witness alone, as by "pkill cat"
	}
	return 0
}
