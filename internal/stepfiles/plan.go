package stepfiles

import (
	"bytes"
	"slices"
	"strings"
)

// A plan is the content that a file should have.
type plan struct {
	content []byte
	removed faults
}

// faults is a set of the kinds of broken text.
type faults uint8

const (
	invalidLine faults = 1 << iota
	unclosedValue
	unfinishedLine
)

func (f faults) String() string {
	var names []string
	for bit, name := range []string{"text that is not NAME=value", "a multi-line value without its end", "an unfinished last line"} {
		if f&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " and ")
}

// planRepair removes what is broken after the first oldSize bytes, which always stay as they are.
func planRepair(content []byte, oldSize int, cutOff bool) plan {
	if bytes.HasPrefix(content, []byte(markUTF8)) {
		oldSize = max(oldSize, len(markUTF8))
	}
	p := plan{content: slices.Clone(content[:oldSize])}
	if endsInNewValue(content[:oldSize], content) {
		value, _ := openValue(content)
		content, p.removed = content[:max(value.start, oldSize)], unclosedValue
	}
	// An invalid line that was begun earlier can lose its rest only if no line is kept after it.
	// Otherwise the next line would be joined to its beginning.
	var rest []byte
	for l := range lines(content) {
		if l.end <= oldSize {
			continue
		}
		added := content[max(l.start, oldSize):l.end]
		switch {
		case !l.finished && cutOff && l.role != closing:
			p.removed |= unfinishedLine
		case l.role == invalid && l.start < oldSize:
			rest = added
		case l.role == invalid:
			p.removed |= invalidLine
		default:
			p.content = append(append(p.content, rest...), added...)
			rest = nil
			if !l.finished {
				p.content = append(p.content, '\n')
			}
		}
	}
	if rest != nil {
		p.removed |= invalidLine
	}
	return p
}
