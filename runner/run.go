package runner

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"retry/classify"
)

// maxWaitsKept bounds Progress.Waits.
const maxWaitsKept = 100

// loop is the state of one Run.
type loop struct {
	Job
	Progress
	deadline time.Time
	failures failureCounts
}

// Run repeats the job until it ends and returns the final event, which Report has received too.
// Once ctx is canceled no further attempt starts; stopping a running one is the task of Attempt.
func (j Job) Run(ctx context.Context) Event {
	l := loop{Job: j, Progress: j.Resume}
	if j.MaxTime > 0 {
		l.deadline = time.Now().Add(j.MaxTime)
	}
	if l.Random == nil {
		l.Random = rand.New(rand.NewPCG(rand.Uint64(), rand.Uint64()))
	}
	for {
		event, ended := l.awaitNextAttempt(ctx)
		if ended {
			event.BetweenAttempts = true
		} else {
			event = l.attempt(ctx)
		}
		if l.Report != nil {
			l.Report(event)
		}
		if event.Final() {
			return event
		}
		if l.BeforeWait != nil && ctx.Err() == nil {
			l.BeforeWait(ctx, l.deadline)
			l.NextRetryAt = time.Now().Add(event.Backoff)
		}
	}
}

// awaitNextAttempt waits until the next attempt is due, or returns the event that ends the job without it.
func (l *loop) awaitNextAttempt(ctx context.Context) (event Event, ended bool) {
	switch {
	case ctx.Err() != nil:
	case l.outOfAttempts(): // resumed after its last attempt
		return l.end(StopAttempts), true
	case l.NextRetryAt.IsZero():
	case !l.fits(time.Until(l.NextRetryAt)):
		return l.end(StopMaxTime), true
	default:
		l.wait(ctx)
		if ctx.Err() == nil && !l.fits(0) { // Waiting can take time of its own
			return l.end(StopMaxTime), true
		}
	}
	if ctx.Err() == nil {
		return Event{}, false
	}
	l.Last.Class = classify.Canceled
	l.Last.Reason = classify.Signal
	l.Last.Signal = signalOf(ctx)
	return Event{Kind: Canceled, Progress: l.Progress}, true
}

func (l *loop) wait(ctx context.Context) {
	if l.Waiting != nil {
		defer l.Waiting(l.Attempts+1, l.NextRetryAt)()
	}
	if left := time.Until(l.NextRetryAt); left > 0 {
		timer := time.NewTimer(left)
		defer timer.Stop()
		select {
		case <-timer.C:
		case <-ctx.Done():
		}
	}
}

func signalOf(ctx context.Context) string {
	interrupt, _ := errors.AsType[Interrupt](context.Cause(ctx))
	return string(interrupt)
}

// attempt runs the command once and decides what follows.
func (l *loop) attempt(ctx context.Context) Event {
	l.Attempts++
	l.NextRetryAt = time.Time{}
	l.Last = l.Attempt(ctx, l.Attempts, l.deadline)
	if ctx.Err() != nil && l.Last.Class != classify.Canceled {
		l.Last.Class, l.Last.Reason = classify.Canceled, classify.Signal
	}
	if l.ranOutOfTimeWithoutFailure() {
		l.Last.Verdict = classify.Verdict{Message: "the time ran out with no failure"}
		return l.succeed()
	}
	l.Streak++
	if !l.Last.Passed() {
		l.Streak = 0
	}

	switch {
	case l.Last.Class == classify.Canceled:
		if signal := signalOf(ctx); signal != "" {
			l.Last.Signal = signal
		}
		return Event{Kind: Canceled, Progress: l.Progress}
	case l.Mode == UntilSuccess && l.Streak >= max(l.Consecutive, 1):
		return l.succeed()
	}
	if reason := l.stopReason(); reason != "" {
		return l.end(reason)
	}
	return l.schedule()
}

// ranOutOfTimeWithoutFailure reports whether an UntilFailure job has had only successes,
// and MaxTime has now stopped an attempt.
func (l *loop) ranOutOfTimeWithoutFailure() bool {
	return l.Mode == UntilFailure && l.Streak > 0 && l.Last.Reason == classify.MaxTime && l.Last.Obstacle != StopStillRunning
}

// stopReason returns why there can be no further attempt, or an empty reason.
func (l *loop) stopReason() StopReason {
	failed := !l.Last.Passed()
	switch {
	case l.Last.Obstacle == StopStillRunning:
		return StopStillRunning
	case l.Last.Reason == classify.MaxTime:
		return StopMaxTime
	case failed && (l.Mode == UntilFailure || !l.Last.Class.Retried()):
		return StopNonRetryable
	case failed && l.failures.trips(l.Breaker, l.Last):
		return StopCircuitOpen
	case l.outOfAttempts():
		return StopAttempts
	}
	return l.Last.Obstacle
}

func (l *loop) outOfAttempts() bool {
	return l.MaxAttempts != Unlimited && l.Attempts >= l.MaxAttempts
}

func (l *loop) fits(wait time.Duration) bool {
	return l.deadline.IsZero() || max(wait, 0) < time.Until(l.deadline)
}

func (l *loop) schedule() Event {
	passed := l.Last.Passed()
	if l.ResetAfter > 0 && l.Last.Duration >= l.ResetAfter || passed && l.Mode == UntilSuccess {
		l.Step = 0
	}
	var previous time.Duration
	if l.Step > 0 && len(l.Waits) > 0 {
		previous = l.Waits[len(l.Waits)-1]
	}
	wait := max(l.Schedule.Wait(l.Step+1, previous, l.Random), l.Last.RetryAfter)
	if l.Schedule.Cap > 0 {
		wait = min(wait, l.Schedule.Cap)
	}
	if !l.fits(wait) {
		return l.end(StopMaxTime)
	}

	l.Step++
	l.Waits = append(l.Waits[max(0, len(l.Waits)+1-maxWaitsKept):], wait)
	l.NextRetryAt = time.Now().Add(wait)
	if passed {
		return Event{Kind: AttemptPassed, Progress: l.Progress, Backoff: wait}
	}
	return Event{Kind: RetryScheduled, Progress: l.Progress, Backoff: wait}
}

// end finishes a job that may not continue. If its last attempt succeeded, the mode decides whether that is enough.
func (l *loop) end(reason StopReason) Event {
	l.NextRetryAt = time.Time{}
	if l.Last.Passed() {
		message := fmt.Sprintf("only %d of %d passes in a row", l.Streak, l.Consecutive)
		if l.Mode != UntilSuccess {
			if reason == StopAttempts || reason == StopMaxTime {
				return l.succeed()
			}
			message = "the command passed but cannot be run again"
		}
		l.Last.Verdict = classify.Verdict{Class: classify.ContractFailure, Reason: classify.ExitCode, Status: 1, Message: message}
	}
	return Event{Kind: RetryExhausted, Progress: l.Progress, StopReason: reason}
}

func (l *loop) succeed() Event {
	if l.Deliver != nil {
		l.Last = l.Deliver(l.Last)
		if !l.Last.Passed() {
			return l.end(StopNonRetryable)
		}
	}
	return Event{Kind: Succeeded, Progress: l.Progress}
}
