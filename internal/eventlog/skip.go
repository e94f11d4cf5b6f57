package eventlog

import (
	"time"

	"github.com/rs/zerolog"

	"retry/internal/display"
)

// Skipped logs that nothing ran. Status is nil if the skip does not set an exit status.
func (j JobLog) Skipped(reason, why string, status *int) {
	j.log.write(j.skip(zerolog.WarnLevel, reason, why, status))
}

// LeftQueue logs that a queued job fails, because it has waited too long.
func (j JobLog) LeftQueue(why string, status int) {
	j.log.write(j.skip(zerolog.ErrorLevel, "overlap", why, &status))
}

// FailedBefore logs that nothing ran, and nothing will until someone resets the job. No option hides this line.
func (j JobLog) FailedBefore(resetCommand string, status int) {
	entry := j.skip(zerolog.ErrorLevel, "failed_before", "this job gave up in an earlier run, and --resume remembers that; run this command before you start the job again: "+resetCommand, &status)
	entry.routine = false
	j.log.write(entry)
}

// FinishedBefore logs that a chain continues past this task.
func (j JobLog) FinishedBefore(resetCommand string) {
	why := "this task succeeded in an earlier run, which is now resumed; to repeat the task, run this command before you start it again: " + resetCommand
	j.log.write(j.skip(zerolog.InfoLevel, "finished_before", why, new(0)))
}

func (j JobLog) skip(level zerolog.Level, reason, why string, status *int) line {
	return line{
		level: level, event: "job.skipped", message: "skipped: " + why, subject: j.subject, routine: true,
		fields: func(e *zerolog.Event) {
			j.attemptFields(e, 0, status, 0)
			e.Str("reason", reason)
		},
	}
}

// Queued logs that the job waits for another of its name.
func (j JobLog) Queued() {
	j.waiting("waiting in the queue: another job with this name is running", func(e *zerolog.Event) { e.Str("reason", "overlap") })
}

// ResumedWait logs that the job continues a wait that an earlier run began.
func (j JobLog) ResumedWait(nextAttempt int, until time.Time) {
	message := "resumed; waiting " + display.Duration(time.Until(until)) + " for " + j.attemptLabel(nextAttempt)
	j.waiting(message, func(e *zerolog.Event) { e.Str("reason", "resume").Str("next_retry_at", timestamp(until)) })
}

// waiting is not a "job." event, because readers count those as attempts.
func (j JobLog) waiting(message string, fields func(*zerolog.Event)) {
	j.log.write(line{level: zerolog.InfoLevel, event: "waiting", message: message, subject: j.subject, routine: true, fields: fields})
}
