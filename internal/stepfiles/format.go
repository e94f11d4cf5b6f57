package stepfiles

import (
	"bytes"
	"iter"
	"runtime"
	"strings"
)

// The byte order marks. The runner takes the encoding from the one at the start of a file.
const markUTF8, markUTF16LE, markUTF16BE = "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"

// A role is the meaning that a line has for the runner.
type role int

const (
	single  role = iota // "NAME=value", or an empty line
	opening             // "NAME<<DELIMITER"
	inside              // a line of a multi-line value
	closing             // the delimiter
	invalid             // the runner fails the step
)

type line struct {
	role       role
	start, end int  // offsets in the file; end is after the line end
	finished   bool // it has a line end
}

// lines reads a file as the runner does.
func lines(content []byte) iter.Seq[line] {
	return func(yield func(line) bool) {
		body := bytes.TrimPrefix(content, []byte(markUTF8))
		l := line{end: len(content) - len(body)}
		var delimiter []byte // of the value that is open
		for text := range bytes.Lines(body) {
			l.start, l.end = l.end, l.end+len(text)
			text, l.finished = bytes.CutSuffix(text, []byte("\n"))
			if runtime.GOOS == "windows" { // elsewhere, the runner takes CR for a part of the line
				text = bytes.TrimSuffix(text, []byte("\r"))
			}
			switch {
			case delimiter == nil:
				l.role, delimiter = roleOutsideValue(text)
			case bytes.Equal(text, delimiter):
				l.role, delimiter = closing, nil
			default:
				l.role = inside
			}
			if !yield(l) {
				return
			}
		}
	}
}

// roleOutsideValue also returns the delimiter of an opening line. Of "=" and "<<", the first one counts.
func roleOutsideValue(text []byte) (role, []byte) {
	name, delimiter, _ := bytes.Cut(text, []byte("<<"))
	switch {
	case len(text) == 0 || bytes.Contains(name, []byte("=")):
		return single, nil
	case len(name) == 0 || len(delimiter) == 0:
		return invalid, nil
	}
	return opening, delimiter
}

// openValue returns the first line of the multi-line value inside which the content ends, if there is one.
func openValue(content []byte) (first line, isOpen bool) {
	for l := range lines(content) {
		if l.role == opening {
			first = l
		}
		isOpen = l.role == opening || l.role == inside
	}
	return first, isOpen
}

// endsInNewValue reports whether a file ends inside a value that was not open before.
func endsInNewValue(before, now []byte) bool {
	before, now = narrow(before), narrow(now)
	value, isOpen := openValue(now)
	old, wasOpen := openValue(before)
	switch {
	case !isOpen || !wasOpen:
		return isOpen
	case bytes.HasPrefix(now, before):
		return value.start != old.start
	}
	return !bytes.HasPrefix(now[value.start:], before[old.start:old.end]) // the value may have moved
}

// isUTF16 also looks for the zero bytes of ASCII characters, because Windows PowerShell
// writes no byte order mark when it appends to a file that is not empty.
func isUTF16(text []byte) bool {
	startsWithLetters := func(at int) bool {
		return len(text) >= 4 && text[at] != 0 && text[1-at] == 0 && text[2+at] != 0 && text[3-at] == 0
	}
	return bytes.HasPrefix(text, []byte(markUTF16LE)) || bytes.HasPrefix(text, []byte(markUTF16BE)) ||
		startsWithLetters(0) || startsWithLetters(1) || bytes.Contains(text, []byte("\x00\n\x00"))
}

// narrow makes the ASCII characters of UTF-16 readable, which is enough to find names and delimiters.
func narrow(content []byte) []byte {
	if !isUTF16(content) {
		return content
	}
	return []byte(strings.NewReplacer("\x00", "", markUTF16LE, "", markUTF16BE, "").Replace(string(content)))
}
