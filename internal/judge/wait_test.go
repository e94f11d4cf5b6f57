package judge

import (
	"testing"
	"testing/synctest"
	"time"

	"retry/backoff"
	"retry/classify"
	"retry/runner"
)

func TestStatedWaitNeverEndsAJob(t *testing.T) {
	const stated = "Rate limit reached. Please try again in 10m."
	for name, test := range map[string]struct {
		output               string
		maxDelay, left, want time.Duration
	}{
		"no limits":                  {output: stated, want: 10 * time.Minute},
		"half of the time":           {output: stated, left: 20 * time.Minute, want: 10 * time.Minute},
		"more than half":             {output: stated, left: 20*time.Minute - 1},
		"half, after --max-delay":    {output: stated, maxDelay: time.Minute, left: 2 * time.Minute, want: time.Minute},
		"a header is always used":    {output: "Retry-After: 60\n" + stated, left: time.Second, want: time.Minute},
		"the longer of the two wins": {output: "Retry-After: 60\n" + stated, want: 10 * time.Minute},
	} {
		synctest.Test(t, func(t *testing.T) {
			report := Report{Command: Run{Code: 1, Ended: time.Now()}}
			report.Command.Output.Tail = []byte(test.output)
			if test.left > 0 {
				report.Deadline = time.Now().Add(test.left)
			}
			j := New(&Settings{Rules: classify.Rules{Catalogue: true}}, &runner.Job{Schedule: backoff.Schedule{Cap: test.maxDelay}}, nil)
			if got := j.Decide(&report).RetryAfter; got != test.want {
				t.Errorf("%s: the wait is %v, want %v", name, got, test.want)
			}
		})
	}
}
