package pattern

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
)

// An automaton that needs a state beyond these limits reports a candidate instead, and leaves the answer to the regexp.
const (
	maxStates      = 4096 // a table of 2 MiB
	maxThreadBytes = 1 << 20
)

// A state is a row of an automaton's table. The first two lead only to themselves.
type state uint16

const (
	unknown   state = iota // not computed yet
	candidate              // a match may have ended before the last byte
)

// An automaton finds the places where a match may end, at one table lookup for each byte.
// It misses none. The table is filled in as the text needs it.
type automaton struct {
	program *syntax.Prog
	table   [][256]state
	threads []threads // for each state
	states  map[threads]state
	atEdge  map[state]bool // the answers of mayMatchAtEdge so far
	visited []bool         // for each instruction; scratch space for advance

	threadBytes int
}

// threads is all that a state remembers of the text so far.
type threads struct {
	places   string // the instructions that the matches in progress have reached, four bytes for each
	previous rune   // the kind of the last byte
}

// textEdge is the neighbour of a text's first and last byte.
const textEdge = -1

// kindOf maps a byte to one that stands for its kind. To ^, $ and \b, all bytes of one kind are the same.
func kindOf(b byte) rune {
	switch {
	case b == '\n':
		return '\n'
	case syntax.IsWordChar(rune(b)):
		return 'a'
	}
	return ' '
}

func newAutomaton(tree *syntax.Regexp, maxCount int) *automaton {
	program, _ := syntax.Compile(bytewise(tree, maxCount).Simplify()) // it has no error to return
	a := &automaton{
		program: program, table: make([][256]state, candidate+1), threads: make([]threads, candidate+1),
		states: map[threads]state{}, atEdge: map[state]bool{}, visited: make([]bool, len(program.Inst)),
	}
	for b := range a.table[candidate] {
		a.table[candidate][b] = candidate
	}
	for _, previous := range []rune{textEdge, '\n', 'a', ' '} {
		a.stateOf(threads{previous: previous})
	}
	return a
}

func (a *automaton) full() bool { return len(a.table) == maxStates || a.threadBytes > maxThreadBytes }

func (a *automaton) stateOf(t threads) state {
	if s, ok := a.states[t]; ok {
		return s
	}
	if a.full() {
		return candidate
	}
	s := state(len(a.table))
	a.table = append(a.table, [256]state{})
	a.threads = append(a.threads, t)
	a.threadBytes += len(t.places)
	a.states[t] = s
	return s
}

// startAt returns the state in which to look for matches that start at text[at] or later.
func (a *automaton) startAt(text []byte, at int) state {
	if at == 0 {
		return a.stateOf(threads{previous: textEdge})
	}
	return a.stateOf(threads{previous: kindOf(text[at-1])})
}

func (a *automaton) step(s state, b byte) state {
	if next := a.table[s][b]; next != unknown {
		return next
	}
	return a.learn(s, b)
}

// learn fills in one cell of the table.
func (a *automaton) learn(s state, b byte) state {
	next := candidate
	if places, matched := a.advance(s, rune(b)); !matched {
		slices.Sort(places)
		var packed []byte
		for _, place := range slices.Compact(places) {
			packed = binary.LittleEndian.AppendUint32(packed, place)
		}
		next = a.stateOf(threads{string(packed), kindOf(b)})
	}
	a.table[s][b] = next
	return next
}

// mayMatchAtEdge reports whether a match may end with a text that has led to s.
// It remembers the answer, which would otherwise take longer to find than reading a whole line.
func (a *automaton) mayMatchAtEdge(s state) bool {
	matched, known := a.atEdge[s]
	if !known {
		_, matched = a.advance(s, textEdge)
		a.atEdge[s] = matched
	}
	return matched
}

// advance moves the threads of s, and a new thread, over one byte or the edge of the text.
// It returns the instructions that they reach, unless one of them has matched before that byte.
func (a *automaton) advance(s state, b rune) (places []uint32, matched bool) {
	from := a.threads[s]
	pending := append(make([]uint32, 0, 64), uint32(a.program.Start))
	for packed := range slices.Chunk([]byte(from.places), 4) {
		pending = append(pending, binary.LittleEndian.Uint32(packed))
	}
	clear(a.visited)
	for len(pending) > 0 {
		place := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if a.visited[place] {
			continue
		}
		a.visited[place] = true
		switch inst := &a.program.Inst[place]; inst.Op {
		case syntax.InstMatch:
			return nil, true
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, inst.Out, inst.Arg)
		case syntax.InstNop, syntax.InstCapture:
			pending = append(pending, inst.Out)
		case syntax.InstEmptyWidth:
			if inst.MatchEmptyWidth(from.previous, b) {
				pending = append(pending, inst.Out)
			}
		case syntax.InstRune, syntax.InstRune1:
			if inst.MatchRune(b) {
				places = append(places, inst.Out)
			}
		}
	}
	return places, false
}
