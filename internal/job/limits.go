package job

import (
	"time"

	"retry/internal/capture"
	"retry/internal/judge"
	"retry/internal/process"
)

// await blocks until the process exits, or returns why it must be stopped. The first cause counts.
// The answer Signaled means that the job was canceled.
func (l *launcher) await(p *process.Process, spec *launch, captured *capture.Capture, probesFailed <-chan struct{}) judge.Ending {
	timeUp, endingAtTimeUp := timeLimit(spec)
	var silent <-chan time.Time
	if spec.stallTimeout > 0 {
		silent = time.After(spec.stallTimeout)
	}
	// After a signal the command is shutting down, and a match is no reason to interrupt that.
	isCanceled := func() bool { return l.host.supervisor.Interrupted() != 0 }
	graceOver := captured.GraceOver()
	for {
		var ending judge.Ending
		select {
		case <-p.Exited():
			return judge.Exited
		case <-spec.canceled:
			ending = judge.Signaled
		case <-timeUp:
			ending = endingAtTimeUp
		case <-captured.Overflow():
			ending = judge.TooMuchOutput
		case <-probesFailed:
			ending = judge.Stalled
		case <-silent:
			if left := spec.stallTimeout - captured.Silence(); left > 0 {
				silent = time.After(left)
				continue
			}
			ending = judge.Stalled
		case <-graceOver:
			if isCanceled() {
				graceOver = nil
				continue
			}
			ending = judge.Matched
		}
		switch {
		case hasExited(p): // in the same instant, by itself
			return judge.Exited
		case ending.AtLimit() && !isCanceled() && captured.HasMatched(): // the limit only cuts the time to exit short
			return judge.Matched
		}
		return ending
	}
}

// timeLimit starts the earlier of --timeout and --max-time. The channel is nil if neither applies.
func timeLimit(spec *launch) (timeUp <-chan time.Time, ending judge.Ending) {
	left := time.Until(spec.at.deadline)
	switch {
	case !spec.at.deadline.IsZero() && (spec.timeout == 0 || left <= spec.timeout):
		return time.After(left), judge.OutOfTime
	case spec.timeout > 0:
		return time.After(spec.timeout), judge.TimedOut
	}
	return nil, judge.Exited
}

func hasExited(p *process.Process) bool {
	select {
	case <-p.Exited():
		return true
	default:
		return false
	}
}
