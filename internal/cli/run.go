package cli

import (
	"fmt"
	"slices"

	"retry/internal/chain"
	"retry/internal/job"
	"retry/internal/settings"
	"retry/internal/tasks"
)

// item is one job to run: the command, or a task.
type item struct {
	*settings.Options
	task *tasks.Task // nil for the command
}

// runItems runs the jobs in order, and returns the result of the first one that failed.
func (a *app) runItems(items []item) job.Result {
	host := job.NewHost(a.Stdin, a.stdout, a.stderr)
	defer host.Close()
	result, err := a.runChain(host, items)
	if err == nil {
		return result
	}
	a.say(err.Error())
	configs := make([]*job.Config, len(items))
	for i, s := range items {
		configs[i] = &s.Config
	}
	return host.GiveUpBeforeStart(configs, err)
}

func (a *app) runChain(host *job.Host, items []item) (job.Result, error) {
	all := chain.Chain{File: a.file, Names: items[0].Tasks, OtherStateDirs: a.otherStateDirs(items)}
	for _, s := range items {
		if err := host.Prepare(&s.Config); err != nil {
			return job.Result{}, err
		}
		given := settings.Layer(s.Sources)
		all.Items = append(all.Items, chain.Item{
			Config: &s.Config, Task: s.task,
			OwnMaxTime: a.isOwnKey(s, "max-time"), SetsAttempts: given.Has("attempts") || given.Has("retries"),
		})
	}
	for _, warning := range append(a.warnings, items[0].keepWarnings()...) {
		host.Warn(warning)
	}
	return all.Run(host)
}

// isOwnKey reports whether the value of a setting comes from the table of the item's task.
func (a *app) isOwnKey(s item, name string) bool {
	return s.task != nil && s.task.HasKey(name) && !a.sources.Flags.Has(name) && !a.sources.Environment.Has(name)
}

// keepWarnings warns if --keep also affects other jobs than this one.
func (s item) keepWarnings() []string {
	if s.Keep == nil || !s.Record || s.task != nil || settings.Layer(s.Sources).Has("name") {
		return nil
	}
	return []string{fmt.Sprintf("--keep without --name applies to every job that runs %q, because the program's name is their job name; to limit only this job, add --name", s.Name)}
}

// otherStateDirs returns the state directories of the task file that hold a history, if an item resumes a task and
// the file has more than one. It leaves out a history that cannot be opened, since no chain can be resumed from it.
func (a *app) otherStateDirs(items []item) (dirs []string) {
	resumes := slices.ContainsFunc(items, func(s item) bool { return s.task != nil && s.Resume })
	if !resumes || a.sources.Flags.Has("state-dir") || a.sources.Environment.Has("state-dir") {
		return nil
	}
	shared, ofTasks := a.file.StateDirs(a.table, "")
	all := slices.Compact(slices.Sorted(slices.Values(append(ofTasks, shared))))
	if len(all) == 1 {
		return nil
	}
	for _, dir := range all {
		store, err := openExisting(dir)
		if err != nil {
			continue
		}
		if !store.Missing() {
			dirs = append(dirs, dir)
		}
		store.Close()
	}
	return dirs
}
