package catalogue

import (
	"bytes"
	"slices"
	"strings"
	"sync"
	"unicode"

	"retry/internal/termtext"
)

// maxLines bounds the work on output of very short lines.
const maxLines = 2000

// A line is one line of output, or one state of a line that was drawn over, in lower case with single spaces.
type line struct {
	text       []byte
	progress   bool // a state of a spinner or bar, which says nothing of how far back an error lies
	afterTrace bool // a shell has traced the start of a command just before it
}

// unquote undoes the escaping of nested JSON, and drops the boxes drawn around messages.
var unquote = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer(`\\\"`, `"`, `\"`, `"`, `\'`, `'`, "│", " ", "╷", " ", "╵", " ", "’", "'", "‘", "'")
})

func unquoted(output []byte) []byte {
	const firstByteOfSigns = 0xe2 // in UTF-8, of the boxes and the curly quotes
	if bytes.IndexByte(output, '\\') < 0 && bytes.IndexByte(output, firstByteOfSigns) < 0 {
		return output
	}
	return []byte(unquote().Replace(string(output)))
}

// prefix is what CI systems and container builds put before each line.
var prefix = lazyRegexp(`^(?:\[?\d{4}-\d\d-\d\dt[\d:.]+z\]? )?(?:#\d+ |=> => # )?(?:\d+\.\d{1,3} )?`)

// quotation shows code instead of reporting on it: a numbered source excerpt, a stack frame, a shell trace or the
// description of a flag.
var quotation = lazyPattern(`^(?:(?:> )?\d+ ?\|(?: |$)|at [\w$.<>/]+ ?\(|at (?:async |new )?\S+(?: \(\S+)?:\d+\)?$|\++ |--?[a-z][\w-]*[ ,=\[])`)

var helpHeading = lazyPattern(`^(?:usage:|(?:\w+ )?(?:options|flags|arguments|commands):$)`)

// messageLines returns the lines of output, without those that have no letter, quote code or belong to a help text.
func messageLines(output []byte) []line {
	var lines []line
	var inHelp, afterFrame, afterTrace bool
	var states []line
	for raw := range bytes.Lines(bytes.ToLower(unquoted(lastLines(output)))) {
		indented := raw[0] == ' ' || raw[0] == '\t'
		deeplyIndented := bytes.HasPrefix(raw, []byte("    "))
		if indented && inHelp {
			continue
		}
		states = statesOf(states[:0], raw)
		for _, l := range states {
			inHelp = !indented && helpHeading().Match(l.text)

			// Python shows the source, further indented, below each frame of a traceback.
			isSource := afterFrame && deeplyIndented && !bytes.Contains(l.text, []byte("error: "))
			afterFrame = bytes.HasPrefix(l.text, []byte(`file "`))
			if !isSource && !afterFrame && !quotation().Match(l.text) {
				l.afterTrace, afterTrace = afterTrace, false
				lines = append(lines, l)
			}
			afterTrace = afterTrace || tracesStep(l.text)
		}
	}
	if len(lines) > 0 {
		last := &lines[len(lines)-1]
		last.text = withWrappedStatus(last.text, output)
	}
	return lines
}

var beforeStatus = lazyPattern(`\b(?:http(?: code| status| error)?|(?:status|response) code):?$`)

// withWrappedStatus completes the last message if it announces an HTTP status, and the output ends with that status
// in a line of its own. Earlier in the output, such a number is too weak a reason to stop a job.
func withWrappedStatus(message, output []byte) []byte {
	output = bytes.TrimSpace(output)
	status := bytes.TrimSpace(output[bytes.LastIndexByte(output, '\n')+1:])
	if len(status) != len("404") || bytes.ContainsFunc(status, unicode.IsLetter) || !beforeStatus().Match(message) {
		return message
	}
	return slices.Concat(message, []byte(" "), status)
}

// lastLines returns the last maxLines of output.
func lastLines(output []byte) []byte {
	start := len(output)
	for range maxLines + 1 {
		start = bytes.LastIndexByte(output[:start], '\n')
		if start < 0 {
			break
		}
	}
	return output[start+1:]
}

// statesOf appends what was drawn on one line of the screen.
func statesOf(states []line, raw []byte) []line {
	redrawn := bytes.ContainsAny(raw, "\r\b\x1b")
	if redrawn {
		raw = termtext.Lines(raw)
	}
	for drawn := range bytes.Lines(raw) {
		text := withoutPrefix(singleSpaced(drawn))
		message := behindProgress(text)
		if !bytes.ContainsFunc(message, unicode.IsLetter) {
			continue
		}
		if len(states) > 0 {
			states[len(states)-1].progress = true
		}
		states = append(states, line{text: message, progress: len(message) < len(text) || redrawn && showsProgress(message)})
	}
	return states
}

// singleSpaced trims text and narrows its runs of blanks, in place.
func singleSpaced(text []byte) []byte {
	narrow := text[:0]
	for word := range bytes.FieldsSeq(text) {
		if len(narrow) > 0 {
			narrow = append(narrow, ' ')
		}
		narrow = append(narrow, word...)
	}
	return narrow
}

func withoutPrefix(text []byte) []byte {
	if len(text) == 0 || text[0] >= 'a' { // it begins with a word
		return text
	}
	return text[len(prefix().Find(text)):]
}
