package judge

import (
	"context"
	"testing"
	"time"

	"retry/runner"
)

func TestMaxRestartsCountsOnlyShortRunsInARow(t *testing.T) {
	const short, long, neverGivesUp = time.Second, time.Minute, 100
	for name, test := range map[string]struct {
		runs    []time.Duration // the last is repeated
		resumed int
		want    int
	}{
		"always dies at once":     {runs: []time.Duration{short}, want: 3},
		"always runs long enough": {runs: []time.Duration{long}, want: neverGivesUp},
		"starts well":             {runs: []time.Duration{long, short}, want: 3},
		"recovers just in time":   {runs: []time.Duration{short, short, long, short}, want: 5},
		"is resumed":              {runs: []time.Duration{short}, resumed: 2, want: 1},
	} {
		loop := runner.Job{Mode: runner.Service, ResetAfter: long, MaxAttempts: neverGivesUp}
		j := New(&Settings{MaxRunsInRow: 3}, &loop, nil)
		j.ResumeRestarts(test.resumed)
		loop.Attempt = func(_ context.Context, number int, _ time.Time) runner.Result {
			return j.Decide(&Report{Command: Run{Code: 1, Uptime: test.runs[min(number, len(test.runs))-1]}, Duration: 2 * long}).Result
		}
		if got := loop.Run(t.Context()).Attempts; got != test.want {
			t.Errorf("%s: ran %d times, want %d", name, got, test.want)
		}
	}
}
