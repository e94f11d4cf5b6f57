// Package capture watches, holds and forwards a command's output, through a pipe or a pseudo-terminal.
package capture

import (
	"fmt"
	"io"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/mattn/go-isatty"

	"retry/internal/pattern"
	"retry/internal/stream"
)

const (
	// TailSize is how much of the end of an attempt's output is kept.
	TailSize = 64 << 10
	// lateOutputWait is how long a pipe may stay open after the command has exited, as it does with "> >(tee log)".
	// A process that holds it longer is treated as a daemon.
	lateOutputWait = 100 * time.Millisecond
)

// Capture is the output of one attempt. A stream that no flag needs is not touched.
// Call Start once the command has started or failed to, and Finish once it has ended.
type Capture struct {
	Stdout, Stderr *os.File // for the command

	output    *Output
	watch     Watch
	log       io.Writer
	pipes     []*outputPipe // all of them, also those that the pump has closed
	pump      pump
	live      liveSearch
	breakPipe func()

	started    time.Time
	lastOutput atomic.Int64 // time since started, or busy
	overflow   chan struct{}
	done       chan struct{}

	total      int64
	tail       *stream.Tail
	lateTail   *stream.Tail
	stdoutTail *stream.Tail
	result     Result
}

// busy in Capture.lastOutput means that output is being forwarded.
const busy = -1

// Result is what an attempt printed. What came after Seal is only in LateTail and in the held output.
type Result struct {
	Watched   bool
	Tail      []byte // the last 64 KiB
	LateTail  []byte
	Stdout    []byte // the last Watch.KeepStdout bytes of stdout
	StdoutCut bool
	Found     []bool // for each of Watch.Patterns

	HeldStdout, HeldStderr *Held

	TooLong    bool  // it exceeded Watch.MaxOutput, and the rest was dropped
	Unchecked  bool  // that rest began before Seal, and before any match of Live.Failure
	HoldErr    error // held output could not be kept
	StdoutErr  error // stdout could not be written, and its pipe was closed
	StderrErr  error // stderr could not be written
	ReaderLeft bool  // some of stdout had no reader
	PtyErr     error // why a pipe was used instead of a pseudo-terminal
}

// Capture prepares for one attempt. If log is not nil it gets a copy of what is watched.
func (o *Output) Capture(watch Watch, log io.Writer) (*Capture, error) {
	c := &Capture{
		Stdout: o.Stdout.File, Stderr: o.Stderr.File, output: o, watch: watch, log: log,
		tail: stream.NewTail(TailSize), lateTail: stream.NewTail(TailSize), stdoutTail: stream.NewTail(watch.KeepStdout),
		result: Result{Found: make([]bool, len(watch.Patterns))},
	}
	c.pump = pump{ptys: &o.ptys, handle: c.take}
	err := c.openPipes()
	c.pipes = slices.Clone(c.pump.pipes)
	c.result.Watched = len(c.pipes) > 0
	c.live.capture = c
	if watch.Live.IsSet() {
		c.live.graceOver = make(chan struct{})
	}
	if err == nil && c.result.Watched {
		c.pump.waker, err = stream.NewWaker()
	}
	if err != nil {
		c.pump.closeAll()
		return nil, fmt.Errorf("cannot watch the command's output: %w", err)
	}
	return c, nil
}

func (c *Capture) openPipes() (err error) {
	o, watch := c.output, c.watch
	if watch.ToStderr {
		if watch.Both {
			c.Stderr, err = c.openPipe(&outputPipe{}, o.Stderr, watch.Pty)
		}
		c.Stdout = c.Stderr
		return err
	}
	stdoutPty, stderrPty := watch.Pty, watch.Pty
	separateStdout := watch.HoldStdout || watch.KeepStdout > 0
	if separateStdout {
		stdoutPty = PtyNever
	}
	if watch.HoldStdout {
		c.result.HeldStdout = &Held{stream.NewSpool(watch.MaxSpool)}
	}
	if watch.HoldStderr {
		c.result.HeldStderr = &Held{stream.NewSpool(watch.MaxSpool)}
		stderrPty = PtyNever
	}
	if watch.Both || separateStdout {
		c.Stdout, err = c.openPipe(&outputPipe{isStdout: true, held: c.result.HeldStdout}, o.Stdout, stdoutPty)
		if err != nil {
			return err
		}
	}
	switch {
	case watch.Both && !separateStdout && !watch.HoldStderr && o.Stdout.SameDestination(o.Stderr):
		c.Stderr = c.Stdout // one pipe keeps their order
	case watch.Both || watch.HoldStderr:
		c.Stderr, err = c.openPipe(&outputPipe{held: c.result.HeldStderr}, o.Stderr, stderrPty)
	}
	return err
}

func (c *Capture) openPipe(pipe *outputPipe, sink *stream.Sink, mode PtyMode) (writeEnd *os.File, err error) {
	pipe.forwardTo(sink)
	if c.watch.Drop {
		pipe.writer = io.Discard
	}
	pipe.mayWait = c.watch.Live.IsSet() && (sink.IsPipe() || isatty.IsTerminal(sink.File.Fd()))
	if mode.appliesTo(sink) {
		pipe.readEnd, pipe.writeEnd, c.result.PtyErr = newPty(sink.File)
		pipe.isPty = c.result.PtyErr == nil
	}
	if pipe.isPty {
		pipe.likeTerminal = isatty.IsTerminal(sink.File.Fd())
		c.output.ptys.add(pipe.readEnd, sink.File)
	} else {
		if pipe.readEnd, pipe.writeEnd, err = stream.Pipe(); err != nil {
			return nil, err
		}
		stream.ShareWithOtherUsers(pipe.writeEnd, 0o666)
	}
	if len(c.watch.Patterns) > 0 {
		pipe.scanner = pattern.NewScanner(c.watch.Patterns)
	}
	c.pump.pipes = append(c.pump.pipes, pipe)
	return pipe.writeEnd, nil
}

// Start begins to forward output. A pseudo-terminal does not send SIGPIPE as a pipe does, so breakPipe is called
// instead, on another goroutine, when the command's output has lost its reader.
func (c *Capture) Start(breakPipe func()) {
	if !c.result.Watched {
		return
	}
	c.breakPipe = breakPipe
	for _, pipe := range c.pump.pipes {
		if !pipe.isPty { // macOS drops unread output when the last holder of a pseudo-terminal closes it
			pipe.writeEnd.Close()
		}
	}
	c.pump.buffer = c.output.takeBuffer()
	c.started = time.Now()
	c.overflow = make(chan struct{}, 1)
	c.done = make(chan struct{})
	go c.run()
}

// HasPty reports whether any of the output goes through a pseudo-terminal. It is for use before Start.
func (c *Capture) HasPty() bool {
	return slices.ContainsFunc(c.pump.pipes, func(pipe *outputPipe) bool { return pipe.isPty })
}

// Overflow receives when the command has printed more than may be forwarded or held. Any goroutine may call it.
func (c *Capture) Overflow() <-chan struct{} { return c.overflow }

// Silence is how long the command has printed nothing. Time spent waiting for our own reader does not count.
// Any goroutine may call it.
func (c *Capture) Silence() time.Duration {
	last := c.lastOutput.Load()
	if last == busy {
		return 0
	}
	return time.Since(c.started) - time.Duration(last)
}

// Finish waits until all that the command wrote has been forwarded. It does not wait for a daemon that shares the pipes.
func (c *Capture) Finish() Result {
	if c.result.Watched {
		c.pump.waker.Wake()
		<-c.done
		c.conclude()
		if c.watch.Drop { // nothing needs to read on for a daemon
			c.pump.closeAll()
		}
		c.output.release(&c.pump)
	}
	for _, sink := range []*stream.Sink{c.output.Stdout, c.output.Stderr} {
		if sink.File == c.Stdout || sink.File == c.Stderr {
			sink.NoteOtherWriter()
		}
	}
	return c.result
}

// run moves output until the command has ended, and then for lateOutputWait at most.
func (c *Capture) run() {
	defer close(c.done)
	c.pump.run(time.Time{})
	c.pump.drain()
	for _, pipe := range c.pump.pipes {
		pipe.writeEnd.Close()
	}
	c.pump.run(time.Now().Add(lateOutputWait))
}

// take handles a piece of the attempt's output, and reports whether its pipe stays open.
func (c *Capture) take(pipe *outputPipe, data []byte) bool {
	c.lastOutput.Store(busy)
	defer func() { c.lastOutput.Store(int64(time.Since(c.started))) }()

	room := c.watch.MaxOutput - c.total
	tooLong := c.watch.MaxOutput > 0 && int64(len(data)) > room
	if tooLong {
		data, c.result.TooLong = data[:room], true
		c.result.Unchecked = c.result.Unchecked || pipe.judged > len(data)
	}
	c.total += int64(len(data))
	judged := data[:min(len(data), pipe.judged)]
	c.tail.Add(judged)
	c.lateTail.Add(data[len(judged):])
	if pipe.isStdout {
		c.stdoutTail.Add(judged)
	}
	if pipe.scanner != nil {
		c.live.scan(pipe, judged)
	}
	if tooLong { // only now, so that a match within the limit comes first
		c.signalOverflow()
	}
	if c.log != nil {
		_, _ = c.log.Write(data) // the log's owner reports its errors
	}
	return c.deliver(pipe, data)
}

func (c *Capture) deliver(pipe *outputPipe, data []byte) (open bool) {
	if pipe.held != nil {
		if err := pipe.held.spool.Add(data); err != nil {
			c.result.HoldErr = err
			c.signalOverflow()
		}
		return true
	}
	if pipe.mayWait {
		defer c.live.pauseClock()()
	}
	_, err := pipe.writer.Write(data)
	switch {
	case err == nil:
	case !pipe.isStdout:
		c.result.StderrErr = err
	case stream.IsBrokenPipe(err):
		c.result.ReaderLeft = true
	default:
		c.result.StdoutErr = err
	}
	if err == nil || !pipe.isStdout { // the command keeps running when only stderr is broken
		return true
	}
	// Closing the pipe makes the command's next write fail, as it would have without retry.
	if pipe.isPty {
		c.breakPipe()
	}
	return false
}

func (c *Capture) signalOverflow() {
	select {
	case c.overflow <- struct{}{}:
	default:
	}
}

// conclude completes the result with what was found in the pipes.
func (c *Capture) conclude() {
	if failed := c.live.stop(); failed {
		c.result.Unchecked = false
	}
	c.result.LateTail = c.lateTail.Bytes()
	c.result.Tail = c.tail.Bytes()
	c.result.Stdout = c.stdoutTail.Bytes()
	c.result.StdoutCut = c.stdoutTail.Truncated()
	for _, pipe := range c.pipes {
		if pipe.scanner == nil {
			continue
		}
		pipe.scanner.Add(pipe.cleaner.Flush())
		for i, found := range pipe.scanner.Finish() {
			c.result.Found[i] = c.result.Found[i] || found
		}
		pipe.scanner = nil
	}
}
