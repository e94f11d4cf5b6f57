package catalogue

import (
	"slices"
	"sync"

	"retry/classify/internal/catalogue/rules"
)

// evidence is one output, in the parts that rules read.
type evidence struct {
	whole       *text
	causes      []line         // the lines that can be a reason to stop
	ends        map[int]*text  // the last lines of causes, by the count that was asked for
	finalErrors func() []*text // each selection of the final error lines that has no sign of a temporary cause
}

var ignoredLine = lazySigns(rules.IgnoredLines)

func isIgnored(l line) bool { return ignoredLine().Match(l.text) }

var temporarySigns = lazyPhrases(rules.TemporarySigns)

// cautiousEvidence reads common words only in lines marked as errors. No line before firstCause is a reason to stop.
func cautiousEvidence(o *Output, firstCause int) *evidence {
	e := newEvidence(o, firstCause, markedErrorLines)
	e.causes = lastStep(e.causes)
	return e
}

// fullEvidence also reads plain sentences, and skips the boilerplate lines that follow an error.
func fullEvidence(o *Output, firstCause int) *evidence {
	e := newEvidence(o, firstCause, markedErrorLines, looseErrorLines)
	e.causes = foldBoilerplate(e.causes)
	return e
}

func newEvidence(o *Output, firstCause int, selectors ...selector) *evidence {
	e := &evidence{whole: o.whole(), ends: map[int]*text{}}
	e.causes = slices.DeleteFunc(slices.Clone(o.lines()[firstCause:]), isIgnored)
	e.finalErrors = sync.OnceValue(func() (selections []*text) {
		last := maskedLastLines(e.causes)
		for _, pick := range selectors {
			if selection := newText(pick(last)); !selection.matchesAny(temporarySigns()) {
				selections = append(selections, selection)
			}
		}
		return selections
	})
	return e
}

// lastCauses returns the last count causes, with any progress that stands among them.
func (e *evidence) lastCauses(count int) *text {
	count = min(count, len(e.causes))
	switch {
	case e.ends[count] != nil:
	case count > answerLines:
		e.ends[count] = e.whole.part(e.causes[startOfLast(e.causes, count):])
	default:
		e.ends[count] = newText(e.causes[startOfLast(e.causes, count):])
	}
	return e.ends[count]
}

// startOfLast returns where the last count lines begin. Progress is not counted, however often it was drawn.
func startOfLast(lines []line, count int) int {
	first := len(lines)
	for first > 0 && count > 0 {
		first--
		if !lines[first].progress {
			count--
		}
	}
	return first
}
