//go:build unix

package replay

import (
	"os"

	"golang.org/x/sys/unix"

	"retry/internal/stream"
)

// pipeUse is what has been done to a pipe while it was watched. A read may have returned no data.
type pipeUse struct {
	read, written bool
	known         bool // if not, more may have been done
}

// watchTimes compares a pipe's access and modification times. macOS and FreeBSD update them for a pipe that has no name.
func watchTimes(pipe *os.File) (end func() pipeUse) {
	var before, after unix.Stat_t
	beforeErr := unix.Fstat(int(pipe.Fd()), &before)
	return func() pipeUse {
		if beforeErr != nil || unix.Fstat(int(pipe.Fd()), &after) != nil {
			return pipeUse{}
		}
		unnamed := after.Dev == 0 || after.Nlink == 0 // as macOS and FreeBSD show it
		return pipeUse{read: after.Atim != before.Atim, written: after.Mtim != before.Mtim, known: unnamed}
	}
}

// tookData reports whether a reader has taken data from a pipe.
// Most is the largest number of bytes that was seen in the pipe, and left is the number that it holds now.
func (use pipeUse) tookData(most, left int) bool {
	return left < most || use.read && (use.written || left > 0)
}

func writerGone(pipe *os.File) bool {
	fds := []unix.PollFd{stream.PollFor(pipe, unix.POLLIN)}
	stream.Poll(fds, 0)
	return fds[0].Revents&unix.POLLHUP != 0
}

// observing gives a run the caller's pipe itself, and looks for signs that the run has read from it.
func (in *Input) observing() (stdin *os.File, done func(), err error) {
	stop, err := stream.NewWaker()
	if err != nil {
		return nil, nil, err
	}
	endWatch := watchUse(in.source)
	wasOpen, held := !writerGone(in.source), stream.Backlog(in.source)
	arrived := make(chan int)
	go func() { // input that comes while the command is starting up
		stream.Poll([]unix.PollFd{stop.PollFd(), stream.PollFor(in.source, unix.POLLIN)}, stream.Forever)
		arrived <- stream.Backlog(in.source)
	}()
	return in.source, func() {
		stop.Wake()
		most := max(held, <-arrived)
		stop.Close()
		use, left := endWatch(), stream.Backlog(in.source)
		if use.tookData(most, left) {
			in.lostErr = in.observedErr
		}
		in.mayLoseInput = !use.known && wasOpen && writerGone(in.source) && left == 0
	}, nil
}
