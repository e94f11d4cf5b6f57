package report

import (
	"slices"
	"time"

	"retry/internal/history"
	"retry/internal/summary"
)

// jobRows is the attempts that share a job id, first to last.
type jobRows []history.Attempt

func (j jobRows) last() history.Attempt { return j[len(j)-1] }

func (j jobRows) troubled() bool {
	return j[0].Number > 1 || slices.ContainsFunc(j, history.Attempt.Failed)
}

// verdict returns the outcome of this job of n, and its colour.
func (j jobRows) verdict(n *summary.Name) (label, class markup) {
	switch last := j.last(); {
	case last.EndReason == history.EndSkipped:
		return "skipped", "idle"
	case n.Last == summary.Failing && last.JobID == n.LastJobID:
		return "failing", "bad"
	case last.JobState == history.Succeeded && j.troubled() && !n.EarlyJobs[last.JobID].Clean:
		return "recovered", "warn"
	case last.JobState == history.Succeeded:
		return "first try", "ok"
	case last.JobState == history.GaveUp:
		return "failed", "bad"
	case last.JobState == history.Canceled:
		return "canceled", "idle"
	case last.EndReason == history.StillRunning:
		return "running", "idle"
	case last.EndReason == history.EndCrashed:
		return "crashed", "idle"
	}
	return "unfinished", "idle"
}

// times returns the time of attempt i, and of the wait after it.
func (j jobRows) times(i int) (ran, waited time.Duration) {
	ran, _ = j[i].Duration()
	if i+1 < len(j) {
		waited = j[i].WaitUntil(j[i+1].StartedAt)
	}
	return ran, waited
}

// span returns the time of the attempts from i up to end, with their waits.
func (j jobRows) span(i, end int) (total time.Duration) {
	for ; i < end; i++ {
		ran, waited := j.times(i)
		total += ran + waited
	}
	return total
}

// hidden returns the range of attempts that are too many to show.
func (j jobRows) hidden() (from, end int) {
	if len(j) <= firstAttempts+lastAttempts {
		return len(j), len(j)
	}
	return firstAttempts, len(j) - lastAttempts
}

// recentJobs returns the jobs in the latest rows of a name in the period, newest first, and whether there are older rows.
// It reads no further once it has enough jobs with a failed attempt, and the start of each job.
func (p *page) recentJobs(n *summary.Name, enough int) (jobs []jobRows, rows int, more bool, err error) {
	if n.FirstID == "" {
		return nil, 0, false, nil
	}
	type key struct {
		id      string
		skipped bool // a skipped call may carry the id of the job that stood in its way
	}
	index := map[key]int{}
	troubled, lackingStart := map[key]bool{}, map[key]bool{}
	query := history.Query{Selection: p.selection, FirstID: n.FirstID, Limit: maxRowsPerName + 1, Detail: history.Full}
	query.Name = n.Name
	for a, err := range p.store.Select(query) {
		if err != nil {
			return nil, 0, false, err
		}
		more = rows == maxRowsPerName || len(troubled) >= enough && len(lackingStart) == 0
		if more {
			break
		}
		rows++
		if a.Name != n.Name { // only if it is empty, which selects all
			continue
		}
		k := key{a.JobID, a.EndReason == history.EndSkipped}
		if _, known := index[k]; !known || k.skipped {
			index[k] = len(jobs)
			jobs = append(jobs, nil)
		}
		jobs[index[k]] = append(jobs[index[k]], a)
		if a.Failed() {
			troubled[k] = true
		}
		if a.Number > 1 {
			lackingStart[k] = true
		} else {
			delete(lackingStart, k)
		}
	}
	for _, j := range jobs {
		slices.Reverse(j)
	}
	return jobs, rows, more, nil
}

// choose keeps the newest job, then those with a failed attempt, then others.
func choose(jobs []jobRows, limit int) (chosen []jobRows) {
	troubled := 0
	for i, j := range jobs {
		if i == 0 || j.troubled() {
			troubled++
		}
	}
	spare := limit - troubled
	for i, j := range jobs {
		switch {
		case len(chosen) == limit:
		case i == 0 || j.troubled():
			chosen = append(chosen, j)
		case spare > 0:
			chosen = append(chosen, j)
			spare--
		}
	}
	return chosen
}
