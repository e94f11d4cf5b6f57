// Package termtext interprets output that was written for a terminal: escape sequences, lines that are redrawn,
// and what stays on the screen.
package termtext

import "bytes"

// shiftIn ends the sequence that resets colours under tmux, screen and the Linux console.
const shiftIn = 0x0f

// Cleaner removes terminal escape sequences from a stream and turns CRLF into LF. If a sequence between
// two texts moves the cursor to another line or back to the line's start, it becomes a CR. A short move to the
// left becomes backspaces. The result does not depend on how the stream is split into pieces.
type Cleaner struct {
	unfinished    []byte // an escape sequence, with its ESC
	afterSequence bool   // nothing has followed the last sequence yet
	midLine       bool   // text has come since the last CR or LF
	moved         bool   // the cursor has left that text
	heldCR        bool
	out           []byte
}

// Clean returns the next piece of cleaned text, which is valid until the next call.
func (c *Cleaner) Clean(data []byte) []byte {
	if len(data) == 0 {
		return nil
	}
	holding := len(c.unfinished) > 0 || c.afterSequence || c.moved || c.heldCR
	hasCR := bytes.IndexByte(data, '\r') >= 0
	if !holding && !hasCR && bytes.IndexByte(data, escape) < 0 {
		c.midLine = data[len(data)-1] != '\n'
		return data
	}
	if len(c.unfinished) > 0 {
		data = append(c.unfinished, data...)
		c.unfinished = data[:0]
	}
	c.out = c.out[:0]
	for {
		at := indexOrEnd(data, escape)
		if hasCR {
			c.addWithCRs(data[:at])
		} else {
			c.add(data[:at])
		}
		if at == len(data) {
			return c.out
		}
		rest := data[at+1:]
		length, known := sequenceLength(rest)
		if !known {
			c.unfinished = append(c.unfinished, data[at:]...)
			return c.out
		}
		c.apply(rest[:length])
		data = rest[length:]
	}
}

// HoldsLineEnd reports whether the text so far is followed by the end of its line, which Clean has not returned yet.
func (c *Cleaner) HoldsLineEnd() bool { return c.heldCR || c.moved }

// Flush ends the stream and returns what was held back.
func (c *Cleaner) Flush() []byte {
	c.out = c.out[:0]
	if len(c.unfinished) > 0 {
		c.add(c.unfinished[1:])
	}
	if c.heldCR {
		c.out = append(c.out, '\r')
	}
	*c = Cleaner{out: c.out}
	return c.out
}

// Clean returns the result of a Cleaner for a whole output.
func Clean(output []byte) []byte {
	var cleaner Cleaner
	text := bytes.Clone(cleaner.Clean(output))
	return append(text, cleaner.Flush()...)
}

func (c *Cleaner) apply(sequence []byte) {
	c.afterSequence = len(sequence) > 0
	switch effect, steps := effectOf(sequence); effect {
	case toLineStart, up, down, elsewhere, eraseLine:
		c.moved = c.midLine
	case left:
		if c.midLine && !c.moved {
			for range steps {
				c.out = append(c.out, '\b')
			}
		}
	}
}

func (c *Cleaner) addWithCRs(text []byte) {
	for {
		at := indexOrEnd(text, '\r')
		c.add(text[:at])
		if at == len(text) {
			return
		}
		if c.heldCR {
			c.out = append(c.out, '\r')
		}
		c.heldCR = true
		c.midLine = false
		c.moved = false
		c.afterSequence = false
		text = text[at+1:]
	}
}

// add takes text that holds neither ESC nor CR.
func (c *Cleaner) add(text []byte) {
	if c.afterSequence && len(text) > 0 {
		c.afterSequence = false
		if text[0] == shiftIn {
			text = text[1:]
		}
	}
	if len(text) == 0 {
		return
	}
	if (c.heldCR || c.moved) && text[0] != '\n' {
		c.out = append(c.out, '\r')
	}
	c.out = append(c.out, text...)
	c.heldCR, c.moved = false, false
	c.midLine = text[len(text)-1] != '\n'
}

// indexOrEnd returns the place of the first b in data, or the length of data if it has none.
func indexOrEnd(data []byte, b byte) int {
	if at := bytes.IndexByte(data, b); at >= 0 {
		return at
	}
	return len(data)
}
