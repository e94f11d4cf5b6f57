// Package eventlog writes retry's own lines: one for each attempt, warnings, hook results and the countdown.
package eventlog

import (
	"cmp"
	"fmt"
	"os"
	"time"

	"github.com/mattn/go-isatty"
	"github.com/rs/zerolog"

	"retry/internal/display"
	"retry/internal/process"
	"retry/internal/stream"
)

// Format is how a line is written.
type Format int

// The formats of --log-format.
const (
	Auto Format = iota // Text on a terminal, else JSON
	JSON
	Text
	GitHub
)

// Options says where and how to log.
type Options struct {
	Format Format
	File   string        // empty for stderr
	Level  zerolog.Level // the lowest level that is logged
	Quiet  bool
	Args   bool // log the command's arguments
}

// Log writes lines. It is for one goroutine at a time, and a failed write never stops its caller.
type Log struct {
	stderr     *stream.Sink
	file       *os.File
	fileSink   *stream.Sink // not nil if the file is also stdout or stderr
	level      zerolog.Level
	fileFailed bool
	format     Format
	quiet      bool
	args       bool
	terminal   bool // the lines go to a terminal, and TERM is not "dumb"
}

// Open prepares a log, and fails if its file cannot be written.
func Open(options Options, stdout, stderr *stream.Sink) (*Log, error) {
	l := &Log{stderr: stderr, format: options.Format, level: options.Level, quiet: options.Quiet, args: options.Args}
	destination := stderr.File
	if options.File != "" {
		var err error
		if l.file, err = openFile(options.File, options.Args); err != nil {
			return nil, fmt.Errorf("--log-file %q: cannot write to it: %w", options.File, display.Cause(err))
		}
		destination = l.file
		l.fileSink = cmp.Or(stderr.Twin(l.file), stdout.Twin(l.file))
	}
	onTerminal := isatty.IsTerminal(destination.Fd()) || isatty.IsCygwinTerminal(destination.Fd())
	l.terminal = onTerminal && os.Getenv("TERM") != "dumb"
	if l.format == Auto {
		l.format = JSON
		if onTerminal {
			l.format = Text
		}
	}
	return l, nil
}

// line is one log line before it is formatted.
type line struct {
	level   zerolog.Level
	event   string
	message string
	subject Subject              // zero outside a job
	fields  func(*zerolog.Event) // the rest of the JSON form; may be nil
	routine bool                 // left out by --quiet
}

func (l *Log) write(entry line) {
	if entry.level < l.level || l.file == nil && l.quiet && entry.routine {
		return
	}
	if l.file != nil {
		l.followRotation()
	}
	text := l.render(entry, time.Now())
	var err error
	switch {
	case l.file == nil:
		_ = writeLine(l.stderr, text, l.format) // there is nowhere left to report it
	case l.fileSink != nil:
		err = writeLine(l.fileSink, text, l.format)
	default: // one write to a file opened for appending is never mixed with another process's
		_, err = l.file.Write(text)
	}
	if err != nil && !l.fileFailed {
		l.fileFailed = true
		l.plain(fmt.Sprintf("warning: cannot write to the log file %q: %v", l.file.Name(), display.Cause(err)))
	}
}

// plain writes to stderr, regardless of the options.
func (l *Log) plain(message string) {
	_ = writeLine(l.stderr, []byte("retry: "+display.Line(message)+"\n"), Text) // there is nowhere left to report it
}

// writeLine first ends an unfinished line. GitHub ignores an annotation in the middle of a line,
// so in that format it adds a line end even if the column is unknown.
func writeLine(to *stream.Sink, text []byte, format Format) error {
	if column := to.Column(); column == stream.MidLine || column == stream.UnknownColumn && format == GitHub {
		text = append([]byte{'\n'}, text...)
	}
	_, err := to.Write(text)
	return err
}

func (l *Log) colourful() bool {
	return l.terminal && os.Getenv("NO_COLOR") == "" && showsColour(l.stderr.File)
}

func (l *Log) inForeground() bool { return !process.InBackground(l.stderr.File) }
