// Package value parses the values of settings as people type them.
// An error says what would be right; the caller adds where the value came from.
package value

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

var (
	errEmpty       = errors.New("the value is empty")
	errNegative    = errors.New("must not be negative")
	errTooLarge    = errors.New("too large")
	errNotDuration = errors.New("not a duration; write, for example, 500ms, 2s, 1.5m, 1h30m or 1d")
	errNotAge      = errors.New("not an age; write, for example, 12h, 30d, 2w, 6mo or 1y")
)

// trimNumber trims spaces, and refuses an empty value, a negative one and a decimal comma.
func trimNumber(text string) (string, error) {
	text = strings.TrimSpace(text)
	switch {
	case text == "":
		return "", errEmpty
	case text[0] == '-':
		return "", errNegative
	}
	if whole, rest, found := strings.Cut(text, ","); found && isDigits(whole) && rest != "" && isDigits(rest[:1]) && !strings.Contains(rest, ",") {
		if digits := len(rest) - len(strings.TrimLeft(rest, "0123456789")); digits == 3 && whole != "0" {
			return "", fmt.Errorf("the comma is ambiguous; write %s%s or %s.%s", whole, rest, whole, rest)
		}
		return "", fmt.Errorf("write %s.%s", whole, rest)
	}
	return text, nil
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// cutDecimal splits a number such as 1, 1.5 or .5 off the start of text. The number is empty if there is none.
func cutDecimal(text string) (number, rest string) {
	rest = strings.TrimLeft(text, "0123456789.")
	number = text[:len(text)-len(rest)]
	if strings.Count(number, ".") > 1 || number == "." {
		return "", text
	}
	return number, strings.TrimSpace(rest)
}

// times multiplies a decimal by a unit exactly. It rounds up, so that a tiny limit is not taken for none.
func times(number string, unit uint64) (int64, error) {
	const maxPlaces = 18 // 10^18 fits in 63 bits
	wholeText, places, _ := strings.Cut(number, ".")
	whole, err := strconv.ParseUint("0"+wholeText, 10, 63)
	overflow, product := bits.Mul64(whole, unit)
	if err != nil || overflow != 0 || product > math.MaxInt64 {
		return 0, errTooLarge
	}
	places = strings.TrimRight(places, "0")
	kept := places[:min(len(places), maxPlaces)]
	numerator, _ := strconv.ParseUint("0"+kept, 10, 64) // at most 18 digits
	high, low := bits.Mul64(numerator, unit)
	part, remainder := bits.Div64(high, low, uint64(math.Pow10(len(kept))))
	if remainder > 0 || len(kept) < len(places) {
		part++
	}
	if product+part > math.MaxInt64 {
		return 0, errTooLarge
	}
	return int64(product + part), nil
}

// Duration parses Go's syntax, bare seconds, days, and units spelled out: "1m30s", "0.5", "1d", "2 min".
func Duration(text string) (time.Duration, error) {
	return sumUnits(text, timeUnit, errNotDuration)
}

// Age is Duration with months of 30 days and years of 365: "6mo", "1y".
func Age(text string) (time.Duration, error) {
	units := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	if at := slices.Index(units, "M"); at >= 0 && !meansMinutes(units[:at], units[at+1:]) {
		return 0, errors.New("the unit M is ambiguous; write mo for months or min for minutes")
	}
	return sumUnits(text, ageUnit, errNotAge)
}

// meansMinutes reports whether the units before and after an M show that it is not months, as in 1h30M or 5M30S.
func meansMinutes(before, after []string) bool {
	if len(before) > 0 {
		return timeUnit(strings.ToLower(before[len(before)-1])) != 0
	}
	return len(after) > 0 && ageUnit(strings.ToLower(after[0])) <= time.Second
}

func ageUnit(name string) time.Duration {
	const day = 24 * time.Hour
	switch name {
	case "mo", "mos", "month", "months":
		return 30 * day
	case "y", "yr", "yrs", "year", "years":
		return 365 * day
	}
	return timeUnit(name)
}

func sumUnits(text string, unitOf func(name string) time.Duration, syntaxError error) (time.Duration, error) {
	text, err := trimNumber(text)
	if err != nil {
		return 0, err
	}
	var total time.Duration
	text = strings.TrimPrefix(text, "+")
	for rest, first := strings.ToLower(text), true; first || rest != ""; first = false {
		number, afterNumber := cutDecimal(rest)
		rest = strings.TrimLeft(afterNumber, "abcdefghijklmnopqrstuvwxyzµμ")
		name := afterNumber[:len(afterNumber)-len(rest)]
		if first && afterNumber == "" {
			name = "s"
		}
		unit := unitOf(name)
		if number == "" || unit == 0 {
			return 0, syntaxError
		}
		part, err := times(number, uint64(unit))
		total += time.Duration(part)
		if err != nil || total < 0 {
			return 0, errors.New("too long; the maximum is 106751d")
		}
		rest = strings.TrimSpace(rest)
	}
	return total, nil
}

func timeUnit(name string) time.Duration {
	switch name {
	case "ns":
		return time.Nanosecond
	case "us", "µs", "μs":
		return time.Microsecond
	case "ms", "msec", "msecs", "millisecond", "milliseconds":
		return time.Millisecond
	case "s", "sec", "secs", "second", "seconds":
		return time.Second
	case "m", "min", "mins", "minute", "minutes":
		return time.Minute
	case "h", "hr", "hrs", "hour", "hours":
		return time.Hour
	case "d", "day", "days":
		return 24 * time.Hour
	case "w", "week", "weeks":
		return 7 * 24 * time.Hour
	}
	return 0
}

// Size parses a number of bytes. As in GNU tools, "1KB" is 1000, and "1K" and "1KiB" are 1024.
func Size(text string) (int64, error) {
	text, err := trimNumber(text)
	if err != nil {
		return 0, err
	}
	number, name := cutDecimal(strings.ToLower(text))
	unit := sizeUnit(name)
	if number == "" || unit == 0 || unit == 1 && strings.Contains(number, ".") {
		return 0, errors.New("not a size; write, for example, 500000, 64KB, 10MiB or 1g")
	}
	return times(number, unit)
}

func sizeUnit(name string) uint64 {
	if name == "" || name == "b" {
		return 1
	}
	power := strings.IndexByte("kmgt", name[0]) + 1
	switch suffix := name[1:]; {
	case power == 0:
	case suffix == "b":
		return uint64(math.Pow10(3 * power))
	case suffix == "", suffix == "i", suffix == "ib":
		return 1 << (10 * power)
	}
	return 0
}

// Count parses a whole number from 0 up.
func Count(text string) (int, error) {
	text, err := trimNumber(text)
	if err != nil {
		return 0, err
	}
	if !isDigits(text) {
		return 0, errors.New("not a whole number")
	}
	// The bound leaves room to add to a count.
	n, err := strconv.Atoi(text)
	if err != nil || n > math.MaxInt/2 {
		return 0, errTooLarge
	}
	return n, nil
}

// Number parses a decimal from 0 up.
func Number(text string) (float64, error) {
	text, err := trimNumber(text)
	if err != nil {
		return 0, err
	}
	n, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
		return 0, errors.New("not a number; write, for example, 2 or 1.5")
	}
	return n, nil
}
