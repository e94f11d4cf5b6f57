//go:build unix

package stream

import "golang.org/x/sys/unix"

// NoteBlocking returns a function that makes descriptors 0 to 2 blocking again, if they are blocking now.
// The mode is shared with every process that has the same open file. ssh and node change it, and cannot
// undo that when they are killed.
func NoteBlocking() (restore func()) {
	var wasBlocking [3]bool
	for fd := range wasBlocking {
		flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0)
		wasBlocking[fd] = err == nil && flags&unix.O_NONBLOCK == 0
	}
	return func() {
		for fd, blocking := range wasBlocking {
			if blocking {
				_ = unix.SetNonblock(fd, false) // it cannot fail on an open descriptor
			}
		}
	}
}
