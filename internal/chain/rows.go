package chain

import (
	"slices"

	"retry/internal/history"
	"retry/internal/tasks"
)

// rows is a copy of what the stores remember of the tasks of one file. It is read again only when another process
// has written to a store, so that the cost of a task does not grow with the length of its chain.
//
// The copy lacks what the jobs of this call have written since. That matters only to a task that has had its turn,
// so call reload before going back to one.
type rows struct {
	keyPrefix string
	stores    []*history.Store // each once

	reads     int   // how often the copy has been read
	revisions []int // of the stores at that time; nil if the copy cannot be used
	byTask    map[string][]row
	streaks   map[string][]*history.Store // where a task is interrupted after some successes in a row
	forgotten map[*tasks.Task]bool        // the dependents that have neither a row nor a streak any more
}

// A row is a remembered success or a placeholder, of any chain of the file.
type row struct {
	history.ChainTask
	store *history.Store
}

func (r *rows) addStore(store *history.Store) {
	if !slices.Contains(r.stores, store) {
		r.stores = append(r.stores, store)
	}
}

// refresh makes sure that the copy has what other processes have written.
func (r *rows) refresh() (err error) {
	revisions := make([]int, len(r.stores))
	for i, store := range r.stores {
		if revisions[i], err = store.Revision(); err != nil {
			return err
		}
	}
	if slices.Equal(revisions, r.revisions) {
		return nil
	}
	r.reads++
	r.revisions = nil
	r.byTask, r.streaks, r.forgotten = map[string][]row{}, map[string][]*history.Store{}, map[*tasks.Task]bool{}
	for _, store := range r.stores {
		if err := r.read(store); err != nil {
			return err
		}
	}
	r.revisions = revisions
	return nil
}

// reload makes sure that the copy has everything.
func (r *rows) reload() error {
	r.revisions = nil
	return r.refresh()
}

func (r *rows) read(store *history.Store) error {
	stored, err := store.ChainTasks(r.keyPrefix)
	if err != nil {
		return err
	}
	for _, task := range stored {
		r.byTask[task.Name] = append(r.byTask[task.Name], row{task, store})
	}
	names, err := store.Streaks()
	for _, name := range names {
		r.streaks[name] = append(r.streaks[name], store)
	}
	return err
}

// forgetDependents removes the rows and the streaks of every task that needs the given one.
func (r *rows) forgetDependents(task *tasks.Task) error {
	for {
		if err := r.refresh(); err != nil {
			return err
		}
		names := task.Dependents(r.forgotten)
		someAreRunning := slices.ContainsFunc(names, func(name string) bool {
			return slices.ContainsFunc(r.byTask[name], row.IsPlaceholder)
		})
		err := r.forgetStreaks(names)
		if err == nil {
			err = r.forget(names, func(row) bool { return true })
		}
		if err == nil && !someAreRunning {
			return nil
		}
		r.revisions = nil // a task may have succeeded just before its placeholder was removed
		if err != nil {
			return err
		}
	}
}

func (r *rows) forgetStreaks(names []string) error {
	for _, name := range names {
		for _, store := range r.streaks[name] {
			if err := store.ForgetStreak(name); err != nil {
				return err
			}
		}
	}
	return nil
}

// forget removes the matching rows of the named tasks, from the stores and from the copy.
func (r *rows) forget(names []string, matches func(row) bool) error {
	byStore := map[*history.Store][]history.ChainTask{}
	for _, name := range names {
		for _, each := range r.byTask[name] {
			if matches(each) {
				byStore[each.store] = append(byStore[each.store], each.ChainTask)
			}
		}
	}
	for _, store := range r.stores {
		if err := store.ForgetChainTasks(byStore[store]); err != nil {
			return err
		}
	}
	for _, name := range names {
		r.byTask[name] = slices.DeleteFunc(r.byTask[name], matches)
	}
	return nil
}
