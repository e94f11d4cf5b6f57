package job

import (
	"context"
	"io"
	"time"

	"retry/classify"
	"retry/internal/eventlog"
	"retry/internal/history"
	"retry/internal/history/joblock"
	"retry/internal/judge"
	"retry/internal/termtext"
	"retry/runner"
)

// A recorder writes one job to the history. If the job is not recorded, its methods do nothing.
// A problem with the history is a warning, unless the job needs the history to resume or to take its lock.
type recorder struct {
	config *Config
	warn   func(message string)
	warned bool

	store *history.Store // nil if the job is not recorded
	claim *joblock.Claim
	job   *history.JobWriter
	run   *history.AttemptWriter // the attempt in progress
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
	r.run, err = r.job.Begin(attempt, time.Now())
	if err != nil && r.config.Resume {
		return nil, err
	}
	r.warnOnce(err)
	if r.run == nil || !r.config.Record {
		return nil, nil
	}
	return r.run, nil
}

// end records how an attempt has ended, or that the job has ended between two attempts.
func (r *recorder) end(event runner.Event, judged *judge.Judgement) {
	last, state := event.Last, stateAfter(event.Kind)
	if r.run == nil {
		if r.job != nil && event.BetweenAttempts {
			r.warnOnce(r.job.Finish(state, last.Status))
		}
		return
	}
	if check := judged.Report.Check; check != nil && !judged.Passed() {
		_, _ = r.run.Write(check.Output.Tail) // End reports any error
	}
	err := r.run.End(history.Outcome{
		EndedAt: time.Now(), ExitCode: last.ExitCode, Class: string(last.Class), Reason: string(last.Reason),
		Rule: ruleOf(last, judged), EndReason: endReason(last), NextRetryAt: event.NextRetryAt,
		State: state, Status: last.Status, Fault: faultOf(event, judged),
		Loop: history.Loop{Step: event.Step, Streak: event.Streak, Waits: event.Waits},
	})
	r.run = nil
	r.warnOnce(err)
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

// ruleOf returns the catalogue's rule for a failure, whether or not that rule has decided the verdict.
func ruleOf(last runner.Result, judged *judge.Judgement) string {
	tail := judged.Report.Last().Output.Tail
	if last.Rule != "" || last.Passed() || last.Class == classify.Canceled || judged.DecidedBy == judge.ByOwnError || len(tail) == 0 {
		return last.Rule
	}
	// The exit code is evidence for the catalogue, unless it is ours or decides the verdict before the output is read.
	const unknownFailure = 1
	run := judged.Report.Last()
	outcome := classify.Outcome{ExitCode: run.Code, Tail: termtext.Clean(tail)}
	if run.Code == 0 || run.Ending.AtLimit() || judge.IsFinalExitCode(run.Code) {
		outcome.ExitCode = unknownFailure
	}
	verdict, _ := classify.Rules{Catalogue: true}.Explain(outcome)
	return verdict.Rule
}

func faultOf(event runner.Event, judged *judge.Judgement) history.Fault {
	switch {
	case judged.DecidedBy == judge.ByOwnError:
		return history.CannotRun
	case event.StopReason == runner.StopStdinNotReplayable:
		return history.CannotRepeat
	}
	return history.CommandFailed
}

func stateAfter(kind runner.EventKind) history.State {
	switch kind {
	case runner.Succeeded:
		return history.Succeeded
	case runner.RetryExhausted:
		return history.GaveUp
	case runner.Canceled:
		return history.Canceled
	}
	return history.Continuing
}

func endReason(result runner.Result) history.EndReason {
	switch {
	case result.Passed():
		return history.EndSuccess
	case result.Class == classify.Canceled:
		return history.EndStopped
	case result.Reason == classify.Timeout, result.Reason == classify.MaxTime:
		return history.EndTimeout
	case result.Reason == classify.Stall:
		return history.EndStall
	case result.Reason == classify.LogOverflow:
		return history.EndLogOverflow
	}
	return history.EndFailed
}
