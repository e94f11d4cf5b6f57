package catalogue

import "slices"

// The limits of the final error lines.
const (
	reach   = 30  // lines from the end
	lastGap = 10  // unmarked lines after them
	gap     = 3   // unmarked lines between two of them
	width   = 600 // bytes kept from each end of a long line
)

// errorMark finds the word or sign with which a line announces a failure.
var errorMark = lazyPattern(`(?:error|exception)s?(?:$|[\]: ])|\b(?:fatal|failed|failure|err!|err_\w+|unable to|cannot|can't|could not|couldn't)(?:$|[\]:. ])|^(?:e|go|graphql|denied|remote): |^[x×✖✗✘!] |what went wrong:|problem occurred|caused by:|\byn00(?:0[1-9]|[1-9]\d)`)

// name is a path, a URL or a quoted word, which may be spelled like any error word.
var name = lazyRegexp("\\B[\"'`][^\\s\"'`]+[\"'`]\\B|[^\\s\"'(]*[/\\\\][^\\s\"']*[^\\s\"':,)]")

// programName begins a line with the name of the program, as in "tar: ".
var programName = lazyRegexp(`^[\w.-]+: `)

// looseMark finds a line that may report an error though it has no errorMark: it has a rarer sign, or a word such as "invalid".
var looseMark = lazyPattern(`(?:error|exception)[!\[(]|\b(?:panic|critical|fail|abort(?:ing|ed)|sorry|erro|sqlstate)\b|errors\.\w+: |^(?:❌|⨯|\[!\]|\*\* \()|\b(?:invalid|unknown|unsupported|must|required?s?|please|missing)\b|(?:not|n't) (?:be )?(?:found|exist|support|allow|valid|set)`)

// heading is an error that leaves its cause to the next line.
var heading = lazyRegexp(`:$|problem occurred|^error: failed to `)

// continuation begins a line that gives the detail of the error above it.
var continuation = lazyRegexp(`^(?:[>*-] |[├╰]─|please |you |did you mean|hint: |help: )`)

// A selector picks the final error lines, in which a command says why it failed, from the last lines of its output.
type selector func(last []line) []line

// markedErrorLines is the last run of lines that are marked as errors or continue such
// a line, and a last line that begins with a program's name or stands alone.
func markedErrorLines(lines []line) []line {
	marked := make([]bool, len(lines))
	for i, l := range lines {
		continues := i > 0 && marked[i-1] && (heading().Match(lines[i-1].text) || continuation().Match(l.text))
		marked[i] = continues || errorMark().Match(l.text)
	}
	var picked []line
	slack := lastGap
	for i := len(lines) - 1; i >= 0 && slack >= 0; i-- {
		if marked[i] || i == len(lines)-1 && (i == 0 || programName().Match(lines[i].text)) {
			picked = append(picked, lines[i])
		}
		slack--
		if marked[i] {
			slack = gap
		}
	}
	slices.Reverse(picked)
	return picked
}

// looseErrorLines is every line from the first of the last few that has any mark. Many programs
// mark only the first line of an error, or none, and explain it in plain sentences.
func looseErrorLines(lines []line) []line {
	lines = lines[max(len(lines)-lastGap, 0):]
	first := slices.IndexFunc(lines, func(l line) bool { return errorMark().Match(l.text) || looseMark().Match(l.text) })
	if first < 0 {
		return nil
	}
	return lines[first:]
}

// maskedLastLines returns the last lines, cut to size and with "_" for each name. Progress is among them only if it holds an error.
func maskedLastLines(causes []line) []line {
	var lines []line
	for _, l := range slices.Backward(causes) {
		if len(lines) == reach {
			break
		}
		if l.progress && !errorMark().Match(l.text) {
			continue
		}
		lines = append(lines, line{text: name().ReplaceAllLiteral(shortened(l.text), []byte("_"))})
	}
	slices.Reverse(lines)
	return lines
}

// shortened returns text with "_" for the middle of a long line.
func shortened(text []byte) []byte {
	if len(text) <= 2*width {
		return text
	}
	return slices.Concat(text[:width], []byte("_"), text[len(text)-width:])
}

// nextStep is a line that shows a script continuing with its work.
var nextStep = lazyPattern(`^(?:starting|building|uploading|deploying|pushing)(?: [^:]*)?$|^\S+/\S+ (?:created|configured|unchanged)$`)

// lastStep drops the lines of earlier steps if the last one reports an error of its own. Unlike afterSurvivedErrors it
// also drops a full disk, on which a cautious caller has never stopped there.
func lastStep(lines []line) []line {
	failed := false
	nearEnd := startOfLast(lines, lastGap)
	for i, l := range slices.Backward(lines) {
		if failed && !l.progress && nextStep().Match(l.text) {
			return lines[i+1:]
		}
		failed = failed || i >= nearEnd && errorMark().Match(l.text)
	}
	return lines
}
