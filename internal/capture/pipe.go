package capture

import (
	"io"
	"os"
	"sync"

	"retry/internal/pattern"
	"retry/internal/stream"
	"retry/internal/termtext"
)

// outputPipe is one pipe or pseudo-terminal that a command writes to.
type outputPipe struct {
	readEnd, writeEnd *os.File
	isPty             bool
	likeTerminal      bool // it is a pseudo-terminal that has the modes of a real one
	grown             bool

	isStdout bool
	mayWait  bool // for the reader of sink, which is a pipe or a terminal; set only with Watch.Live
	sink     *stream.Sink
	writer   io.Writer // writes to sink

	held    *Held // if not nil, output goes here and not to sink
	cleaner termtext.Cleaner
	scanner *pattern.Scanner

	mu        sync.Mutex // makes a read and a seal happen one after the other
	sealed    bool
	allowance int // once it is sealed: how many more bytes were written before that
	judged    int // how many bytes of the last read were
}

// forwardTo sets where the output goes.
func (p *outputPipe) forwardTo(sink *stream.Sink) {
	p.sink = sink
	p.writer = sink
	if addsCR(sink.File) {
		p.writer = &terminalWriter{terminal: sink}
	}
}

// seal notes how much has been written so far. A pseudo-terminal shows only whether it holds anything,
// and then it is safer to judge too much than too little.
func (p *outputPipe) seal() {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.sealed:
	case !p.isPty:
		p.allowance = stream.Backlog(p.readEnd)
	case hasOutput(p.readEnd):
		p.allowance = maxPtyBacklog
	}
	p.sealed = true
}

func (p *outputPipe) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.sealed = true
	p.readEnd.Close()
	p.writeEnd.Close() // it may be closed already, which does no harm
}

// read returns the next piece of output. It must not be called unless some is ready.
func (p *outputPipe) read(buffer []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	n, err := p.readAsWritten(buffer)
	p.judged = n
	if p.sealed {
		p.judged = min(n, p.allowance)
		p.allowance -= p.judged
	}
	return n, err
}

func (p *outputPipe) readAsWritten(buffer []byte) (int, error) {
	if p.likeTerminal && addsCR(p.readEnd) {
		return readWithoutAddedCRs(p.readEnd, buffer)
	}
	n, err := p.readEnd.Read(buffer)
	if n >= busyRead && !p.grown {
		// Large pipes count against a limit for each user, so only a busy stream gets one.
		stream.GrowPipe(p.readEnd)
		p.grown = true
	}
	return n, err
}

// busyRead is the size of a read that shows that a larger pipe would be faster.
const busyRead = 32 << 10

// followsStdout reports whether the pipe should be closed when retry's stdout loses its reader.
func (p *outputPipe) followsStdout() bool { return p.isStdout && p.held == nil && !p.isPty }

// relayTo starts a relay that reads the pipe from now on.
func (p *outputPipe) relayTo(destination *os.File, relay stream.Relay) error {
	if p.likeTerminal {
		_ = leaveOutputUnchanged(p.readEnd) // a relay does not remove the added CRs; if they stay, they are not visible
	}
	return relay(destination, p.readEnd)
}
