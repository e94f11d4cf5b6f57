package judge

import "time"

// usableWait returns as much of a rate limit's stated wait as the job may use, or zero. The wait is read from plain words,
// so it must never make a job give up: it is left out if it would take more than half of the time that is left.
func (j *Judge) usableWait(stated time.Duration, deadline time.Time) time.Duration {
	if limit := j.loop.Schedule.Cap; limit > 0 {
		stated = min(stated, limit)
	}
	if !deadline.IsZero() && stated > time.Until(deadline)/2 {
		return 0
	}
	return stated
}
