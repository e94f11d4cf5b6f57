package judge

import (
	"time"

	"retry/classify"
)

// A repeatTracker follows one rule of the catalogue through attempts in a row. The text of an error
// only suggests that it is permanent, and a repeat is the evidence. The zero value follows nothing.
type repeatTracker struct {
	rule  string    // the last attempt's refusal or guess
	since time.Time // when the first attempt with that rule ended
}

// after returns the tracker as it stands after one more attempt.
func (t repeatTracker) after(decision classify.Decision, r *Report) repeatTracker {
	switch {
	case decision.Step != classify.BySuspicion:
		return repeatTracker{}
	case decision.Rule == t.rule:
		return t
	}
	return repeatTracker{rule: decision.Rule, since: r.Command.Ended}
}

// repeatsBefore returns what an attempt may be a repeat of. An earlier error has not lasted if the attempt
// ran for --reset-after.
func (j *Judge) repeatsBefore(r *Report) repeatTracker {
	if healthy := j.loop.ResetAfter; healthy > 0 && r.Command.Ended.Sub(r.Command.Started) >= healthy {
		return repeatTracker{}
	}
	return j.repeats
}

// repeatedRule returns the rule that stops the job if this attempt matches it again, or nothing.
func (j *Judge) repeatedRule(r *Report) string {
	before := j.repeatsBefore(r)
	if r.Command.Ended.Before(before.since.Add(j.settings.InsistFor)) {
		return ""
	}
	return before.rule
}

// KnownError returns what the catalogue has found, as the end of a sentence, if one of its rules decided.
func (j *Judgement) KnownError() string {
	switch {
	case j.Rule == "":
		return ""
	case j.Finding.Grade == classify.Guess:
		return ", a guess: " + j.Finding.Words
	case j.Step == classify.BySuspicion:
		return ", suspected: " + j.Finding.Words
	}
	return ", " + j.Finding.Words
}
