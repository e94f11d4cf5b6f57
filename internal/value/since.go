package value

import (
	"errors"
	"strings"
	"time"
)

// Since parses the start of a period: an age before now, a date in the location of now, or an RFC 3339 time.
// The result is in whole milliseconds and not before 1970, like the times in the history.
func Since(text string, now time.Time) (time.Time, error) {
	start, err := parseSince(strings.TrimSpace(text), now)
	if err != nil {
		return time.Time{}, err
	}
	return time.UnixMilli(max(start.UnixMilli(), 0)), nil
}

func parseSince(text string, now time.Time) (time.Time, error) {
	if text == "" {
		return time.Time{}, errEmpty
	}
	if isDigits(text[:1]) && strings.ContainsAny(text, "-/:") {
		return parseDate(text, now.Location())
	}
	if _, rest := cutDecimal(strings.TrimPrefix(text, "+")); rest == "" {
		return time.Time{}, errors.New("the number has no unit; write an age such as 7d, or a date such as 2026-12-01")
	}
	age, err := Age(text)
	if errors.Is(err, errNotAge) {
		err = errors.New("not an age or a date; write, for example, 12h, 7d, 6mo or 2026-12-01")
	}
	return now.Add(-age), err
}

func parseDate(text string, local *time.Location) (time.Time, error) {
	if date, err := time.Parse(time.DateOnly, text); err == nil {
		return startOfDay(date, local), nil
	}
	// RFC 3339 allows lower case, and a space for the T, which is what "date --rfc-3339" prints.
	t, err := time.Parse(time.RFC3339, strings.Replace(strings.ToUpper(text), " ", "T", 1))
	if err != nil {
		return t, errors.New("not a valid date; write, for example, 2026-12-01, or a time with its zone such as 2026-12-01T08:00:00+01:00")
	}
	return t, nil
}

// startOfDay returns the first moment at which the local clock shows a date, which is given in UTC.
// time.Date cannot tell that where daylight saving time skips or repeats midnight.
func startOfDay(date time.Time, local *time.Location) time.Time {
	for t := date.AddDate(0, 0, -1); ; t = t.Add(time.Minute) {
		_, offset := t.In(local).Zone()
		if !t.Add(time.Duration(offset) * time.Second).Before(date) {
			return t
		}
	}
}
