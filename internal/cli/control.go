package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"retry/internal/history"
	"retry/internal/job"
	"retry/internal/settings"
	"retry/internal/tasks"
)

// errNotRunning makes retry exit with status 1.
var errNotRunning = errors.New("nothing to cancel")

// cancel stops the running jobs of a name. For a task of the current project, it looks in that task's state directory.
func (a *app) cancel(o *settings.Options) error {
	setting := o.StateDir
	items := a.itemsOfTask(o.Cancel, "")
	if last := len(items) - 1; last >= 0 && items[last].Name == o.Cancel {
		setting = items[last].StateDir
	}
	dir, err := job.StateDir(setting)
	if err != nil {
		return err
	}
	found, err := history.Locks(dir).Cancel(context.Background(), o.Cancel)
	switch {
	case err != nil:
		return fmt.Errorf("cannot cancel %q: %w", o.Cancel, err)
	case !found:
		return fmt.Errorf("%w: no job named %q is running (looked in the state directory %q)", errNotRunning, o.Cancel, dir)
	}
	return nil
}

// reset forgets the state of a job. For a task, it also resets the tasks that it needs, if they have given up.
func (a *app) reset(store *history.Store, name string) error {
	found, err := store.Reset(name)
	if err != nil {
		return err
	}
	var recordedFile string
	for attempt, err := range store.Attempts(name, 1, history.Full) {
		if err != nil {
			return err
		}
		recordedFile = attempt.TaskFile
	}
	for _, s := range a.itemsOfTask(name, recordedFile) {
		done, err := resetItem(s, s.Name == name)
		if err != nil {
			return err
		}
		if done && s.Name != name {
			a.say(fmt.Sprintf("also reset %q, because it had given up and %q needs it", s.Name, name))
		}
		found = found || done
	}
	if !found {
		a.say(fmt.Sprintf("warning: no job is named %q in the state directory %q, so there is nothing to reset", name, store.Dir()))
	}
	return nil
}

// resetItem resets a task in its own state directory, if the user has named it or it has given up.
func resetItem(s item, named bool) (done bool, err error) {
	store, err := openExisting(s.StateDir)
	if err != nil {
		return false, err
	}
	defer store.Close()
	if !named {
		if stuck, err := store.Stuck(s.Name); err != nil || !stuck {
			return false, err
		}
	}
	return store.Reset(s.Name)
}

// itemsOfTask returns what --task would run, or nil if no task has this name. Unless the user has named
// a file, it tries the nearest retry.toml and then otherFile, which may be empty.
func (a *app) itemsOfTask(name, otherFile string) []item {
	if a.file != nil {
		return a.itemsIn(a.file, name)
	}
	if nearest, err := tasks.Find(); err == nil {
		if items := a.itemsAt(nearest, name); items != nil {
			return items
		}
	}
	if _, err := os.Stat(otherFile); err != nil {
		return nil
	}
	return a.itemsAt(otherFile, name)
}

// itemsAt treats an invalid file as a warning, because the user has not asked for that file.
func (a *app) itemsAt(path, name string) []item {
	file, err := tasks.Load(path, a.table)
	if err != nil {
		a.say(fmt.Sprintf("warning: cannot tell whether %q is a task: %v", name, err))
		return nil
	}
	return a.itemsIn(file, name)
}

func (a *app) itemsIn(file *tasks.File, name string) (items []item) {
	if !slices.ContainsFunc(file.Tasks, func(t *tasks.Task) bool { return t.Name == name }) {
		return nil
	}
	jobs, err := file.Invocations(a.table, []string{name}, a.sources)
	if err != nil {
		a.say(fmt.Sprintf("warning: cannot tell which tasks the task %q needs: %v", name, err))
	}
	for _, j := range jobs {
		items = append(items, item{Options: j.Options, task: j.Task})
	}
	return items
}
