package catalogue

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"retry/classify/internal/catalogue/rules"
	"retry/internal/pattern"
)

// messageReach is how many lines may lie between a wait and the words that make its message a rate limit.
const messageReach = 2

const (
	waitIntro = `\b(?:(?:try|retry)(?: (?:your|the|this) \w+)?(?: again)? (?:in|after|at|on)|wait(?: for)?|(?:available(?: again)?|resets?) (?:in|at|after)):? ` +
		`(?:about |at least |approximately |~)?`
	waitPart  = `(\d+(?:\.\d+)? ?|(?:an?|one) )(ms|msecs?|milliseconds?|seconds?|secs?|s|minutes?|mins?|m|hours?|hrs?|h|days?|d)`
	waitParts = waitPart + `(?:(?:,? (?:and )?)?` + waitPart + `)*`
)

var (
	// waitWords spare most output the slow search for a whole wait.
	waitWords = lazyPattern(waitIntro + `(?:\d|an? |one |mon|tue|wed|thu|fri|sat|sun)`)
	// statedWait captures a date, a number of seconds without a unit, or amounts with units.
	statedWait    = lazyRegexp(`(?i)` + waitIntro + `(?:(` + httpDate + `)|(\d+(?:\.\d+)?)(?:\.?$|\.? ?["')}]|\. )|(` + waitParts + `)\b)`)
	amountAndUnit = lazyRegexp(waitPart)

	rateLimitWords = lazyPattern(`rate[ _-]?limit|too[ _]?many[ _]?requests|\b429\b|throttl|quota|resource[ _]?exhausted|slow ?down|` +
		`(?:requests?|tokens?|usage) (?:limit|per )|limit (?:reached|exceeded)`)
	pageStart = lazyPattern(`<!doctype html|<html[ >]`)
	pageLine  = lazyPattern(`</?(?:html|head|body|title|h[1-6]|p|div|span|center|li|br|pre)(?: [^>]*)?/?>`)
	testLine  = lazyPattern(`_test\.\w+:\d|\.(?:test|spec)\.\w+\b|\btest_\w+|^(?:=== run|--- pass|ok \d|[✓✔] )|\bassert`)
)

// StatedWait returns the wait that the last rate limit in the output states in its message, as in "try again in 2.5s".
// It is 0 if there is none. A web page and the log of a test only quote such words, so they do not count.
func (o *Output) StatedWait(now time.Time) time.Duration {
	if !waitWords().Match(o.whole().lines) || o.showsFailedTests() {
		return 0
	}
	lines := withoutPages(o.lines())
	first := startOfLast(lines, answerLines)
	for i := len(lines) - 1; i >= first; i-- {
		if !waitWords().Match(lines[i].text) || !isRateLimit(lines, i) {
			continue
		}
		if showsOtherOutage(newText(lines[i+1:])) { // the command has got past that limit
			return 0
		}
		if wait, found := parseStatedWait(shortened(lines[i].text), now); found {
			return wait
		}
	}
	return 0
}

func showsOtherOutage(t *text) bool {
	return slices.ContainsFunc(matchers(), func(m matcher) bool {
		return m.Kind == rules.Outage && m.Name != rules.ShortQuota && t.matchesAny(m.patterns)
	})
}

func (o *Output) showsFailedTests() bool {
	return slices.ContainsFunc(matchers(), func(m matcher) bool {
		return m.Kind == rules.FailedTests && o.whole().matchesAny(m.patterns)
	})
}

// withoutPages drops the lines of web pages, also of one whose start or end is missing.
func withoutPages(lines []line) (kept []line) {
	inPage := false
	for _, l := range lines {
		if !bytes.ContainsRune(l.text, '<') {
			if !inPage {
				kept = append(kept, l)
			}
			continue
		}
		inPage = inPage || pageStart().Match(l.text)
		switch ends := bytes.Contains(l.text, []byte("</html>")); {
		case !inPage && (ends || bytes.HasPrefix(l.text, []byte("</")) && pageLine().Match(l.text)):
			kept = nil
		case ends:
			inPage = false
		case !inPage && !pageLine().Match(l.text):
			kept = append(kept, l)
		}
	}
	return kept
}

// isRateLimit reports whether a line belongs to the message of a rate limit. A message may be wrapped, or be
// JSON with a line for each field, but a line that is an error by itself is a message of its own.
func isRateLimit(lines []line, i int) bool {
	message := lines[max(0, i-messageReach):min(len(lines), i+messageReach+1)]
	has := func(p func() *pattern.Pattern) bool {
		return slices.ContainsFunc(message, func(l line) bool { return p().Match(l.text) })
	}
	text := lines[i].text
	standsAlone := text[0] != '{' && text[0] != '"' && errorMark().Match(text)
	return !has(testLine) && (rateLimitWords().Match(text) || !standsAlone && has(rateLimitWords))
}

// parseStatedWait reads the last wait in text. One that is too long for a Duration gives the longest one.
func parseStatedWait(text []byte, now time.Time) (time.Duration, bool) {
	all := statedWait().FindAllSubmatch(text, -1)
	if all == nil {
		return 0, false
	}
	last := all[len(all)-1]
	date, seconds, amounts := last[1], last[2], last[3]
	switch {
	case date != nil:
		at, ok := parseDate(string(date), now)
		return max(at.Sub(now), 0), ok
	case seconds != nil: // after "at" it is a time of day
		return parseSeconds(string(seconds)), !bytes.Contains(last[0], []byte(" at "))
	}
	var total float64
	for _, part := range amountAndUnit().FindAllSubmatch(amounts, -1) {
		amount, err := strconv.ParseFloat(string(bytes.TrimSpace(part[1])), 64)
		if errors.Is(err, strconv.ErrSyntax) { // "a minute"
			amount = 1
		}
		total += amount * float64(unitOf(string(part[2])))
	}
	if total >= math.MaxInt64 {
		return math.MaxInt64, true
	}
	return time.Duration(math.Round(total)), true
}

func unitOf(word string) time.Duration {
	switch {
	case strings.HasPrefix(word, "ms"), strings.HasPrefix(word, "milli"):
		return time.Millisecond
	case word[0] == 's':
		return time.Second
	case word[0] == 'm':
		return time.Minute
	case word[0] == 'h':
		return time.Hour
	}
	return 24 * time.Hour
}
