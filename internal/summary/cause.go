package summary

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"time"

	"retry/classify"
	"retry/internal/history"
)

// A Cause sums up the failed attempts that have one rule of the catalogue, or else one name and one way of failing.
type Cause struct {
	Label    string // see [CauseOf]
	Failures int
	Lost     time.Duration            // in those attempts and the waits after them
	ByName   map[string]time.Duration // the same, for each name
	Retried  int                      // jobs that tried again after it
	Fixed    int                      // those of them that succeeded
	LatestID string                   // of an attempt
	LatestAt time.Time
}

// causeKey has no name for a rule. "exit 1" in two names, though, says nothing of a common cause.
type causeKey struct{ label, name string }

// TimeLimit is the cause of an attempt that retry ended at --timeout or --max-time.
const TimeLimit = "time_limit"

// CauseOf says why an attempt failed: a rule of the catalogue, a reason as in the log lines, or a status such as "exit 3".
func CauseOf(a *history.Attempt) string {
	switch {
	case a.EndReason == history.EndSuccess: // yet its job gave up
		return "too_few_passes"
	case a.EndReason == history.EndTimeout: // "timeout" is a rule of the catalogue
		return TimeLimit
	case a.EndReason != history.EndFailed && a.EndReason != history.EndSkipped: // what it had printed did not end it
		return string(a.EndReason)
	case a.Rule != "":
		return a.Rule
	case a.ExitCode != nil && (a.Reason == "" || a.Reason == string(classify.ExitCode) || a.Reason == string(classify.Signal)):
		return "exit " + strconv.Itoa(*a.ExitCode)
	}
	return cmp.Or(a.Reason, string(a.EndReason))
}

// blame puts a failed attempt down to its cause.
func (r *reader) blame(a *history.Attempt, lost time.Duration, job *tally) {
	key := causeKey{label: CauseOf(a)}
	if key.label != a.Rule {
		key.name = a.Name
	}
	c := r.causes[key]
	if c == nil {
		c = &Cause{Label: key.label, ByName: map[string]time.Duration{}, LatestID: a.ID, LatestAt: a.StartedAt}
		r.causes[key] = c
	}
	c.Failures++
	c.Lost += lost
	c.ByName[a.Name] += lost
	job.name.Failures++
	job.name.causes[key.label]++
	if job.nextEnded && !slices.Contains(job.retried, c) {
		job.retried = append(job.retried, c)
		c.Retried++
		if job.state == history.Succeeded {
			c.Fixed++
		}
	}
}

// Names returns the names that the cause has affected, starting with the one that lost the most time.
func (c *Cause) Names() []string {
	return slices.SortedFunc(maps.Keys(c.ByName), func(a, b string) int {
		return cmp.Or(cmp.Compare(c.ByName[b], c.ByName[a]), cmp.Compare(a, b))
	})
}

func commonest(counts map[string]int) (label string) {
	for candidate, count := range counts {
		if count > counts[label] || count == counts[label] && candidate < label {
			label = candidate
		}
	}
	return label
}
