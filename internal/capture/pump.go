package capture

import (
	"os"
	"slices"
	"time"

	"retry/internal/stream"
)

// maxPtyBacklog is more than a pseudo-terminal can hold. Unlike a pipe, it does not report how much it holds.
const maxPtyBacklog = 256 << 10

// pump reads from several pipes on one goroutine, and closes each when it ends.
// While that goroutine runs, others may only wake the waker.
type pump struct {
	pipes  []*outputPipe // those that are still open
	ptys   *ptySet
	waker  *stream.Waker
	buffer []byte

	// handle takes a piece of output and reports whether its pipe stays open.
	handle func(from *outputPipe, data []byte) (open bool)
}

// run moves output until every pipe has closed, the waker is woken, or the deadline is reached.
// A zero deadline means no limit.
func (p *pump) run(deadline time.Time) {
	for len(p.pipes) > 0 && (deadline.IsZero() || time.Now().Before(deadline)) {
		if woken := p.step(deadline); woken {
			return
		}
	}
}

// step waits once, and reads once from each pipe that is ready.
func (p *pump) step(deadline time.Time) (woken bool) {
	var files []*os.File
	var stdout *os.File
	for _, pipe := range p.pipes {
		files = append(files, pipe.readEnd)
		if pipe.followsStdout() {
			stdout = pipe.sink.File
		}
	}
	ready, readerLeft, woken := p.waker.Await(files, stdout, deadline)
	for _, pipe := range p.fullestFirst() {
		switch {
		case slices.Contains(ready, pipe.readEnd):
			p.move(pipe, p.buffer)
		case readerLeft && pipe.followsStdout():
			p.close(pipe) // a command such as "tail -f" notices this without writing
		}
	}
	return woken
}

// drain moves what is in the pipes now, however long our own reader takes. It does not wait for more.
func (p *pump) drain() {
	for _, pipe := range p.fullestFirst() {
		if pipe.isPty {
			p.drainPty(pipe)
			continue
		}
		for left, open := stream.Backlog(pipe.readEnd), true; left > 0 && open; {
			var n int
			n, open = p.move(pipe, p.buffer[:min(left, len(p.buffer))])
			left -= n
		}
	}
}

func (p *pump) drainPty(pty *outputPipe) {
	for left := maxPtyBacklog; left > 0 && hasOutput(pty.readEnd); {
		n, open := p.move(pty, p.buffer)
		if !open {
			return
		}
		left -= n
	}
}

// fullestFirst returns a copy of the list of pipes. Of two pipes, the one that holds more comes first. Otherwise
// a final error on stderr could be pushed out of the tail by a large amount that was written to stdout before it.
func (p *pump) fullestFirst() []*outputPipe {
	pipes := slices.Clone(p.pipes)
	if len(pipes) == 2 && stream.Backlog(pipes[0].readEnd) < stream.Backlog(pipes[1].readEnd) {
		slices.Reverse(pipes)
	}
	return pipes
}

func (p *pump) move(pipe *outputPipe, buffer []byte) (n int, open bool) {
	n, err := pipe.read(buffer)
	if err != nil || !p.handle(pipe, buffer[:n]) {
		p.close(pipe)
		return n, false
	}
	return n, true
}

func (p *pump) close(pipe *outputPipe) {
	p.ptys.remove(pipe.readEnd)
	pipe.close()
	p.pipes = slices.DeleteFunc(p.pipes, func(other *outputPipe) bool { return other == pipe })
}

func (p *pump) closeAll() {
	for len(p.pipes) > 0 {
		p.close(p.pipes[0])
	}
}
