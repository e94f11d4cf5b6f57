package eventlog

import (
	"bytes"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"retry/internal/display"
)

func timestamp(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000Z") }

func (l *Log) render(entry line, now time.Time) []byte {
	if l.format == JSON {
		return l.renderJSON(entry, now)
	}
	text := entry.message
	if entry.event == warningEvent {
		text = "warning: " + text
	}
	if entry.subject.Name != "" {
		text = entry.subject.Name + ": " + text
	}
	if l.args && len(entry.subject.Argv) > 0 {
		text += " [" + QuoteArgs(entry.subject.Argv) + "]"
	}
	text = display.Line(text)

	prefix := "retry:"
	switch {
	case l.format == GitHub:
		// display.Line has already escaped line ends, so only % is left to escape.
		prefix = "::" + annotationOf(entry.level) + " title=retry::"
		return []byte(prefix + strings.ReplaceAll(text, "%", "%25") + "\n")
	case l.colourful():
		prefix = "\x1b[" + colourOf(entry.level) + "m" + prefix + "\x1b[0m"
	case l.file != nil:
		prefix = timestamp(now) + " " + prefix
	}
	return []byte(prefix + " " + text + "\n")
}

func (l *Log) renderJSON(entry line, now time.Time) []byte {
	var out bytes.Buffer
	logger := zerolog.New(&out)
	e := logger.WithLevel(entry.level).Str("time", timestamp(now)).Str("event", entry.event)
	if entry.subject.ID != "" {
		e.Str("job_id", entry.subject.ID).Str("name", entry.subject.Name)
	}
	if entry.fields != nil {
		entry.fields(e)
	}
	if l.args && len(entry.subject.Argv) > 0 {
		e.Strs("args", entry.subject.Argv)
	}
	e.Msg(entry.message)
	return out.Bytes()
}

func annotationOf(level zerolog.Level) string {
	switch level {
	case zerolog.ErrorLevel:
		return "error"
	case zerolog.WarnLevel:
		return "warning"
	}
	return "notice"
}

func colourOf(level zerolog.Level) string {
	const red, green, yellow = "31", "32", "33"
	switch level {
	case zerolog.ErrorLevel:
		return red
	case zerolog.WarnLevel:
		return yellow
	}
	return green
}

// QuoteArgs writes a command as it would be typed in a POSIX shell.
func QuoteArgs(argv []string) string {
	const harmless = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:@%"
	words := make([]string, len(argv))
	for i, arg := range argv {
		words[i] = arg
		if arg == "" || strings.Trim(arg, harmless) != "" {
			words[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
