// Package chain runs the jobs of one call in order. It decides which tasks are skipped, because a task that they
// need has failed or because an earlier call has finished them. docs/history.md states the rules.
package chain

import (
	"cmp"
	"fmt"
	"slices"

	"retry/internal/history/joblock"
	"retry/internal/job"
	"retry/internal/tasks"
)

// An Item is one job to run: the command, or a task.
type Item struct {
	*job.Config
	Task         *tasks.Task // nil for the command
	OwnMaxTime   bool        // its --max-time is a key of the task, and not a limit that other tasks share
	SetsAttempts bool        // its number of attempts was given, and does not follow from other settings
}

// A Chain is the jobs of one call.
type Chain struct {
	File  *tasks.File // nil unless the items are tasks
	Names []string    // the tasks that the user has asked for
	Items []Item      // each comes after the items that it needs

	OtherStateDirs []string // of the file's other tasks, which may need the items
}

// Run runs the items, and returns the result of the first one that failed. The host must have prepared them all.
func (c Chain) Run(host *job.Host) (job.Result, error) {
	saved, err := newSavedTasks(c, host.Store)
	if err != nil {
		return job.Result{}, err
	}
	r := execution{host: host, saved: saved, lock: c.newLock(), failed: map[*tasks.Task]string{}}
	defer r.lock.release()

	var first job.Result
	for pending := c.Items; len(pending) > 0; {
		item := pending[0]
		result, repeat, err := r.runItem(item)
		if err != nil {
			return result, err
		}
		if result.Canceled {
			if result.Unlogged && len(pending) > 1 {
				host.Warn(fmt.Sprintf("the call was canceled before the task %q", pending[1].Name))
			}
			return r.resultOfCancel(result, first, len(pending) > 1), nil
		}
		if len(repeat) > 0 {
			pending = slices.Concat(repeat, pending)
			continue
		}
		pending = pending[1:]
		first = cmp.Or(first, result)
		if err := saved.afterItem(item, !r.hasFailed(item)); err != nil {
			host.Warn(err.Error())
		}
	}
	return first, nil
}

// execution is the state of one Run.
type execution struct {
	host   *job.Host
	saved  *savedTasks
	lock   lock
	failed map[*tasks.Task]string // for a task that did not succeed, the name of the task whose failure is the cause
}

// resultOfCancel keeps a task that exits with 0 on a cancel from reporting a success for the whole chain.
func (r *execution) resultOfCancel(canceled, firstFailure job.Result, tasksAreLeft bool) job.Result {
	switch {
	case canceled.Status != 0:
		return canceled
	case firstFailure.Status != 0:
		return firstFailure
	case tasksAreLeft:
		return r.host.SignalResult()
	}
	return canceled
}

// runItem runs or skips one item. If it returns items to repeat, it has done neither, and those must run first.
func (r *execution) runItem(s Item) (result job.Result, repeat []Item, err error) {
	j := r.host.NewJob(s.Config)
	defer j.Close()
	if cause := r.failedNeed(s); cause != "" {
		r.failed[s.Task] = cause
		j.SkipAfterFailureOf(cause)
		return result, nil, nil
	}
	result, repeat, err = r.lockAndRun(j, s)
	if result.Status != 0 {
		r.failed[s.Task] = s.Name
	}
	return result, repeat, err
}

func (r *execution) lockAndRun(j *job.Job, s Item) (result job.Result, repeat []Item, err error) {
	start, err := j.Lock(func(queue *job.Queue) (*joblock.Claim, error) { return r.lock.takeWithJob(queue, s) })
	if err != nil || start.Ended {
		return start.Result, nil, err
	}
	next, err := r.saved.beforeItem(s, start)
	switch {
	case err != nil || len(next.repeat) > 0:
		return result, slices.DeleteFunc(next.repeat, r.hasFailed), err
	case next.finished:
		j.SkipFinished()
		return result, nil, nil
	}
	if r.lock.releaseBefore[s.Name] {
		r.lock.release()
	}
	result = j.Run(next.remember)
	if err := r.saved.afterRun(s, start); err != nil {
		r.host.Warn(err.Error())
	}
	return result, nil, nil
}

func (r *execution) hasFailed(s Item) bool { return r.failed[s.Task] != "" }

// failedNeed returns the name of the failed task that keeps s from running, or nothing.
func (r *execution) failedNeed(s Item) string {
	if s.Task == nil {
		return ""
	}
	for _, need := range s.Task.Needs {
		if cause := r.failed[need]; cause != "" {
			return cause
		}
	}
	return ""
}
