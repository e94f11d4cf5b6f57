package capture

import (
	"retry/internal/pattern"
	"retry/internal/stream"
)

// Watch says what must be done with a command's output. The zero Watch leaves it alone.
type Watch struct {
	Both       bool // read all of stdout and stderr
	Patterns   []*pattern.Pattern
	Live       Live
	MaxOutput  int64 // zero for no limit
	KeepStdout int   // how many of stdout's last bytes to keep separately from stderr's
	HoldStdout bool
	HoldStderr bool
	MaxSpool   int64 // for each held stream; zero for no limit
	Pty        PtyMode
	ToStderr   bool // stdout goes to stderr, and nothing is held
	Drop       bool // with ToStderr and Both: the output is kept only in Result.Tail
}

// Output is where the attempts of all jobs write. Several captures may run at once, but only one goroutine may
// call the methods of an Output and of its captures, except where a method says otherwise.
type Output struct {
	Stdout, Stderr *stream.Sink
	Relay          stream.Relay // must be set before the first capture finishes

	spareBuffer []byte   // of the last capture, for the next
	daemons     *daemons // nil until a command leaves one
	ptys        ptySet
}

// Detach is called as retry exits. It starts relays for the pipes that daemons still write to,
// so that no daemon dies of a closed pipe. It reports whether any output will be lost.
func (o *Output) Detach() (lost bool) {
	return o.daemons != nil && o.daemons.detach(o.Relay)
}

// FollowSize gives each pseudo-terminal the size of its destination, and reports whether any size has changed.
// Any goroutine may call it.
func (o *Output) FollowSize() (changed bool) { return o.ptys.followSize() }

func (o *Output) takeBuffer() []byte {
	buffer := o.spareBuffer
	o.spareBuffer = nil
	if buffer == nil {
		buffer = make([]byte, stream.BulkSize)
	}
	return buffer
}

// release takes back the pump of a capture that has finished. Its open pipes belong to daemons.
func (o *Output) release(p *pump) {
	o.spareBuffer = p.buffer
	if len(p.pipes) == 0 {
		p.waker.Close()
		return
	}
	for _, pipe := range p.pipes {
		if pipe.held != nil {
			pipe.held = nil
			pipe.isStdout = false
			pipe.forwardTo(o.Stderr)
		}
	}
	if o.daemons == nil {
		o.daemons = newDaemons(&o.ptys)
	}
	o.daemons.adopt(p, o.Relay)
}
