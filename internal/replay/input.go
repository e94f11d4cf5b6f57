// Package replay gives each attempt of a job the same input: stdin, and the inherited pipes that its arguments name.
package replay

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"retry/internal/stream"
)

// Mode says what a command gets as stdin.
type Mode int

// The modes of --stdin.
const (
	ModeAuto Mode = iota
	ModeReplay
	ModeInherit
	ModeNone
)

var (
	errCannotPeek  = errors.New("the command has read from the pipe, and this system cannot record that; use --stdin replay")
	errOtherReader = errors.New("another process is reading it too")
)

// feed gives one run of the command its stdin. The caller calls done when that run has ended.
type feed func() (stdin *os.File, done func(), err error)

// Input gives every attempt of a job the same stdin. Its methods are for use between runs.
type Input struct {
	source       *os.File
	feed         feed
	file         *fileInput // nil unless the source has a position
	mayLoseInput bool

	observedErr error // what to report if a run has read from a pipe that is only observed

	// While a run is being fed, these belong to its feeder.
	recording *stream.Spool
	consumed  int64  // from the source; more than is recorded if the recording has failed
	lastRead  []byte // the end of what was consumed; it is in the feeder's buffer
	ended     bool
	readErr   error
	lostErr   error // why data that a run has read was not recorded
}

// NewInput decides how source is given to each attempt. A maxSpool of zero is no limit.
func NewInput(source *os.File, mode Mode, maxSpool int64) *Input {
	in := &Input{source: source, recording: stream.NewSpool(maxSpool), observedErr: errCannotPeek}
	in.feed = in.inherit
	if mode == ModeNone {
		in.feed = Empty
	}
	if mode == ModeNone || mode == ModeInherit {
		return in
	}
	info, err := source.Stat()
	if err != nil {
		return in
	}
	switch kind := info.Mode(); {
	case kind.IsRegular(), kind.Type() == os.ModeDevice: // a disk is the device that is not a character device
		if start, err := source.Seek(0, io.SeekCurrent); err == nil {
			in.file = &fileInput{Input: in, start: start, end: start}
			in.feed = in.file.open
		}
	case kind&(os.ModeNamedPipe|os.ModeSocket) != 0:
		in.feed = in.peeking(kind&os.ModeSocket != 0)
		if in.feed == nil && mode == ModeAuto {
			in.feed = in.observing
		} else if in.feed == nil {
			in.feed = in.readingAhead()
		}
	case mode == ModeReplay && !kind.IsDir():
		in.feed = in.readingAhead()
	}
	return in
}

// Open returns the stdin for one run. Call done when the run has ended.
func (in *Input) Open() (stdin *os.File, done func(), err error) {
	if stdin, done, err = in.feed(); err != nil {
		err = fmt.Errorf("cannot prepare stdin: %w", err)
	}
	return stdin, done, err
}

// MayLoseInput reports whether the last run may have read from a pipe that is not recorded, without retry seeing it.
func (in *Input) MayLoseInput() bool { return in.mayLoseInput }

// Close drops the recording, and advances the caller's position in a file by what the last run read.
func (in *Input) Close() {
	in.recording.Reset()
	if in.file != nil {
		in.file.advanceCaller()
	}
}

// Incomplete returns why another run would not get what the last one got, or nil if it would.
func (in *Input) Incomplete() error {
	if in.readErr != nil {
		return fmt.Errorf("it could not be read: %w", in.readErr)
	}
	return cmp.Or(in.lostErr, in.recording.Err())
}

// Empty returns the null device as the stdin for one run.
func Empty() (stdin *os.File, done func(), err error) {
	null, err := os.Open(os.DevNull)
	return null, func() { null.Close() }, err
}

func (in *Input) inherit() (*os.File, func(), error) { return in.source, func() {}, nil }

// record notes the result of one read from the source.
func (in *Input) record(data []byte, err error) {
	_ = in.recording.Add(data) // the running attempt gets the data anyway, and Incomplete reports the error
	if len(data) > 0 {
		in.consumed += int64(len(data))
		in.lastRead = data
	}
	in.ended = err != nil
	if in.ended && !errors.Is(err, io.EOF) {
		in.readErr = err
	}
}

// replay gives the recording to write, piece by piece, and reports whether it took all.
func (in *Input) replay(buffer func() []byte, write func([]byte) bool) bool {
	for recorded := in.recording.Reader(); ; {
		piece := buffer()
		n, err := recorded.Read(piece)
		if !write(piece[:n]) {
			return false
		}
		if err == io.EOF {
			return true
		}
		if err != nil {
			in.readErr = err
			return false
		}
	}
}
