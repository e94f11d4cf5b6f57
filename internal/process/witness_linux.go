//go:build !portable

package process

import (
	"runtime"
	"syscall"

	"golang.org/x/sys/unix"
)

// groupSignalWitness shows whether a signal was sent to retry's whole process group, as by Ctrl-C or "kill %1",
// or to retry alone, as by "kill pid". At a terminal the command shares that group, so retry must forward
// only the second kind. Go does not report the sender or the target of a signal.
//
// The witness is an idle cat process in the same group, with every signal blocked. A signal that is sent to the
// group stays pending in the witness, where /proc shows it.
//
// Its methods are called with the Supervisor's lock held.
type groupSignalWitness struct {
	cat         *child
	stdinWriter int       // the write end of cat's stdin, so that cat exits if retry is killed
	earlier     signalSet // seen by a witness that has been replaced, and not yet taken
	tried       bool
}

func (g *groupSignalWitness) present() bool { return g.cat != nil && !g.cat.reaped() }

// start starts the witness on its first call. Without cat or /proc there is none.
func (g *groupSignalWitness) start(s *Supervisor) {
	if !g.tried && procIsOurs() {
		g.replace(s)
	}
	g.tried = true
}

func (g *groupSignalWitness) seen() signalSet {
	if !g.present() {
		return g.earlier
	}
	return g.earlier | signalsOf(g.cat.pid, "ShdPnd")
}

// take reports whether the group was sent sig, and forgets it.
func (g *groupSignalWitness) take(s *Supervisor, sig syscall.Signal) bool {
	if !g.seen().has(sig) {
		return false
	}
	if g.present() {
		g.replace(s) // one process cannot clear another's pending signal
	}
	g.earlier &^= setOf(sig)
	return true
}

func (g *groupSignalWitness) replace(s *Supervisor) {
	cat, stdinWriter := spawnWitness(s)
	g.earlier = g.seen()
	g.stop()
	g.cat, g.stdinWriter = cat, stdinWriter
}

// stop kills the witness and returns it, if there was one.
func (g *groupSignalWitness) stop() *child {
	cat := g.cat
	if g.present() {
		send(cat.pid, syscall.SIGKILL)
	}
	if cat != nil {
		unix.Close(g.stdinWriter)
	}
	g.cat = nil
	return cat
}

func spawnWitness(s *Supervisor) (cat *child, stdinWriter int) {
	var pipe [2]int
	if unix.Pipe2(pipe[:], unix.O_CLOEXEC) != nil {
		return nil, 0
	}
	defer unix.Close(pipe[0])

	// A child inherits the signal mask of the thread that starts it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var all, before unix.Sigset_t
	for i := range all.Val {
		all.Val[i] = ^all.Val[i]
	}
	if unix.PthreadSigmask(unix.SIG_BLOCK, &all, &before) == nil {
		input := uintptr(pipe[0])
		cat, _ = s.spawnCat([]string{"cat"}, []uintptr{input, input, input}, nil)
		_ = unix.PthreadSigmask(unix.SIG_SETMASK, &before, nil) // cannot fail where blocking worked
	}
	if cat == nil {
		unix.Close(pipe[1])
	}
	return cat, pipe[1]
}

// handles reports whether a process catches or blocks sig.
func handles(pid int, sig syscall.Signal) bool {
	return (signalsOf(pid, "SigCgt") | signalsOf(pid, "SigBlk")).has(sig)
}
