package catalogue

import (
	"math"
	"regexp"
	"strings"
	"sync"
	"time"
)

// httpDate is the three date forms of RFC 9110, for a pattern that ignores case.
const httpDate = `[a-z]{3,9}, \d\d?[ -][a-z]{3}[ -]\d{2,4} \d\d:\d\d:\d\d (?:GMT|UTC)|[a-z]{3} [a-z]{3} +\d\d? \d\d:\d\d:\d\d \d{4}`

// retryAfterName spares most output the slow search for a whole header.
var retryAfterName = lazyPattern(`(?i)retry-after`)

// retryAfterHeader captures a date or a number of seconds. The character before the name rules out
// X-Retry-After, the one before the value a list of header names, and the one after it units and clock times.
var retryAfterHeader = sync.OnceValue(func() *regexp.Regexp {
	const (
		name    = `(?:^|[^\w-]|\\[nr])retry-after`
		between = `(?:\\?["'])?(?:[ \t]*(?::|=>?)|["'],)[ \t]*(?:\[\s*)?(?:b?\\?["'])?`
		seconds = `(\d+(?:\.\d+)?)[ \t]*(?:$|[\r"'\\,;)\]}])`
	)
	return regexp.MustCompile(`(?im)` + name + between + `(?:(` + httpDate + `)|` + seconds + `)`)
})

// RetryAfter returns the wait asked for by the last well-formed Retry-After header in output.
// A date in the past gives 0, and a wait too long for a Duration gives the longest one.
func RetryAfter(output []byte, now time.Time) (time.Duration, bool) {
	if !retryAfterName().Match(output) {
		return 0, false
	}
	headers := retryAfterHeader().FindAllSubmatch(output, -1)
	for i := len(headers) - 1; i >= 0; i-- {
		date, seconds := headers[i][1], headers[i][2]
		if seconds != nil {
			return parseSeconds(string(seconds)), true
		}
		if at, ok := parseDate(string(date), now); ok {
			return max(at.Sub(now), 0), true
		}
	}
	return 0, false
}

// parseSeconds takes digits with an optional fraction, so overflow is the only possible error.
func parseSeconds(s string) time.Duration {
	d, err := time.ParseDuration(s + "s")
	if err != nil {
		return math.MaxInt64
	}
	return d
}

// parseDate reads the three date forms of RFC 9110, all of which are in UTC.
func parseDate(s string, now time.Time) (time.Time, bool) {
	s = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(s), " GMT"), " UTC")
	for _, layout := range []string{"Mon, 2 Jan 2006 15:04:05", "Mon, 2-Jan-2006 15:04:05", time.ANSIC} {
		if at, err := time.Parse(layout, s); err == nil {
			return at, true
		}
	}
	at, err := time.Parse("Monday, 2-Jan-06 15:04:05", s)
	if err != nil {
		return time.Time{}, false
	}
	// A two-digit year is the latest one that is at most 50 years ahead.
	latest := now.Year() + 50
	return at.AddDate(latest-(latest-at.Year()%100)%100-at.Year(), 0, 0), true
}
