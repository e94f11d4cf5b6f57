package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"retry/internal/display"
	"retry/internal/history"
	"retry/internal/job"
	"retry/internal/report"
	"retry/internal/settings"
	"retry/internal/tasks"
	"retry/internal/view"
)

// inspect handles the requests that run no job, such as --dry-run and --runs.
func (a *app) inspect(items []item) error {
	for _, warning := range a.warnings {
		a.say("warning: " + warning)
	}
	switch o := items[0].Options; {
	case o.DryRun:
		return a.print(func(w io.Writer) error { return a.writeDryRun(w, items) })
	case o.ListTasks:
		return a.print(a.writeTasks)
	case o.Cancel != "":
		return a.cancel(o)
	default:
		return a.viewHistory(o)
	}
}

func openExisting(stateDir string) (*history.Store, error) {
	dir, err := job.StateDir(stateDir)
	if err != nil {
		return nil, err
	}
	return history.OpenExisting(dir)
}

func (a *app) viewHistory(o *settings.Options) error {
	store, err := openExisting(o.StateDir)
	if err != nil {
		return err
	}
	defer store.Close()
	if o.Reset != "" {
		return a.reset(store, o.Reset)
	}
	if store.Missing() && o.StateDir != "" {
		a.say(fmt.Sprintf("warning: there is no history in %q; check --state-dir", store.Dir()))
	}
	a.warnOfProjectHistory(o, store.Dir())
	selection := history.Selection{Name: o.Name, Since: o.Since, Now: time.Now()}
	if o.Show == "" && o.Since.After(selection.Now) {
		a.say("warning: --since is in the future, so no attempt has ended in that period")
	}
	switch {
	case o.Runs:
		return a.print(func(w io.Writer) error { return view.Runs(w, store, selection, o.Limit, o.JSON) })
	case o.Stats:
		return a.print(func(w io.Writer) error { return view.Stats(w, store, selection, o.JSON) })
	case o.Show != "":
		return a.print(func(w io.Writer) error { return view.Show(w, a.stderr, store, o.Show, selection.Now) })
	case o.Report == "-":
		return a.print(func(w io.Writer) error { return report.Write(w, store, selection) })
	}
	var page bytes.Buffer // its size is bounded
	if err := report.Write(&page, store, selection); err != nil {
		return err
	}
	if err := replaceFile(o.Report, page.Bytes()); err != nil {
		return fmt.Errorf("--report %q: cannot write to it: %w", o.Report, display.Cause(err))
	}
	return nil
}

// warnOfProjectHistory warns if the nearest retry.toml keeps its history in a directory that this view does not read.
func (a *app) warnOfProjectHistory(o *settings.Options, shownDir string) {
	if a.sources.Flags.Has("state-dir") || a.sources.Environment.Has("state-dir") {
		return // the user has chosen the directory
	}
	file := a.file
	if file == nil {
		file = a.nearestTaskFile()
	}
	if file == nil {
		return
	}
	shared, ofTasks := file.StateDirs(a.table, o.Name)
	if shared != "" && shared != shownDir {
		a.say(fmt.Sprintf("warning: %s keeps its history in %q; to see that history, add --config %s", file.Path, shared, file.Path))
	}
	if ofTasks = slices.DeleteFunc(ofTasks, func(dir string) bool { return dir == shownDir || dir == shared }); len(ofTasks) > 0 {
		a.say(fmt.Sprintf("warning: a task of %s keeps its history in %q; to see that history, name it with --state-dir", file.Path, ofTasks[0]))
	}
}

// nearestTaskFile returns nil if there is no valid file. The user has not asked for it, so its errors are not reported.
func (a *app) nearestTaskFile() *tasks.File {
	path, err := tasks.Find()
	if err != nil {
		return nil
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // reading a FIFO could block
		return nil
	}
	file, err := tasks.Load(path, a.table)
	if err != nil {
		return nil
	}
	return file
}
