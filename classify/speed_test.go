package classify_test

import (
	"bytes"
	"fmt"
	"testing"

	"retry/classify"
)

// BenchmarkJudging judges 64 KiB of a build log with several endings. To compare with a release that has no Decide, copy
// this file there and call Explain in its place.
func BenchmarkJudging(b *testing.B) {
	const size = 64 << 10
	var log bytes.Buffer
	for i := 0; log.Len() < size; i++ {
		fmt.Fprintf(&log, "[%d/900] cc src/registry/index_%d.c with request timeout=30, response cache ok\n", i, i)
	}
	for _, c := range []struct{ name, ending string }{
		{"unknown", "error: backend went away"},
		{"outage", "Connection reset by peer"},
		{"rate limit", "Rate limit reached. Please try again in 2.5s."},
		{"refusal", "curl: (22) The requested URL returned error: 404"},
		{"survived", "curl: (22) The requested URL returned error: 404\nInstalling demo\nerror: backend went away"},
		{"mistake", "Error: unknown flag: --timeot"},
		{"guess", "Error: invalid tag\nSee https://example.com/help"},
	} {
		output := fmt.Appendf(nil, "%s%s\n", log.Bytes(), c.ending)
		rules, outcome := classify.Rules{Catalogue: true}, classify.Outcome{ExitCode: 1, Tail: output[len(output)-size:]}
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				rules.Decide(outcome, classify.Context{RequireRepeat: true})
			}
		})
	}
}
