package history

import (
	"slices"
	"strings"
	"time"

	"retry/internal/history/joblock"
	"retry/internal/history/logfile"
)

// maxCommandBytes bounds the command that each row repeats.
const maxCommandBytes = 8 << 10

// State says where a job stands after an attempt. Its values are those of the
// job_state column.
type State string

const (
	Continuing State = ""
	Succeeded  State = "succeeded"
	GaveUp     State = "gave_up"
	Canceled   State = "canceled"
)

// EndReason says how an attempt ended. Its values are those of the end_reason
// column.
type EndReason string

const (
	StillRunning   EndReason = ""
	EndSuccess     EndReason = "success"
	EndFailed      EndReason = "failed"
	EndTimeout     EndReason = "timeout"
	EndStall       EndReason = "stall"
	EndLogOverflow EndReason = "log_overflow"
	EndStopped     EndReason = "stopped"
	EndCrashed     EndReason = "crashed" // set by the store
	EndSkipped     EndReason = "skipped" // set by JobWriter.Skip
)

// The reasons of skipped rows.
const (
	SkipOverlap          = "overlap"
	SkipFailedBefore     = "failed_before"
	SkipDependencyFailed = "dependency_failed"
)

// JobInfo describes a job that is to be recorded.
type JobInfo struct {
	ID       string // that of Progress, to continue a job
	Name     string
	Command  string        // empty to leave it out
	TaskFile string        // empty unless the job is a task
	Logs     bool          // keep each attempt's output
	Keep     *Keep         // nil if the job sets no limit; see storedKeep
	MaxTime  time.Duration // of the job, or zero; waits for the database take only a part of it

	Resumable bool // keep the state for Resume, and flush every commit
	Chain     Chain
}

// A JobWriter records the attempts of one job.
type JobWriter struct {
	store   *Store
	info    JobInfo
	claim   *joblock.Claim
	pending []change // not yet in the database

	loaded   bool
	lastRun  string   // the id of the latest attempt
	progress Progress // as last saved, if the job is resumable

	placeholder Chain // zero until it has been written; see ChainTask

	skipped            bool
	untidied           int // rows written since the last tidying
	retentionAppliedAt time.Time
}

// Job prepares to record a job. Nothing is written yet. Only a job that is skipped needs no claim.
func (s *Store) Job(info JobInfo, claim *joblock.Claim) *JobWriter {
	if len(info.Command) > maxCommandBytes {
		info.Command = strings.ToValidUTF8(info.Command[:maxCommandBytes], "") + "…"
	}
	return &JobWriter{store: s, info: info, claim: claim, retentionAppliedAt: time.Now()}
}

// Begin records that an attempt, counted from 1, is about to start.
// It can return an AttemptWriter along with an error, if the row was saved for later.
func (j *JobWriter) Begin(attempt int, at time.Time) (*AttemptWriter, error) {
	s := j.store
	if err := j.loadProgress(); err != nil {
		return nil, s.explain("read", err)
	}
	run := &AttemptWriter{job: j, id: s.newRowID(at, j.lastRun), attempt: attempt, before: j.progress}
	c := j.change(run.id, Progress{Attempts: attempt, Loop: j.progress.Loop, Interrupted: true}, Continuing)
	c.Start = &newRow{
		At: at, Number: attempt, RetryOf: j.lastRun, HasLog: j.info.Logs, Owner: j.claim.Owner(),
		Command: j.info.Command, TaskFile: j.info.TaskFile, Keep: j.info.Keep,
	}
	if j.info.Resumable && j.info.Chain.Key != "" && j.placeholder.Key == "" {
		c.Placeholder, c.addsPlaceholder = j.info.Chain.placeholder(j.claim.Owner()), true
	}
	kept, err := j.save(c)
	if !kept {
		return nil, err
	}
	j.placeholder = c.Placeholder
	j.lastRun = run.id
	j.untidied++
	// After the row, so that a kill leaves no file that retention cannot find.
	if j.info.Logs {
		run.log = logfile.Create(s.logPath(run.id))
	}
	return run, err
}

// Finish records that the job ended between attempts. If it gave up, it stays failed with the given status.
func (j *JobWriter) Finish(state State, status int) error {
	if err := j.loadProgress(); err != nil || j.lastRun == "" {
		return j.store.explain("read", err)
	}
	p := j.progress
	if state == GaveUp {
		p = p.failed(status)
	}
	_, err := j.save(j.change(j.lastRun, p, state))
	return err
}

// Skip records that nothing ran. It leaves the state for Resume as it is.
func (j *JobWriter) Skip(reason string, at time.Time) error {
	j.skipped = true
	_, err := j.save(change{
		ID: j.store.newRowID(at, ""), JobID: j.info.ID, Name: []byte(j.info.Name),
		Start: &newRow{At: at, Number: 1, Skipped: reason, Command: j.info.Command, TaskFile: j.info.TaskFile, Keep: j.info.Keep},
	})
	return err
}

// change starts a change to an attempt's row, after which the job stands at p.
func (j *JobWriter) change(runID string, p Progress, state State) change {
	c := change{ID: runID, JobID: j.info.ID, Name: []byte(j.info.Name), State: state}
	if !j.info.Resumable {
		return c
	}
	p.TaskFile = j.info.TaskFile
	p.NextRetryAt = p.NextRetryAt.UTC()
	p.Loop.Waits = slices.Clone(p.Loop.Waits[max(len(p.Loop.Waits)-maxWaits, 0):])
	j.progress = p
	c.Progress = &p
	c.Placeholder = j.placeholder
	if state == Succeeded {
		c.Chain = j.info.Chain
	}
	return c
}

// Close commits the pending changes, applies retention and cleans up after
// killed jobs, a bounded amount of each.
func (j *JobWriter) Close() error {
	if err := j.commitPending(); err != nil {
		return err
	}
	if err := j.applyRetention(); !isBusy(err) { // or else the next job will
		return j.store.explain("clean up", err)
	}
	return nil
}
