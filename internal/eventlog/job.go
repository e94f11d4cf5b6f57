package eventlog

import (
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"retry/classify"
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

	// The settings that a message names.
	KillAfter time.Duration
	Mode      runner.Mode
	Judging   *judge.Settings
}

// JobLog writes the lines of one job.
type JobLog struct {
	log     *Log
	subject Subject
	warned  map[string]bool
}

// Job returns the log of one job.
func (l *Log) Job(subject Subject) JobLog { return JobLog{l, subject, map[string]bool{}} }

// Warn logs a problem that does not decide the job.
func (j JobLog) Warn(message string) {
	j.log.write(line{level: zerolog.WarnLevel, event: warningEvent, message: message, subject: j.subject})
}

// WarnOnce logs a problem that every attempt would have.
func (j JobLog) WarnOnce(message string) {
	if !j.warned[message] {
		j.Warn(message)
	}
	j.warned[message] = true
}

// Attempt logs an attempt, or the end of the job between two attempts.
func (j JobLog) Attempt(r *judge.Record) {
	// No option hides why a command could not run.
	couldNotRun := r.Attempt.Step == classify.ByOwnFailure || r.Attempt.Report.Command.Err != nil
	if r.Kind == runner.RetryExhausted && couldNotRun && (j.log.quiet || j.log.file != nil) {
		j.log.plain(r.Attempt.Message)
	}
	level := zerolog.WarnLevel
	switch r.Kind {
	case runner.Succeeded, runner.AttemptPassed:
		level = zerolog.InfoLevel
	case runner.RetryExhausted:
		level = zerolog.ErrorLevel
	}
	j.log.write(line{
		level: level, event: string(r.Kind), message: j.describe(r), subject: j.subject, routine: true,
		fields: func(e *zerolog.Event) { j.recordFields(e, r) },
	})
}

func (j JobLog) recordFields(e *zerolog.Event, r *judge.Record) {
	job := r.Job()
	j.attemptFields(e, r.Attempts, &job.ExitCode, r.Attempt.Report.Duration)
	if !job.Passed() {
		e.Str("class", string(job.Class)).Str("reason", string(job.Reason))
	}
	if job.Rule != "" {
		e.Str("rule", job.Rule)
	}
	if job.Rule != "" && r.Attempt.Finding.Grade != "" {
		e.Str("grade", string(r.Attempt.Finding.Grade))
	}
	if !r.Attempt.FinalAt.IsZero() && r.Kind == runner.RetryScheduled {
		e.Str("final_at", timestamp(r.Attempt.FinalAt))
	}
	if job.Signal != "" {
		e.Str("signal", job.Signal)
	}
	if wasStoppedOnMatch(r) {
		e.Bool("stopped_on_match", true)
	}
	if wasKilled(r) {
		e.Bool("killed", true)
	}
	if r.Final() {
		e.Int64("elapsed_ms", r.Elapsed.Milliseconds())
	}
	switch r.Kind {
	case runner.RetryScheduled, runner.AttemptPassed:
		e.Int64("backoff_ms", r.Backoff.Milliseconds()).Str("next_retry_at", timestamp(r.NextRetryAt))
	case runner.RetryExhausted:
		e.Str("stop_reason", string(r.StopReason)).Str("final_error", r.FinalError())
		fallthrough
	case runner.Succeeded:
		waits := make([]int64, len(r.Waits))
		for i, wait := range r.Waits {
			waits[i] = wait.Milliseconds()
		}
		e.Int("attempts", r.Attempts).Ints64("backoff_schedule", waits)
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
