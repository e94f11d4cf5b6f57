package settings

import (
	"errors"
	"time"

	"retry/internal/history"
	"retry/internal/history/joblock"
	"retry/internal/value"
)

// HistoryRequest is what a command line asks of the history, instead of running a job.
type HistoryRequest struct {
	Runs, Stats   bool
	Show, Report  string
	Reset, Cancel string
	Limit         int
	Since         time.Time // zero for the whole history
}

func historySettings() Table {
	overlaps := []string{"allow", "skip", "queue", "terminate"}
	return Table{
		{Name: "record",
			Help:  "Save the result and the output of each attempt in the history. Read the history with --runs, --show, --stats or --report.",
			parse: one(value.Bool, func(o *Options, on bool) { o.Record = on })},
		{Name: "state-dir", Arg: "DIR",
			Help: "The directory of the history. " +
				"Default: $XDG_STATE_HOME/retry, or else ~/.local/state/retry or its equivalent on macOS and Windows.",
			parse: one(value.Path, func(o *Options, dir string) { o.StateDir = dir })},
		{Name: "keep", Arg: "AGE|COUNT",
			Help: "How much history to keep for this job name: an age such as 90d, a number of attempts such as 100, or 0 to keep everything. " +
				"The limit is stored. " +
				"Later jobs without --keep use the stored limit, but keep every attempt for at least 30 days. " +
				"Default: 30d.",
			parse: one(parseKeep, func(o *Options, keep history.Keep) { o.Keep = &keep })},
		{Name: "resume",
			Help: "Continue an interrupted job with the same name, with its attempt count and its wait. " +
				"A job that gave up does not run again until you use --reset. Needs --name or a task. " +
				"It turns on --record, and --on-overlap defaults to queue.",
			parse: one(value.Bool, func(o *Options, on bool) { o.Resume = on })},
		{Name: "on-overlap", Arg: "MODE", Default: "allow", Suggest: overlaps,
			Help: "What to do if a job with the same name is already running. \"allow\" runs both. \"skip\" runs nothing, and exits with 75. " +
				"\"queue\" waits for the other job to end. \"terminate\" cancels the other job first. Needs --name or a task.",
			parse: one(choice[joblock.Overlap](overlaps), func(o *Options, mode joblock.Overlap) { o.Overlap = mode })},
		{Name: "reset", Arg: "NAME", Scope: FlagOnly,
			Help: "Let a job that uses --resume start again from attempt 1, even if it gave up. " +
				"For a task, this also resets the tasks that it needs if they gave up. The recorded attempts are kept.",
			parse: one(value.Text, func(o *Options, name string) { o.Reset = name })},
		{Name: "cancel", Arg: "NAME", Scope: FlagOnly,
			Help: "Stop the running jobs with this name, and wait until they have ended. " +
				"It finds jobs that use --record, --resume or an --on-overlap other than allow. The exit status is 1 if none is running.",
			parse: one(value.Text, func(o *Options, name string) { o.Cancel = name })},
		{Name: "runs", Scope: FlagOnly,
			Help:  "List the recorded attempts with their ids, newest first.",
			parse: one(value.Bool, func(o *Options, on bool) { o.Runs = on })},
		{Name: "limit", Arg: "N", Default: "50", Scope: NotInFile,
			Help:  "How many attempts --runs lists. 0 lists all of them.",
			parse: one(value.Count, func(o *Options, n int) { o.Limit = n })},
		{Name: "since", Arg: "AGE|DATE", Scope: NotInFile,
			Help:  "Limit --runs, --stats and --report to the time since an age such as 7d, or a date such as 2026-12-01.",
			parse: one(parseSince, func(o *Options, start time.Time) { o.Since = start })},
		{Name: "show", Arg: "ID|NAME", Scope: FlagOnly,
			Help: "Print the output of a recorded attempt, and its details on stderr. " +
				"Give an id from --runs, or a job's id or name for its last attempt.",
			parse: one(value.Text, func(o *Options, id string) { o.Show = id })},
		{Name: "stats", Scope: FlagOnly,
			Help:  "Show for each job name how often it succeeded, failed or needed a retry. The flakiest name comes first.",
			parse: one(value.Bool, func(o *Options, on bool) { o.Stats = on })},
		{Name: "report", Arg: "FILE", Scope: FlagOnly,
			Help:  "Write a report on the history to this file, as one HTML page. Use - for stdout.",
			parse: one(value.Path, func(o *Options, path string) { o.Report = path })},
	}
}

func parseSince(text string) (time.Time, error) { return value.Since(text, time.Now()) }

func parseKeep(text string) (history.Keep, error) {
	if count, err := value.Count(text); err == nil {
		return history.Keep{Count: count}, nil
	}
	if _, err := value.Number(text); err == nil {
		return history.Keep{}, errors.New("write a whole number of attempts, or an age such as 30d")
	}
	age, err := value.Age(text)
	return history.Keep{Age: age}, err
}
