package judge

import (
	"errors"
	"syscall"
	"time"

	"retry/classify"
	"retry/internal/stream"
	"retry/runner"
)

// A Judgement is the verdict on an attempt, the step that decided it, and the report that it rests on.
type Judgement struct {
	runner.Result
	Step   classify.Step
	Report Report

	Restarts int // of a service: how many restarts in a row the next run makes

	Finding classify.Finding // set if a rule of the catalogue decided
	FinalAt time.Time        // set while that rule only suspects a permanent error: from then on, a repeat of it is final
}

// WithOwnError returns a copy of the judgement as a failure of retry itself, for an error that comes after the attempt.
func (j *Judgement) WithOwnError(err error) *Judgement {
	failed := *j
	failed.Verdict = ownFailure(err)
	failed.Step = classify.ByOwnFailure
	return &failed
}

// ownFailure returns the verdict for an error of retry itself, or the zero verdict for nil.
func ownFailure(err error) classify.Verdict {
	if err == nil {
		return classify.Verdict{}
	}
	verdict := classify.Verdict{Class: classify.Deterministic, Reason: classify.ExitCode, Status: StatusOwnFailure, Message: err.Error()}
	if errors.Is(err, stream.ErrSpoolFull) {
		verdict.Reason = classify.LogOverflow
	}
	return verdict
}

// isShortage reports whether the system had no process or memory to give, which is a temporary error.
func isShortage(err error) bool {
	return errors.Is(err, syscall.EAGAIN) || errors.Is(err, syscall.ENOMEM)
}

// HidesFailureOf reports whether an attempt says less about why the job has failed than the one before it does,
// because --max-time has stopped it. The previous judgement may be nil.
func (j *Judgement) HidesFailureOf(previous *Judgement) bool {
	return j.Reason == classify.MaxTime && previous != nil && !previous.Passed()
}
