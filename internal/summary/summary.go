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
	Names    []*Name   // flakiest first, and also those with no job in the period
	Causes   []*Cause  // costliest first
	From, To time.Time // the first and the last start of an attempt, in the whole history
}

// Counts says how jobs ended. A job that is running, was canceled or
// was killed counts only in Jobs; one that was skipped does not count.
type Counts struct {
	Jobs      int
	FirstTry  int // succeeded with no failed attempt
	Recovered int // succeeded after one
	Failed    int // gave up
	Failures  int // attempts, other than those that were stopped
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Jobs += other.Jobs
	c.FirstTry += other.FirstTry
	c.Recovered += other.Recovered
	c.Failed += other.Failed
	c.Failures += other.Failures
}

// A Name sums up the attempts of one name in the period, and their jobs.
// How a job ended depends on all of its attempts, also on those before the period.
type Name struct {
	Name string
	Counts
	Wasted         time.Duration // in failed attempts and the waits after them
	CommonestCause string
	Standing

	FirstID   string              // of the oldest row in the period, or empty if there is none
	EarlyJobs map[string]EarlyJob // by id
	Days      map[Date]*Day       // only from [ByDay]

	causes map[string]int // how many attempts each has failed
}

// An EarlyJob is a job that has attempts both before the period and in it.
type EarlyJob struct {
	Attempts int  // before the period
	Clean    bool // none of its attempts failed, before the period or in it
}

// Flakiness is the share of jobs that succeeded only thanks to a retry.
func (n *Name) Flakiness() float64 { return n.share(n.Recovered) }

func (n *Name) share(jobs int) float64 { return float64(jobs) / float64(max(n.Jobs, 1)) }

// A tally is a job whose rows are being read, last to first.
type tally struct {
	name      *Name
	state     history.State
	inPeriod  bool
	early     int  // how many of its attempts ended before the period
	lastDay   *Day // nil unless that day is counted
	stumbled  bool
	nextStart time.Time // of the attempt read before
	nextEnded bool      // that attempt, or a later one, has come to a result
	retried   []*Cause  // those whose failures it has repeated
}

func (t *tally) count(id string) {
	if !t.inPeriod {
		return
	}
	if t.early > 0 {
		if t.name.EarlyJobs == nil {
			t.name.EarlyJobs = map[string]EarlyJob{}
		}
		t.name.EarlyJobs[id] = EarlyJob{Attempts: t.early, Clean: !t.stumbled}
	}
	one := Counts{Jobs: 1}
	switch {
	case t.state == history.GaveUp:
		one.Failed = 1
	case t.state == history.Succeeded && t.stumbled:
		one.Recovered = 1
	case t.state == history.Succeeded:
		one.FirstTry = 1
	}
	t.name.Add(one)
	if t.lastDay != nil {
		t.lastDay.Add(one)
	}
}

// A reader builds a Summary from rows that come newest first.
type reader struct {
	Summary
	selection history.Selection
	calendar  *calendar // nil unless days are counted
	names     map[string]*Name
	causes    map[causeKey]*Cause
	jobs      map[string]tally
}

// Of sums up a part of a history. Memory grows with the names and their causes, not with the rows.
func Of(s *history.Store, selection history.Selection) (Summary, error) {
	return read(s, selection, nil)
}

// ByDay is Of, and also sums up each day from first until today.
func ByDay(s *history.Store, selection history.Selection, first Date) (Summary, error) {
	return read(s, selection, newCalendar(selection, first))
}

func read(s *history.Store, selection history.Selection, days *calendar) (Summary, error) {
	r := reader{selection: selection, calendar: days, names: map[string]*Name{}, causes: map[causeKey]*Cause{}, jobs: map[string]tally{}}
	for a, err := range s.Attempts(selection.Name, 0, history.Brief) {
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
	t, known := r.jobs[a.JobID]
	if !known {
		t = tally{name: n, state: a.JobState}
	}
	n.observe(a, r.selection.Now)
	n.noteTimes(a, t.state, r.selection.Now)
	r.cover(a.StartedAt)
	day := r.calendar.enter(n, a, t.nextStart)
	inPeriod := a.InPeriod(r.selection.Since)
	if inPeriod {
		n.FirstID = a.ID
	}
	if a.EndReason == history.EndSkipped {
		return
	}
	if inPeriod {
		r.addInPeriod(a, day, &t)
	} else {
		t.early = max(t.early, a.Number)
	}
	t.stumbled = t.stumbled || a.Failed()
	t.nextStart = a.StartedAt
	t.nextEnded = t.nextEnded || a.EndReason != history.StillRunning && a.EndReason != history.EndStopped
	if a.Number > 1 {
		r.jobs[a.JobID] = t
		return
	}
	t.count(a.JobID)
	delete(r.jobs, a.JobID)
}

func (r *reader) addInPeriod(a *history.Attempt, day *Day, t *tally) {
	if !t.inPeriod {
		t.inPeriod = true
		t.lastDay = day
	}
	if !a.Failed() {
		return
	}
	took, _ := a.Duration()
	lost := took + a.WaitUntil(t.nextStart)
	t.name.Wasted += lost
	if a.EndReason == history.EndStopped {
		return
	}
	r.blame(a, lost, t)
	if day != nil {
		day.Failures++
	}
}

// cover widens From and To to include a time, unless that is unreadable or yet to come.
func (r *reader) cover(t time.Time) {
	if t.IsZero() || InFuture(t, r.selection.Now) {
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
	for id, t := range r.jobs {
		t.stumbled = true
		t.count(id)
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
