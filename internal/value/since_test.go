package value

import (
	"strings"
	"testing"
	"time"
	_ "time/tzdata"
)

func TestSince(t *testing.T) {
	for _, test := range []struct{ zone, text, want string }{
		{"UTC", "7d", "2026-03-25T12:00:00Z"},
		{"UTC", " 1h 30min ", "2026-04-01T10:30:00Z"},
		{"UTC", "1mo", "2026-03-02T12:00:00Z"},
		{"UTC", "0s", "2026-04-01T12:00:00Z"},
		{"UTC", "100y", "1970-01-01T00:00:00Z"},
		{"UTC", "0001-01-01", "1970-01-01T00:00:00Z"},
		{"UTC", "2999-01-01", "2999-01-01T00:00:00Z"},
		{"Europe/Berlin", "7d", "2026-03-25T12:00:00Z"}, // the clocks changed in that week
		{"Europe/Berlin", "2026-03-29", "2026-03-28T23:00:00Z"},
		{"Europe/Berlin", "2026-03-30", "2026-03-29T22:00:00Z"},
		{"Asia/Kathmandu", "2026-12-01", "2026-11-30T18:15:00Z"},
		{"Pacific/Kiritimati", "2026-12-01", "2026-11-30T10:00:00Z"},
		{"America/Havana", "2026-03-08", "2026-03-08T05:00:00Z"}, // that day has no midnight
		{"America/Havana", "2026-11-01", "2026-11-01T04:00:00Z"}, // and this one has two
		{"Asia/Tokyo", "2026-12-01T08:00:00Z", "2026-12-01T08:00:00Z"},
		{"Asia/Tokyo", "2026-12-01t08:00:00.1239z", "2026-12-01T08:00:00.123Z"},
		{"Asia/Tokyo", "2026-12-01 08:00:00-05:00", "2026-12-01T13:00:00Z"},
	} {
		zone, err := time.LoadLocation(test.zone)
		if err != nil {
			t.Fatal(err)
		}
		start, err := Since(test.text, time.Date(2026, 4, 1, 12, 0, 0, 0, time.UTC).In(zone))
		if got := start.UTC().Format(time.RFC3339Nano); err != nil || got != test.want {
			t.Errorf("%q in %s: got %s, %v; want %s", test.text, test.zone, got, err, test.want)
		}
	}
}

func TestSinceRefuses(t *testing.T) {
	for want, texts := range map[string][]string{
		"empty":                {"", " "},
		"no unit":              {"7", "0", "1.5", "+7", ".5", "7 ", "20261201"},
		"negative":             {"-7d", "-7"},
		"ambiguous":            {"6M"},
		"too long":             {"999y"},
		"not an age or a date": {"yesterday", "7d ago", "1e3", "1.12.2026", "\xff"},
		"not a valid date":     {"2026-02-30", "2026-12", "2026-12-1", "12/01/2026", "08:00", "2026-12-01T08:00:00"},
	} {
		for _, text := range texts {
			if _, err := Since(text, time.Now()); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %q", text, err, want)
			}
		}
	}
}
