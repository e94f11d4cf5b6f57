package catalogue

import (
	"bytes"
	"slices"

	"retry/classify/internal/catalogue/rules"
)

var (
	stepLine          = lazySigns(rules.StepLines)
	noStep            = lazyPattern(rules.NoStep)
	downloaderError   = lazySigns(rules.DownloaderErrors)
	helperError       = lazySigns(rules.HelperErrors)
	sameFailure       = lazySigns(rules.SameFailureLines)
	nothingDownloaded = lazySigns(rules.NothingDownloadedLines)

	troubleWords           = lazyPattern(rules.TroubleWords)
	lastWords              = lazyPattern(rules.LastWords)
	missingTransferProgram = lazyPattern(rules.MissingTransferProgram)
)

// afterSurvivedErrors returns the index of the first line after the errors that a script has survived. An error was
// survived if another one follows it, and either a step has started between the two or the first came from a helper.
func afterSurvivedErrors(lines []line) int {
	var errorFollows bool
	var complaintFollows bool // an error that a failed download would explain
	for i, l := range slices.Backward(lines) {
		if errorFollows || complaintFollows {
			downloadFailed := isDownloaderError(l)
			if downloadFailed && errorFollows || isHelperError(l) || startsStep(l) {
				return i + 1
			}
			complaintFollows = complaintFollows && !downloadFailed
		}
		if !errorFollows && isOwnError(l, i == len(lines)-1) {
			complaint := nothingDownloaded().Match(l.text)
			errorFollows, complaintFollows = !complaint, complaint
		}
		if l.afterTrace && errorFollows {
			return i
		}
	}
	return 0
}

func isHelperError(l line) bool {
	return helperError().Match(l.text) && !missingTransferProgram().Match(l.text)
}

func startsStep(l line) bool {
	return !l.progress && stepLine().Match(l.text) && !errorMark().Match(l.text) && !noStep().Match(l.text)
}

// isOwnError reports whether a line reads as an error, and does not just report an earlier one again.
func isOwnError(l line, isLast bool) bool {
	marked := errorMark().Match(l.text) || looseMark().Match(l.text) || troubleWords().Match(l.text) ||
		isLast && lastWords().Match(l.text)
	return marked && !isIgnored(l) && !boilerplate().Match(l.text) && !sameFailure().Match(l.text)
}

// tracesStep reports whether text is a shell's trace of a command that does more than report a failure or clean up.
func tracesStep(text []byte) bool {
	command, isTrace := bytes.CutPrefix(text, []byte("+ "))
	program, _, _ := bytes.Cut(command, []byte(" "))
	return isTrace && !slices.Contains([]string{"echo", "printf", "exit", "return", "rm", "true", "false", ":", "'['", "[["}, string(program))
}

// failedTransferBefore returns the rule of a transfer that failed before a server's refusal was printed, or nil.
// That refusal is then about a clean-up or a notification. A program may go on to explain why it could not connect or
// what it has received, so unless the transfer broke off, the refusal must be a downloader's.
func failedTransferBefore(matchers []matcher, e *evidence, lines []line, refusal matcher) *rules.Rule {
	lines = lines[startOfLast(lines, answerLines):]
	recent := newText(lines) // much faster to search than the whole output
	for _, m := range matchers {
		if m.Kind != rules.Dropped || !recent.matchesAny(m.patterns) || !m.applies(e) {
			continue
		}
		end := 1 + slices.IndexFunc(lines, func(l line) bool {
			return slices.ContainsFunc(m.patterns, l.matches) && !isIgnored(l) && !isBody(l)
		})
		if end == 0 || newText(lines[afterSurvivedErrors(lines[:end]):end]).matchesAny(refusal.patterns) {
			continue
		}
		if m.Name == rules.HangUp || slices.ContainsFunc(lines[end:], isDownloaderError) {
			return m.Rule
		}
	}
	return nil
}

// endsWithNotification reports whether the last line is a downloader's error that came after the error of another program,
// in the same step. If the status is not the downloader's, the other program has failed first and set it.
func endsWithNotification(lines []line, status int) bool {
	if status != 1 || len(lines) == 0 || !isDownloaderError(lines[len(lines)-1]) {
		return false
	}
	before := lines[startOfLast(lines, answerLines) : len(lines)-1]
	return slices.ContainsFunc(before, func(l line) bool { return errorMark().Match(l.text) && isOwnError(l, false) && !isBody(l) })
}

func isDownloaderError(l line) bool { return downloaderError().Match(l.text) }

// isBody reports whether a line may be a part of the answer that a downloader has printed.
func isBody(l line) bool { return l.text[0] == '<' || l.text[0] == '{' || l.text[0] == '"' }
