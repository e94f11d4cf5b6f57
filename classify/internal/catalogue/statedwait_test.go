package catalogue

import (
	"math"
	"testing"
	"time"
)

var statedWaitCases = func() map[string]time.Duration {
	const limit = "Rate limit reached. "
	later := now.UTC().Add(90 * time.Second)
	return map[string]time.Duration{
		limit + "Please try again in 2.5s.":                     2500 * time.Millisecond,
		limit + "Try again in 899ms":                            899 * time.Millisecond,
		limit + "Please try again in 1m30s. Visit us":           90 * time.Second,
		limit + "Please try again in 1h2m3.5s.":                 time.Hour + 2*time.Minute + 3500*time.Millisecond,
		limit + "Retry after 2 minutes":                         2 * time.Minute,
		limit + "Retry in 1 minute and 5 seconds":               65 * time.Second,
		limit + "Try again in a minute":                         time.Minute,
		limit + "Please wait 20 seconds before you retry":       20 * time.Second,
		limit + "Try again in 1s. Or rather, try again in 4s":   4 * time.Second,
		limit + "Try again in 99999999999999999999 hours":       math.MaxInt64,
		limit + "Retry after " + later.Format(time.RFC1123):     90 * time.Second,
		limit + "Try again at " + later.Format(time.RFC850):     90 * time.Second,
		limit + "Try again after " + later.Format(time.ANSIC):   90 * time.Second,
		`{"description": "Too Many Requests: retry after 7"}`:   7 * time.Second,
		"Error: too many requests.\nPlease try again in 3s":     3 * time.Second,
		"\"error\": \"Try again in 3s\",\n\"code\": 429\n":      3 * time.Second,
		limit + "Try again in 9s\n" + limit + "Try again in 3s": 3 * time.Second,
		"<html>\nSorry\n</html>\n" + limit + "Try again in 3s":  3 * time.Second,

		limit + "Retry after Sun, 06 Nov 1994 08:49:37 GMT":            0,
		limit + "Try again in 2 months":                                0,
		limit + "Try again at 14:00":                                   0,
		limit + "Try again at 3.":                                      0,
		limit + "Try again in 1,500 ms":                                0,
		"Error: the build is locked, try again in 5 minutes":           0,
		"HTTP 429\nError: the build is locked, try again in 5 minutes": 0,
		"<p>" + limit + "Try again in 5 minutes</p>":                   0,
		"<html>\n" + limit + "Try again in 5 minutes\n":                0,
		limit + "Try again in 5 minutes\n</div>":                       0,
		limit + "Try again in 5 minutes\nerror: connection refused":    0,
		limit + "Try again in 5 minutes\n</html>":                      0,
		limit + "Try again in 5 minutes\n--- FAIL: TestDemo (0.01s)\n": 0,
		"a_test.go:9: " + limit + "Try again in 5 minutes":             0,
	}
}()

func TestStatedWait(t *testing.T) {
	for output, want := range statedWaitCases {
		if got := NewOutput([]byte(output)).StatedWait(now); got != want {
			t.Errorf("%q: got %v, want %v", output, got, want)
		}
	}
}

func FuzzOutput(f *testing.F) {
	for output := range statedWaitCases {
		f.Add([]byte(output))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		if wait := NewOutput(raw).StatedWait(now); wait < 0 {
			t.Errorf("the wait is %v", wait)
		}
		if !NewOutput([]byte(string(raw) + "\nDownloading demo\n")).InvolvesNetwork() {
			t.Error("a download does not involve the network")
		}
	})
}
