// Package stream has what input replay and output capture share: retry's own stdout and stderr, spools, pipes and polling.
package stream

import (
	"bytes"
	"io"
	"os"
	"sync"

	"github.com/mattn/go-isatty"
)

// Sink is retry's own stdout or stderr. A write to a closed pipe returns an error, where
// a write to os.Stdout or os.Stderr would kill retry and abandon the command.
type Sink struct {
	File *os.File
	last *lastWritten // shared by sinks with one destination
}

// NewSinks wraps stdout and stderr.
func NewSinks(stdout, stderr *os.File) (out, errs *Sink) {
	out = &Sink{File: stdout, last: newLastWritten()}
	errs = out.Twin(stderr)
	if errs == nil {
		errs = &Sink{File: stderr, last: newLastWritten()}
	}
	return out, errs
}

// Twin wraps a file that has the same destination as s. For any other it returns nil.
func (s *Sink) Twin(file *os.File) *Sink {
	if !sameFile(s.File, file) {
		return nil
	}
	return &Sink{File: file, last: s.last}
}

// SameDestination reports whether both sinks write to one file, pipe or terminal.
func (s *Sink) SameDestination(other *Sink) bool { return s.last == other.last }

// Write writes all of data, however slow the reader is.
func (s *Sink) Write(data []byte) (int, error) {
	n, err := writeAll(s.File, data)
	s.last.add(data[:n])
	return n, err
}

// IsPipe reports whether the Sink is a pipe or a socket.
func (s *Sink) IsPipe() bool {
	info, err := s.File.Stat()
	return err != nil || info.Mode()&(os.ModeNamedPipe|os.ModeSocket) != 0
}

// Offset returns how far the Sink has been written, if it is a regular file that is not in append mode. Otherwise it is 0.
func (s *Sink) Offset() int64 {
	info, err := s.File.Stat()
	if err != nil || !info.Mode().IsRegular() || appends(s.File) {
		return 0
	}
	offset, _ := s.File.Seek(0, io.SeekCurrent) // 0 on error
	return offset
}

// Column is where in a line the next write to a Sink lands.
type Column int

// The columns.
const (
	UnknownColumn Column = iota
	LineStart
	MidLine
)

// lastWrittenSize has room for a line end and the escape sequences that commonly follow one.
const lastWrittenSize = 128

// lastWritten is the end of what has gone through a Sink since anyone else wrote there.
type lastWritten struct {
	mu   sync.Mutex
	tail Tail
}

func newLastWritten() *lastWritten { return &lastWritten{tail: Tail{limit: lastWrittenSize}} }

func (l *lastWritten) add(data []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.tail.Add(data)
}

// NoteOtherWriter records that a command has written to the Sink's file directly, so the column is no longer known.
// A line that was unfinished is still treated as unfinished.
func (s *Sink) NoteOtherWriter() {
	s.last.mu.Lock()
	defer s.last.mu.Unlock()
	if s.columnAfter(s.last.tail.Bytes()) == LineStart {
		s.last.tail = Tail{limit: lastWrittenSize}
	}
}

// Column returns where the next write lands. For a file it reads the last byte.
// For any other destination it knows only what was written through the Sink.
func (s *Sink) Column() Column {
	if column := s.columnInFile(); column != UnknownColumn {
		return column
	}
	s.last.mu.Lock()
	defer s.last.mu.Unlock()
	return s.columnAfter(s.last.tail.Bytes())
}

func (s *Sink) columnInFile() Column {
	info, err := s.File.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return UnknownColumn
	}
	position, err := s.File.Seek(0, io.SeekCurrent)
	if err != nil || appends(s.File) {
		position = info.Size()
	}
	if position == 0 {
		return LineStart
	}
	reader, err := reopenToRead(s.File)
	if err != nil {
		return UnknownColumn
	}
	defer reader.Close()
	last := make([]byte, 1)
	n, _ := reader.ReadAt(last, position-1)
	return s.columnAfter(last[:n])
}

func (s *Sink) columnAfter(text []byte) Column {
	switch {
	case len(text) == 0:
		return UnknownColumn
	case text[len(text)-1] == '\n':
		return LineStart
	case isatty.IsTerminal(s.File.Fd()):
		return cursorAfter(text)
	}
	return MidLine
}

// cursorAfter skips the escape sequences with which programs erase a spinner or restore the colours.
func cursorAfter(text []byte) Column {
	for {
		at := bytes.LastIndex(text, []byte("\x1b["))
		if at < 0 {
			break
		}
		sequence := text[at+2:]
		if len(bytes.TrimLeft(sequence, "0123456789;?")) != 1 {
			break
		}
		if string(bytes.TrimLeft(sequence, "01")) == "G" && len(sequence) <= len("1G") { // to the first column
			return LineStart
		}
		text = text[:at]
	}
	switch {
	case len(text) == 0:
		return UnknownColumn
	case text[len(text)-1] == '\n', text[len(text)-1] == '\r':
		return LineStart
	}
	return MidLine
}
