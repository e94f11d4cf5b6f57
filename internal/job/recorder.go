package job

import (
	"context"
	"io"
	"time"

	"retry/internal/eventlog"
	"retry/internal/history"
	"retry/internal/history/joblock"
	"retry/internal/judge"
)

// A recorder writes one job to the history. If the job is not recorded, its methods do nothing.
// A problem with the history is a warning, unless the job needs the history to resume or to take its lock.
type recorder struct {
	config *Config
	warn   func(message string)
	warned bool

	store   *history.Store // nil if the job is not recorded
	claim   *joblock.Claim
	job     *history.JobWriter
	attempt *history.AttemptWriter // the attempt in progress
}

// open opens the history, if the job uses it.
func (r *recorder) open(host *Host) {
	switch c := r.config; {
	case !c.needsStore() && !c.Record:
	case !c.needsStore() && !canOpen(descriptorsToRecord):
		r.warnOnce(errFewDescriptors)
	default:
		var err error
		r.store, err = host.Store(c.StateDir)
		r.warnOnce(err)
	}
}

// lock marks the job as running.
func (r *recorder) lock(ctx context.Context, request joblock.Request) (err error) {
	if r.store == nil {
		return nil
	}
	r.claim, err = r.store.Claim(ctx, request)
	if err != nil && !r.config.needsStore() {
		r.warnOnce(err)
		r.store = nil
		return nil
	}
	return err
}

// start prepares the job's record. It must come before skip or begin.
func (r *recorder) start(jobID string, maxTime time.Duration, chain history.Chain) {
	if r.store == nil {
		return
	}
	c := r.config
	info := history.JobInfo{
		ID: jobID, Name: c.Name, TaskFile: c.TaskFile, Logs: c.Record, Keep: c.Keep, MaxTime: maxTime,
		Resumable: c.Resume, Chain: chain,
	}
	if c.Log.Args {
		info.Command = eventlog.QuoteArgs(c.Argv)
	}
	r.job = r.store.Job(info, r.claim)
}

func (r *recorder) skip(reason string) {
	if r.job != nil {
		r.warnOnce(r.job.Skip(reason, time.Now()))
	}
}

// begin records that an attempt starts, and returns where its output goes, or nil.
// It fails only if the job is resumable and the attempt cannot be counted.
func (r *recorder) begin(attempt int) (output io.Writer, err error) {
	if r.job == nil {
		return nil, nil
	}
	r.attempt, err = r.job.Begin(attempt, time.Now())
	if err != nil && r.config.Resume {
		return nil, err
	}
	r.warnOnce(err)
	if r.attempt == nil || !r.config.Record {
		return nil, nil
	}
	return r.attempt, nil
}

// end records how an attempt has ended, or that the job has ended between two attempts.
func (r *recorder) end(record *judge.Record) {
	if r.attempt == nil {
		if r.job != nil && record.BetweenAttempts {
			r.warnOnce(r.job.Finish(stateAfter(record.Kind), record.Job().Status))
		}
		return
	}
	if check := record.Attempt.Report.Check; check != nil && !record.Attempt.Passed() {
		_, _ = r.attempt.Write(check.Output.Tail) // End reports any error
	}
	r.warnOnce(r.attempt.End(rowOf(record)))
	r.attempt = nil
}

func (r *recorder) close() {
	if r.job != nil {
		r.warnOnce(r.job.Close())
	}
	r.claim.Release()
}

func (r *recorder) warnOnce(err error) {
	if err != nil && !r.warned {
		r.warned = true
		r.warn(err.Error())
	}
}
