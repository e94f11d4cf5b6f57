package eventlog

import (
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"retry/internal/display"
	"retry/internal/judge"
	"retry/runner"
)

const warningEvent = "warning"

// A Subject identifies the job that a line is about.
type Subject struct {
	ID, Name    string
	MaxAttempts int
	Argv        []string
	KillAfter   time.Duration
}

// JobLog writes the lines of one job.
type JobLog struct {
	log     *Log
	subject Subject
}

// Job returns the log of one job.
func (l *Log) Job(subject Subject) JobLog { return JobLog{l, subject} }

// Warn logs a problem that does not decide the job.
func (j JobLog) Warn(message string) {
	j.log.write(line{level: zerolog.WarnLevel, event: warningEvent, message: message, subject: j.subject})
}

// Event logs an attempt, or the end of the job between two attempts. The judgements are those
// of the last attempt and of the one before it.
func (j JobLog) Event(event runner.Event, judged, previous *judge.Judgement) {
	// No option hides why a command could not run.
	couldNotRun := judged.DecidedBy == judge.ByOwnError || judged.Report.Command.Err != nil
	if event.Kind == runner.RetryExhausted && couldNotRun && (j.log.quiet || j.log.file != nil) {
		j.log.plain(judged.Message)
	}
	level := zerolog.WarnLevel
	switch event.Kind {
	case runner.Succeeded, runner.AttemptPassed:
		level = zerolog.InfoLevel
	case runner.RetryExhausted:
		level = zerolog.ErrorLevel
	}
	j.log.write(line{
		level: level, event: string(event.Kind), message: j.describe(event, judged, previous), subject: j.subject, routine: true,
		fields: func(e *zerolog.Event) { j.eventFields(e, event, judged) },
	})
}

func (j JobLog) eventFields(e *zerolog.Event, event runner.Event, judged *judge.Judgement) {
	last := event.Last
	j.attemptFields(e, event.Attempts, &last.ExitCode, last.Duration)
	if !last.Passed() {
		e.Str("class", string(last.Class)).Str("reason", string(last.Reason))
	}
	if last.Rule != "" {
		e.Str("rule", last.Rule)
	}
	if last.Rule != "" && judged.Finding.Grade != "" {
		e.Str("grade", string(judged.Finding.Grade))
	}
	if !judged.FinalAt.IsZero() && event.Kind == runner.RetryScheduled {
		e.Str("final_at", timestamp(judged.FinalAt))
	}
	if last.Signal != "" {
		e.Str("signal", last.Signal)
	}
	if wasKilled(event, judged) {
		e.Bool("killed", true)
	}
	switch event.Kind {
	case runner.RetryScheduled, runner.AttemptPassed:
		e.Int64("backoff_ms", event.Backoff.Milliseconds()).Str("next_retry_at", timestamp(event.NextRetryAt))
	case runner.RetryExhausted:
		e.Str("stop_reason", string(event.StopReason)).Str("final_error", finalError(event, judged))
		fallthrough
	case runner.Succeeded:
		waits := make([]int64, len(event.Waits))
		for i, wait := range event.Waits {
			waits[i] = wait.Milliseconds()
		}
		e.Int("attempts", event.Attempts).Ints64("backoff_schedule", waits)
	}
}

// attemptFields adds what every job line has. A nil exitCode is null.
func (j JobLog) attemptFields(e *zerolog.Event, attempt int, exitCode *int, duration time.Duration) {
	null := []byte("null")
	e.Int("attempt", attempt)
	if j.subject.MaxAttempts == runner.Unlimited {
		e.RawJSON("max_attempts", null)
	} else {
		e.Int("max_attempts", j.subject.MaxAttempts)
	}
	if exitCode == nil {
		e.RawJSON("exit_code", null)
	} else {
		e.Int("exit_code", *exitCode)
	}
	e.Int64("duration_ms", duration.Milliseconds())
}

// Hook logs the result of a hook, named as its flag is.
func (j JobLog) Hook(name string, attempt int, run judge.Run) {
	duration := run.Ended.Sub(run.Started)
	entry := line{level: zerolog.InfoLevel, event: "hook.succeeded", subject: j.subject, routine: true}
	entry.message = fmt.Sprintf("--%s succeeded in %s", name, display.Duration(duration))
	if run.Code != 0 {
		entry.level = zerolog.WarnLevel
		entry.event = "hook.failed"
		entry.routine = false
		entry.message = "--" + name + " " + run.Failure()
	}
	if run.Ending.AtLimit() {
		entry.message += ", because it reached its time limit after " + display.Duration(duration)
	}
	if run.Killed {
		entry.message += "; " + j.killNote()
	}
	entry.fields = func(e *zerolog.Event) {
		e.Str("hook", name)
		j.attemptFields(e, attempt, &run.Code, duration)
		if run.Killed {
			e.Bool("killed", true)
		}
	}
	j.log.write(entry)
}
