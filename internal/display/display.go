// Package display turns recorded text and numbers into something that is safe
// to print and easy to read.
package display

import (
	"fmt"
	"math"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// isUnsafe reports whether r can control a terminal, or hide or reorder text.
func isUnsafe(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp)
}

// Line returns s with control characters, invisible formatting and bytes that
// are not UTF-8 written as Go escapes.
func Line(s string) string { return escape(s, "") }

// Text is Line, but keeps line ends and tabs.
func Text(s string) string { return escape(s, "\n\t") }

func escape(s, keep string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, isUnsafe) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 || isUnsafe(r) && !strings.ContainsRune(keep, r) {
			quoted := fmt.Sprintf("%+q", s[:size])
			b.WriteString(quoted[1 : len(quoted)-1])
		} else {
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}

// JSON returns compact JSON with the same meaning and no unsafe character.
func JSON(encoded string) string {
	if !strings.ContainsFunc(encoded, isUnsafe) {
		return encoded
	}
	var b strings.Builder
	for _, r := range encoded {
		if !isUnsafe(r) {
			b.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&b, `\u%04x`, unit)
		}
	}
	return b.String()
}

// Width returns the number of terminal cells that s takes. s must have no control characters.
func Width(s string) (cells int) {
	for _, r := range s {
		cells += runeWidth(r)
	}
	return cells
}

func runeWidth(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// Cut shortens s to at most the given number of cells, and marks the cut. s must have no control characters.
func Cut(s string, cells int) string {
	if Width(s) <= cells {
		return s
	}
	for i, r := range s {
		cells -= runeWidth(r)
		if cells < 1 {
			return s[:i] + "…"
		}
	}
	return s
}

// Duration returns d with two or three digits: 85ms, 4.2s, 3m07s, 2h05m, 3d04h.
func Duration(d time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case d < time.Second:
		return fmt.Sprintf("%dms", d.Milliseconds())
	case d < time.Minute:
		return fmt.Sprintf("%d.%ds", d/time.Second, d%time.Second/(time.Second/10))
	case d < time.Hour:
		return fmt.Sprintf("%dm%02ds", d/time.Minute, d%time.Minute/time.Second)
	case d < day:
		return fmt.Sprintf("%dh%02dm", d/time.Hour, d%time.Hour/time.Minute)
	}
	return fmt.Sprintf("%dd%02dh", d/day, d%day/time.Hour)
}

// Age says how long before now t was, in one unit and rounded down: 40s ago, 5m ago, 20h ago, 3d ago, 2y ago.
func Age(t, now time.Time) string {
	const day, year = 24 * time.Hour, 365 * 24 * time.Hour
	switch age := now.Sub(t); {
	case age < -time.Minute:
		return "in the future"
	case age < time.Minute:
		return fmt.Sprintf("%ds ago", max(age, 0)/time.Second)
	case age < time.Hour:
		return fmt.Sprintf("%dm ago", age/time.Minute)
	case age < day:
		return fmt.Sprintf("%dh ago", age/time.Hour)
	case age < 2*year:
		return fmt.Sprintf("%dd ago", age/day)
	default:
		return fmt.Sprintf("%dy ago", age/year)
	}
}

// Percent returns a share as a whole percentage that is 0% only if the share is exactly zero.
func Percent(share float64) string {
	if share > 0 && share < 0.005 {
		return "<1%"
	}
	return fmt.Sprintf("%.0f%%", math.Round(share*100))
}
