//go:build unix && (!linux || portable)

package process

import "syscall"

// groupSignalWitness is always absent, because macOS does not show another process's pending signals.
type groupSignalWitness struct{}

func (groupSignalWitness) present() bool                         { return false }
func (groupSignalWitness) start(*Supervisor)                     {}
func (groupSignalWitness) seen() signalSet                       { return 0 }
func (groupSignalWitness) take(*Supervisor, syscall.Signal) bool { return false }
func (groupSignalWitness) stop() *child                          { return nil }

// handles is only called for a signal that the witness has seen.
func handles(int, syscall.Signal) bool { return true }
