// Package summary reads a history once, and tells how each name fares and what its failures cost.
package summary

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"retry/internal/history"
)

// A Summary is the sums of a history.
type Summary struct {
	Names    []*Name  // flakiest first
	Causes   []*Cause // costliest first
	From, To time.Time
}

// A Name sums up the jobs of one name. A job that is running, was canceled or
// was killed counts only in Jobs; one that was skipped does not count.
type Name struct {
	Name      string
	Jobs      int
	FirstTry  int           // succeeded with no failed attempt
	Recovered int           // succeeded after one
	Failed    int           // gave up
	Failures  int           // attempts, other than those that were stopped
	Wasted    time.Duration // in failed attempts and the waits after them

	CommonestCause string
	Standing

	causes map[string]int // how many attempts each has failed
}

// Flakiness is the share of jobs that succeeded only thanks to a retry.
func (n *Name) Flakiness() float64 { return n.share(n.Recovered) }

func (n *Name) share(jobs int) float64 { return float64(jobs) / float64(max(n.Jobs, 1)) }

// A tally is a job whose rows are being read, last to first.
type tally struct {
	name      *Name
	state     history.State
	stumbled  bool
	nextStart time.Time // of the attempt read before
	nextEnded bool      // that attempt, or a later one, has come to a result
	retried   []*Cause  // those whose failures it has repeated
}

func (t tally) count() {
	t.name.Jobs++
	switch {
	case t.state == history.GaveUp:
		t.name.Failed++
	case t.state == history.Succeeded && t.stumbled:
		t.name.Recovered++
	case t.state == history.Succeeded:
		t.name.FirstTry++
	}
}

// A reader builds a Summary from rows that come newest first.
type reader struct {
	Summary
	now    time.Time
	names  map[string]*Name
	causes map[causeKey]*Cause
	jobs   map[string]tally
}

// Of sums up a name, or every name if it is empty. Memory grows with the names and their causes, not with the rows.
func Of(s *history.Store, name string, now time.Time) (Summary, error) {
	r := reader{now: now, names: map[string]*Name{}, causes: map[causeKey]*Cause{}, jobs: map[string]tally{}}
	for a, err := range s.Attempts(name, 0, history.Brief) {
		if err != nil {
			return Summary{}, err
		}
		r.add(&a)
	}
	r.conclude()
	return r.Summary, nil
}

func (r *reader) add(a *history.Attempt) {
	n := r.names[a.Name]
	if n == nil {
		n = &Name{Name: a.Name, causes: map[string]int{}}
		r.names[a.Name] = n
	}
	n.observe(a, r.now)
	r.cover(a.StartedAt)
	if a.EndReason == history.EndSkipped {
		return
	}
	t, known := r.jobs[a.JobID]
	if !known {
		t = tally{name: n, state: a.JobState}
	}
	if a.Failed() {
		took, _ := a.Duration()
		lost := took + a.WaitBefore(history.Attempt{StartedAt: t.nextStart})
		n.Wasted += lost
		t.stumbled = true
		if a.EndReason != history.EndStopped {
			r.blame(a, lost, &t)
		}
	}
	t.nextStart = a.StartedAt
	t.nextEnded = t.nextEnded || a.EndReason != history.StillRunning && a.EndReason != history.EndStopped
	if a.Number > 1 {
		r.jobs[a.JobID] = t
		return
	}
	t.count()
	delete(r.jobs, a.JobID)
}

// cover widens the period to include a time, unless that is unreadable or yet to come.
func (r *reader) cover(t time.Time) {
	if t.IsZero() || inFuture(t, r.now) {
		return
	}
	if r.From.IsZero() || t.Before(r.From) {
		r.From = t
	}
	if t.After(r.To) {
		r.To = t
	}
}

func (r *reader) conclude() {
	// Retention took the first attempts of these, but they had them.
	for _, t := range r.jobs {
		t.stumbled = true
		t.count()
	}
	for _, n := range r.names {
		n.CommonestCause = commonest(n.causes)
		n.decide()
	}
	r.Names = slices.SortedFunc(maps.Values(r.names), func(a, b *Name) int {
		return cmp.Or(
			cmp.Compare(b.Flakiness(), a.Flakiness()),
			cmp.Compare(b.share(b.Failed), a.share(a.Failed)),
			cmp.Compare(b.Wasted, a.Wasted),
			cmp.Compare(a.Name, b.Name))
	})
	r.Causes = slices.SortedFunc(maps.Values(r.causes), func(a, b *Cause) int {
		return cmp.Or(cmp.Compare(b.Lost, a.Lost), cmp.Compare(b.Failures, a.Failures), cmp.Compare(b.LatestID, a.LatestID))
	})
}
