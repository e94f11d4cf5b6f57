package catalogue

import (
	"bytes"
	"strings"
)

// A text is what phrases search. With hundreds of phrases even one substring search for each
// is slow, so it also records which runs of three and four bytes it holds, as a set of hashes.
type text struct {
	lines  []byte
	joined []byte // with spaces for line breaks, so that a wrapped message is found
	runs   *runSet
}

const (
	hashBits   = 18
	tripleMask = 1<<24 - 1
)

type runSet [1 << hashBits / 64]uint64

func hashOf(run uint32) uint32 { return run * 0x9e3779b1 >> (32 - hashBits) }

func newText(lines []line) *text {
	t := joinLines(lines)
	t.runs = new(runSet)
	var quad uint32
	for _, b := range t.joined {
		quad = quad<<8 | uint32(b)
		t.add(quad)
		t.add(quad & tripleMask)
	}
	return t
}

// part is newText for most of the lines of t. It saves the time of recording their runs again.
func (t *text) part(lines []line) *text {
	part := joinLines(lines)
	part.runs = t.runs
	return part
}

func joinLines(lines []line) *text {
	size := len(lines)
	for _, l := range lines {
		size += len(l.text)
	}
	t := &text{lines: make([]byte, 0, size)}
	for _, l := range lines {
		t.lines = append(append(t.lines, l.text...), '\n')
	}
	t.joined = bytes.ReplaceAll(t.lines, []byte("\n"), []byte(" "))
	return t
}

func (t *text) add(run uint32) { t.runs[hashOf(run)/64] |= 1 << (hashOf(run) % 64) }

func (t *text) has(run uint32) bool { return t.runs[hashOf(run)/64]&(1<<(hashOf(run)%64)) != 0 }

// mayContain is true if t holds the literal, and seldom otherwise unless that is very short.
func (t *text) mayContain(literal string) bool {
	var run uint32
	for i := range len(literal) {
		run = run<<8 | uint32(literal[i])
		if i >= 2 && !t.has(run) {
			return false
		}
	}
	return true
}

// mayMatch is false only if t lacks plain text that expr needs. It saves compiling most patterns,
// which would double the time of a recorded failure. It reads expr as written, because regexp/syntax is too
// slow for this. It knows only one-letter escapes, and no flags.
func (t *text) mayMatch(expr string) bool {
	for {
		end := topLevel(expr, '|')
		if t.mayMatchBranch(expr[:end]) {
			return true
		}
		if end == len(expr) {
			return false
		}
		expr = expr[end+1:]
	}
}

// mayMatchBranch is mayMatch for an expression without alternatives outside its brackets.
func (t *text) mayMatchBranch(expr string) bool {
	for {
		plain := strings.IndexAny(expr, `\.^$([{?*+`)
		if plain < 0 {
			return t.mayContain(expr)
		}
		literal, rest := expr[:plain], expr[plain:]
		if literal != "" && mayOmit(rest) {
			literal = literal[:plain-1]
		}
		if !t.mayContain(literal) {
			return false
		}
		size := itemSize(rest)
		expr = rest[size:]
		if rest[0] == '(' && !mayOmit(expr) && !t.mayMatch(strings.TrimPrefix(rest[1:size-1], "?:")) {
			return false
		}
	}
}

// mayOmit reports whether rest begins with a quantifier that can leave out what stands before it.
func mayOmit(rest string) bool {
	return rest != "" && (rest[0] == '?' || rest[0] == '*' || rest[0] == '{')
}

// itemSize returns the length of the escape, group, class, count or single byte that expr begins with.
func itemSize(expr string) int {
	switch expr[0] {
	case '\\':
		return 2
	case '(':
		return topLevel(expr[1:], ')') + 2
	case '{':
		return strings.IndexByte(expr, '}') + 1
	case '[':
		end := 1
		for ; expr[end] != ']'; end++ {
			if expr[end] == '\\' {
				end++
			}
		}
		return end + 1
	}
	return 1
}

// topLevel returns the place of the first sign that is neither escaped nor in brackets, or len(expr).
func topLevel(expr string, sign byte) int {
	i := 0
	for i < len(expr) && expr[i] != sign {
		i += itemSize(expr[i:])
	}
	return i
}
