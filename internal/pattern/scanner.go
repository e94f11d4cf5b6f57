package pattern

import (
	"slices"
	"unicode/utf8"

	"retry/internal/termtext"
)

const (
	// maxMatch is the longest match that is found wherever it lies in a stream.
	maxMatch = 64 << 10
	// windowMatches is how much of a stream is held and searched at a time, in longest matches.
	windowMatches = 8
)

// Scanner searches a stream of any length for several patterns, in constant memory.
// The stream is a termtext.Cleaner's. Where it draws over a line, a pattern may match it as it was written,
// with each state of the line as a line of its own, or with only the last state.
type Scanner struct {
	patterns []*Pattern
	found    []bool
	missing  int
	size     int // of a full window
	overlap  int // kept from one window to the next: a match and a whole character on each side
	window   []byte
	ends     cut
	redrawn  []byte

	peeked   int    // how much of the window Peek has searched
	next     string // during Peek: one character of each kind that may follow the piece
	extended []byte // a piece with one of those characters
}

// NewScanner returns a Scanner for the given patterns.
func NewScanner(patterns []*Pattern) *Scanner { return newScanner(patterns, maxMatch) }

func newScanner(patterns []*Pattern, longestMatch int) *Scanner {
	return &Scanner{
		patterns: patterns, found: make([]bool, len(patterns)), missing: len(patterns),
		size: windowMatches * longestMatch, overlap: longestMatch + 4*utf8.UTFMax,
	}
}

// Add appends data to the stream.
func (s *Scanner) Add(data []byte) {
	for len(data) > 0 && s.missing > 0 {
		n := min(len(data), s.size-len(s.window))
		s.window, data = append(s.window, data[:n]...), data[n:]
		if len(s.window) < s.size {
			return
		}
		s.search(s.window[:runeStart(s.window, s.size-1)], s.ends|cutEnd)
		kept := s.window[runeStart(s.window, s.size-s.overlap):]
		s.window, s.ends = s.window[:copy(s.window, kept)], cutStart
		s.peeked = 0
	}
}

// Peek returns the patterns that have appeared so far. A match at the very end counts only if it holds whatever
// follows, so $ and \b do not match there. With lineEnds, the caller knows that the end of the line follows.
func (s *Scanner) Peek(lineEnds bool) (found []*Pattern) {
	piece, ends := s.window, s.ends
	if s.peeked > s.overlap {
		piece, ends = piece[runeStart(piece, s.peeked-s.overlap):], cutStart
	}
	if last := runeStart(piece, len(piece)-1); last >= 0 && !utf8.FullRune(piece[last:]) {
		piece = piece[:last]
	}
	s.next = "a " // a word character, and one that is neither that nor a line end
	if lineEnds {
		s.next = "\n"
	}
	s.search(piece, ends)
	s.next, s.peeked = "", len(s.window)

	for i, p := range s.patterns {
		if s.found[i] {
			found = append(found, p)
		}
	}
	return found
}

// Finish ends the stream and reports, for each pattern in order, whether it appeared.
func (s *Scanner) Finish() []bool {
	s.search(s.window, s.ends)
	return s.found
}

func (s *Scanner) search(piece []byte, ends cut) {
	s.match(piece, ends, false)
	if s.missing == 0 || !termtext.IsRedrawn(piece) {
		return
	}
	s.match(s.redraw(piece, termtext.EveryState), ends, false)
	// The lines of a spinner can only get in the way of a match that spans several lines.
	if slices.ContainsFunc(s.patterns, (*Pattern).spansLines) {
		s.match(s.redraw(piece, termtext.LastState), ends, true)
	}
}

func (s *Scanner) match(piece []byte, ends cut, onlySpanning bool) {
	for i, p := range s.patterns {
		if s.found[i] || onlySpanning && !p.spansLines() {
			continue
		}
		if s.matches(p, piece, ends) {
			s.found[i] = true
			s.missing--
		}
	}
}

func (s *Scanner) matches(p *Pattern, piece []byte, ends cut) bool {
	if s.next == "" {
		return p.matchPiece(piece, ends)
	}
	for _, next := range []byte(s.next) {
		s.extended = append(append(s.extended[:0], piece...), next)
		if !p.matchPiece(s.extended, ends|cutEnd) {
			return false
		}
	}
	return true
}

// redraw returns piece with its CRs and backspaces applied. It is valid until the next call.
func (s *Scanner) redraw(piece []byte, keep termtext.States) []byte {
	s.redrawn = termtext.AppendRedrawn(s.redrawn[:0], piece, keep)
	return s.redrawn
}
