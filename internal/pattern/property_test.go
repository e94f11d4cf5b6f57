package pattern

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A generator makes patterns and texts from so few parts that they often match, and often nearly do.
type generator struct{ *rand.Rand }

func newGenerator() generator { return generator{rand.New(rand.NewPCG(1, 2))} }

var (
	atoms = []string{
		"a", "b", "k", "S", "ab", "ask", " ", "é", "\u212a", "世", `\n`, `\x{FFFD}`, ".", "(?s:.)", `\w`, `\W`, `\s`, `\d`,
		"[ab]", "[^a]", "[à-ü]", `\pL`, `[^\x00-\x{10FFFF}]`, "^", "$", `\b`, `\B`, `\A`, `\z`, "",
	}
	repeats   = []string{"?", "*", "+", "*?", "{2}", "{0,3}", "{2,}", "{1,6}"}
	fragments = []string{
		"a", "a", "b", "ab", "ask", "A", "k", "K", "\u212a", "s", "S", "ſ", "é", "É", "世", "😀", "1", " ", " ", "\n", "\n",
		"\ufffd", "\xff", "\xc3", "\xa9", "\xe4\xb8",
	}
)

func (g generator) pick(choices []string) string { return choices[g.IntN(len(choices))] }

func (g generator) expr(depth int) string {
	if depth == 0 {
		return g.pick(atoms)
	}
	switch g.IntN(9) {
	case 0:
		return "(" + g.expr(depth-1) + "|" + g.expr(depth-1) + ")"
	case 1:
		return "(?:" + g.expr(depth-1) + ")" + g.pick(repeats)
	case 2:
		return "(?i:" + g.expr(depth-1) + ")"
	case 3:
		return g.pick(atoms)
	}
	return g.expr(depth-1) + g.expr(depth-1)
}

func (g generator) text(parts []string, most int) (text []byte) {
	for range g.IntN(most + 1) {
		text = append(text, g.pick(parts)...)
	}
	return text
}

// sparseText has a few fragments after each stretch of filler. The stretches end near multiples of period.
func (g generator) sparseText(stretches, period int) (text []byte) {
	filler := g.pick([]string{"-", "x", "--\n", "ж"})
	for i := range stretches {
		missing := max(0, (i+1)*period-g.IntN(12)-len(text))
		text = append(text, strings.Repeat(filler, missing/len(filler))...)
		text = append(text, g.text(fragments, 8)...)
	}
	return text
}

func (g generator) split(data []byte) (pieces [][]byte) {
	for most := 1 + g.IntN(len(data)+1); len(data) > 0; {
		n := g.IntN(min(most, len(data)) + 1)
		pieces = append(pieces, data[:n])
		data = data[n:]
	}
	return pieces
}

// forPatterns runs check for random patterns, and fails if the regexp's answers are nearly all the same.
func forPatterns(t *testing.T, patterns, texts int, check func(generator, *Pattern, *regexp.Regexp) (matched bool)) {
	g, matches := newGenerator(), 0
	for range patterns {
		expr := g.expr(2 + g.IntN(3))
		p, re := mustCompile(t, expr), regexp.MustCompile("(?m)"+expr)
		if g.IntN(4) == 0 {
			p.automaton = newAutomaton(p.tree, 1) // one that raises many false alarms
		}
		for range texts {
			if check(g, p, re) {
				matches++
			}
		}
	}
	if all := patterns * texts; matches < all/5 || matches > all*4/5 {
		t.Errorf("%d of %d texts matched", matches, all)
	}
}

func checkMatch(t *testing.T, p *Pattern, re *regexp.Regexp, text []byte) (matched bool) {
	t.Helper()
	matched = re.Match(text)
	if p.Match(text) != matched {
		t.Fatalf("%#q on %q: want %v", p, text, matched)
	}
	return matched
}

func TestMatchAgreesWithRegexp(t *testing.T) {
	forPatterns(t, 2000, 20, func(g generator, p *Pattern, re *regexp.Regexp) bool {
		return checkMatch(t, p, re, g.text(fragments, 30))
	})
}

func TestMatchAgreesWithRegexpAcrossChunks(t *testing.T) {
	forPatterns(t, 100, 3, func(g generator, p *Pattern, re *regexp.Regexp) bool {
		return checkMatch(t, p, re, g.sparseText(chunks+2, chunkSize))
	})
}

// The regexp would hide a batch that reports too many candidates, so batches are compared with a plain walk.
func TestBatchEndsAsAWalkDoes(t *testing.T) {
	forPatterns(t, 250, 4, func(g generator, p *Pattern, _ *regexp.Regexp) bool {
		a, text := newAutomaton(p.tree, maxExactCount), g.sparseText(chunks+1, chunkSize)[:batchSize]
		start := a.startAt(text, 0)
		want, wantLength := a.walk(start, text)
		if got, length := a.walkBatch(start, (*[batchSize]byte)(text)); got != want || length != wantLength {
			t.Fatalf("%#q: state %d at %d, want %d at %d", p, got, length, want, wantLength)
		}
		return want == candidate
	})
}

func TestScannerAgreesWithRegexpHoweverTheStreamIsSplit(t *testing.T) {
	const longestMatch = 16
	forPatterns(t, 800, 8, func(g generator, p *Pattern, re *regexp.Regexp) bool {
		text := g.sparseText(g.IntN(5), (windowMatches-g.IntN(3))*longestMatch)
		s := newScanner([]*Pattern{p}, longestMatch)
		for _, piece := range g.split(text) {
			s.Add(piece)
		}
		matches := re.FindAllIndex(text, -1)
		promised := slices.ContainsFunc(matches, func(at []int) bool { return at[1]-at[0] <= longestMatch })
		if found := s.Finish()[0]; found && matches == nil || !found && promised {
			t.Fatalf("%#q on %q: %v", p, text, found)
		}
		return promised
	})
}

func TestPeekFindsAMatchAsSoonAsNothingCanUndoIt(t *testing.T) {
	const longestMatch = 16
	forPatterns(t, 500, 6, func(g generator, p *Pattern, re *regexp.Regexp) bool {
		text := bytes.ToValidUTF8(g.sparseText(g.IntN(3), windowMatches*longestMatch), nil)
		text = append(text, 'z')
		s := newScanner([]*Pattern{p}, longestMatch)
		var found bool
		for _, piece := range g.split(text) {
			s.Add(piece)
			found = len(s.Peek(false)) > 0
		}
		if found && !re.Match(text) {
			t.Fatalf("%#q on %q: found too early", p, text)
		}
		promised := true
		for _, next := range []string{"a", " ", "\n"} {
			matches := re.FindAllIndex(slices.Concat(text, []byte(next)), -1)
			promised = promised && slices.ContainsFunc(matches, func(at []int) bool { return at[1] <= len(text) && at[1]-at[0] <= longestMatch })
		}
		if promised && !found {
			t.Fatalf("%#q on %q: not found", p, text)
		}
		return promised
	})
}

func TestMatchAgreesWithRegexpWhenStatesRunOut(t *testing.T) {
	g := newGenerator()
	for _, expr := range []string{`a.{20}c`, `(?s)a.{15,30}c$`, "a" + strings.Repeat(`[ab\n]`, 20) + "c"} {
		p, re := mustCompile(t, expr), regexp.MustCompile("(?m)"+expr)
		for range 20 {
			noise := g.text([]string{strings.Repeat("b", 7), "a", "b", "a", "b", "ab", "ba"}, 3000)
			checkMatch(t, p, re, slices.Concat([]byte("c\n"), noise, []byte(strings.Repeat("b", g.IntN(40))+"c\n")))
		}
		if !p.loosened {
			t.Errorf("%#q had states enough", p)
		}
	}
}
