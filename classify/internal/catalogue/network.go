package catalogue

import (
	"bytes"
	"slices"

	"retry/classify/internal/catalogue/rules"
)

// helpContext is how many words on each side of an address can show that it is a link to help.
const helpContext = 12

var (
	// anyNetworkSign finds the lines that are worth a closer look, in one pass over the output.
	anyNetworkSign = lazySigns(slices.Concat(rules.NetworkWords, rules.Addresses, []rules.Sign{{Pattern: rules.IndexWord}}))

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
	var above []byte
	for line := range bytes.Lines(bytes.ToLower(lastLines(o.raw))) {
		if anyNetworkSign().Match(line) && showsNetwork(above, line) {
			return true
		}
		above = line
	}
	return false
}

func showsNetwork(above, line []byte) bool {
	return networkWord().Match(line) ||
		indexWord().Match(line) && !otherIndex().Match(line) ||
		address().Match(line) && !onlyHelpLinks(bytes.Fields(above), bytes.Fields(line))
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
