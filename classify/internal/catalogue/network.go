package catalogue

import (
	"bytes"
	"iter"
	"slices"

	"retry/classify/internal/catalogue/rules"
	"retry/internal/pattern"
)

// helpContext is how many words on each side of an address can show that it is a link to help.
const helpContext = 12

// blockSize is about how many bytes of lines are searched at once.
const blockSize = 8 << 10

var (
	networkWord = lazySigns(rules.NetworkWords)
	indexWord   = lazyPattern(rules.IndexWord)
	otherIndex  = lazyPattern(rules.OtherIndex)
	address     = lazySigns(rules.Addresses)
	helpLink    = lazySigns(rules.HelpLinks)
	failedVisit = lazyPattern(rules.FailedVisit)
)

// InvolvesNetwork reports whether the output has an address or speaks of a download. Many tools then report
// an outage as "not found" or "invalid". Every line counts, also a warning or a stack frame.
func (o *Output) InvolvesNetwork() bool {
	text := bytes.ToLower(lastLines(o.raw))
	if networkWord().Match(text) {
		return true
	}
	for start, end := range matchingLines(indexWord(), text) {
		if !otherIndex().Match(text[start:end]) {
			return true
		}
	}
	for start, end := range matchingLines(address(), text) {
		above := text[bytes.LastIndexByte(text[:max(0, start-1)], '\n')+1 : start]
		if !onlyHelpLinks(bytes.Fields(above), bytes.Fields(text[start:end])) {
			return true
		}
	}
	return false
}

// matchingLines yields where each line that matches starts and ends. It tries a whole block first, which is much faster.
func matchingLines(p *pattern.Pattern, text []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for start := 0; start < len(text); {
			end := endOfLine(text, start+blockSize)
			if !p.Match(text[start:end]) {
				start = end
			}
			for start < end {
				next := endOfLine(text, start)
				if p.Match(text[start:next]) && !yield(start, next) {
					return
				}
				start = next
			}
		}
	}
}

// endOfLine returns the place after the first line break at or after from, or the end of text.
func endOfLine(text []byte, from int) int {
	from = min(from, len(text))
	rest, _, _ := bytes.Cut(text[from:], []byte("\n"))
	return min(from+len(rest)+1, len(text))
}

// onlyHelpLinks reports whether each address among the words of a line is a link to help. The line above may introduce it.
func onlyHelpLinks(above, words [][]byte) bool {
	words = slices.Concat(above, words)
	for i := len(above); i < len(words); i++ {
		if !address().Match(words[i]) {
			continue
		}
		before, after := words[max(0, i-helpContext):i], words[i+1:min(len(words), i+helpContext)]
		context := bytes.Join(slices.Concat(before, [][]byte{[]byte(rules.AddressMark)}, after), []byte(" "))
		if !helpLink().Match(context) || failedVisit().Match(context) {
			return false
		}
	}
	return true
}
