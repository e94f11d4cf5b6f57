// Package job joins the parts for one job. It gives the runner real processes and streams,
// runs the hooks, and hands each event to the history and the log.
package job

import (
	"fmt"
	"time"

	"retry/internal/eventlog"
	"retry/internal/history"
	"retry/internal/judge"
	"retry/runner"
)

// A Job is one command with all its attempts. Call Lock, then Run or SkipFinished, and Close in any case.
type Job struct {
	config   *Config
	host     *Host
	id       string
	log      eventlog.JobLog
	recorder *recorder

	// Lock sets these.
	maxTime time.Duration    // what remains of --max-time after waiting in the queue
	lockEnv []string         // tells a nested retry about the locks that this job runs under
	saved   history.Progress // the progress of a resumed job

	warnedOfSharing bool
}

// NewJob returns a job that has done nothing yet. Only one may be open at a time.
func (h *Host) NewJob(c *Config) *Job {
	h.current = c
	h.supervise()
	h.supervisor.Configure(c.OnSignal, c.EndSignal)
	j := &Job{config: c, host: h, maxTime: c.Loop.MaxTime}
	j.setID(history.NewID(time.Now(), ""))
	j.recorder = &recorder{config: c, warn: func(message string) { j.log.Warn(message) }}
	return j
}

func (j *Job) setID(id string) {
	c := j.config
	j.id = id
	j.log = j.host.logs[c.Log].Job(eventlog.Subject{
		ID: id, Name: c.Name, MaxAttempts: c.Loop.MaxAttempts, Argv: c.Argv,
		KillAfter: c.KillAfter, Mode: c.Loop.Mode, Judging: &c.Settings,
	})
}

// Run runs the job to its end. If it is resumable and succeeds, the history remembers that under chain.
func (j *Job) Run(chain history.Chain) Result {
	if j.saved.Failed {
		j.recordSkip(history.SkipFailedBefore)
		j.log.FailedBefore(j.resetCommand(), j.saved.Status)
		return Result{Status: j.saved.Status}
	}
	j.recorder.start(j.id, j.maxTime, chain)
	progress := progressOf(j.saved, j.config)
	if left := time.Until(progress.NextRetryAt); left > 0 && (j.maxTime == 0 || left < j.maxTime) {
		j.log.ResumedWait(progress.Attempts+1, progress.NextRetryAt)
	}
	return j.runFrom(progress)
}

func (j *Job) runFrom(progress runner.Progress) Result {
	c := j.config
	settings := new(c.Loop)
	settings.MaxTime = j.maxTime
	settings.Resume = progress

	l := j.newLoop(settings)
	defer l.launcher.input.close()
	l.judge.ResumeRestarts(restartsOf(j.saved, c))
	return l.run(settings)
}

func (j *Job) newLoop(settings *runner.Job) *loop {
	c := j.config
	return &loop{
		config: c, host: j.host, log: j.log, recorder: j.recorder,
		launcher: &launcher{config: c, host: j.host, log: j.log, input: newInputs(c, j.host, j.log.Warn), env: newEnvironment(c, j.id, j.lockEnv)},
		judge:    judge.New(&c.Settings, settings, c.OnSignal),
		held:     heldOutput{toStdout: j.host.output.Stdout, toStderr: j.host.output.Stderr},
	}
}

// SkipFinished reports that the job does not run, because it has succeeded in an earlier run of its chain.
func (j *Job) SkipFinished() { j.log.FinishedBefore(j.resetCommand()) }

// SkipAfterFailureOf reports that the job does not run, because a task that it needs has failed. It needs no Lock.
func (j *Job) SkipAfterFailureOf(task string) {
	j.recorder.open(j.host)
	j.recordSkip(history.SkipDependencyFailed)
	j.log.Skipped(history.SkipDependencyFailed, fmt.Sprintf("it depends on %q, which failed", task), nil)
}

func (j *Job) recordSkip(reason string) {
	j.recorder.start(j.id, j.maxTime, history.Chain{})
	j.recorder.skip(reason)
}

// Close finishes the job's record, and releases its lock.
func (j *Job) Close() { j.recorder.close() }
