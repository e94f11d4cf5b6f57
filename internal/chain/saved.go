package chain

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"retry/internal/history"
	"retry/internal/job"
	"retry/internal/tasks"
)

// savedTasks applies the rules for tasks with "resume" to the successes that the history remembers.
// Other calls can change those at any time.
type savedTasks struct {
	chain Chain
	key   string
	rows  rows

	storeOf   map[string]*history.Store // by the name of a task with resume
	lastTask  string                    // the last task with resume
	assigned  bool                      // every row has its project
	started   bool                      // a task with resume has been looked at
	skipped   map[string]bool           // the tasks that this call has skipped as finished
	checkedAt int                       // the value of rows.reads when all of those were last seen to be remembered
	succeeded map[string]bool           // those, and the tasks with resume that have succeeded in this call
	lastRuns  map[string]string         // for each of those, the id of its last attempt when it had its turn
}

// A decision says what to do with an item.
type decision struct {
	repeat   []Item        // earlier items that must run first
	finished bool          // skip it
	remember history.Chain // run it, and store its success under this
}

func newSavedTasks(c Chain, openStore func(stateDir string) (*history.Store, error)) (*savedTasks, error) {
	t := &savedTasks{
		chain: c, storeOf: map[string]*history.Store{},
		skipped: map[string]bool{}, succeeded: map[string]bool{}, lastRuns: map[string]string{},
	}
	for _, s := range c.Items {
		if s.Task == nil || !s.Resume {
			continue
		}
		store, err := openStore(s.StateDir)
		if err != nil {
			return nil, err
		}
		t.rows.addStore(store)
		t.storeOf[s.Name] = store
		t.lastTask = s.Name
	}
	if len(t.storeOf) == 0 {
		return t, nil
	}
	t.key, t.rows.keyPrefix = c.key(), keyPrefix(c.File.AbsPath)
	for _, dir := range c.OtherStateDirs {
		store, err := openStore(dir)
		if err != nil {
			return nil, err
		}
		t.rows.addStore(store)
	}
	return t, nil
}

// beforeItem decides on an item whose job holds its lock.
func (t *savedTasks) beforeItem(s Item, start job.Start) (decision, error) {
	if len(t.storeOf) == 0 {
		return decision{}, nil
	}
	if err := t.refresh(); err != nil {
		return decision{}, err
	}
	if t.storeOf[s.Name] == nil {
		return decision{}, t.forgetIfRemembered(s)
	}
	if err := t.dropStaleTasks(start); err != nil {
		return decision{}, err
	}
	if repeat := t.itemsToRepeat(s); len(repeat) > 0 {
		return decision{repeat: repeat}, t.rows.reload()
	}

	definition := t.chain.definition(s)
	// If the task has been started since, in another chain, and has not succeeded there, its work may be half done.
	if stored, found := t.finished(s.Name); found && isSameDefinition(stored.Definition, definition) && !start.Unfinished {
		t.skipped[s.Name] = true
		return decision{finished: true}, t.noteLastRun(s)
	}
	remember := decision{remember: history.Chain{Key: t.key, Definition: definition, File: t.chain.File.AbsPath}}
	if start.FailedBefore { // so nothing will run
		return remember, nil
	}
	outdated, err := t.hasOutdatedInput(s.Task, map[*tasks.Task]bool{})
	if outdated {
		remember = decision{}
	}
	return remember, cmp.Or(err, t.forgetOutdated(s, definition))
}

func (t *savedTasks) noteLastRun(s Item) (err error) {
	if len(t.storeOf) < len(t.chain.Items) { // otherwise hasOutdatedInput needs none
		t.lastRuns[s.Name], err = t.storeOf[s.Name].LastAttemptID(s.Name)
	}
	return err
}

// hasOutdatedInput reports whether the task needs one without resume, behind which a task with resume has started
// again since its turn. A task without resume has no row that another call could remove to show that.
func (t *savedTasks) hasOutdatedInput(task *tasks.Task, seen map[*tasks.Task]bool) (outdated bool, err error) {
	for _, need := range task.Needs {
		switch store := t.storeOf[need.Name]; {
		case store == nil && !seen[need]:
			seen[need] = true
			outdated, err = t.hasOutdatedInput(need, seen)
		case store != nil && t.storeOf[task.Name] == nil:
			var id string
			id, err = store.LastAttemptID(need.Name)
			outdated = id != t.lastRuns[need.Name]
		}
		if outdated || err != nil {
			break
		}
	}
	return outdated, err
}

func (t *savedTasks) refresh() error {
	if !t.assigned {
		for _, store := range t.rows.stores {
			if err := assignProjects(store, t.chain.File.AbsPath); err != nil {
				return err
			}
		}
		t.assigned = true
	}
	return t.rows.refresh()
}

// finished returns the success that is remembered for a task of this chain.
func (t *savedTasks) finished(name string) (row, bool) {
	for _, stored := range t.rows.byTask[name] {
		if t.isInChain(stored) && stored.store == t.storeOf[name] {
			return stored, true
		}
	}
	return row{}, false
}

func (t *savedTasks) isInChain(stored row) bool { return stored.Key == t.key }

// forgetIfRemembered deals with a task that has no resume now, but had it when it finished in this chain.
func (t *savedTasks) forgetIfRemembered(s Item) error {
	if !slices.ContainsFunc(t.rows.byTask[s.Name], t.isInChain) {
		return nil
	}
	return t.forgetOutdated(s, t.chain.definition(s))
}

// forgetOutdated removes the successes that no longer count once the task has run again.
// It is called before the task starts, so that no kill can leave them behind.
func (t *savedTasks) forgetOutdated(s Item, definition string) error {
	if err := t.rows.forgetDependents(s.Task); err != nil {
		return err
	}
	return t.rows.forget([]string{s.Name}, func(stored row) bool {
		return t.isInChain(stored) || stored.Definition != definition && !stored.IsPlaceholder()
	})
}

// afterRun forgets the dependents that other calls have started while the task was running.
// Its job must still hold its lock, so that no dependent has started after a later run.
func (t *savedTasks) afterRun(s Item, start job.Start) error {
	if t.storeOf[s.Name] == nil || start.FailedBefore {
		return nil
	}
	return cmp.Or(t.rows.forgetDependents(s.Task), t.noteLastRun(s))
}

// dropStaleTasks deals with what earlier calls have left, before the history is used to skip anything.
func (t *savedTasks) dropStaleTasks(start job.Start) error {
	if start.TookOver { // this call replaces the one that has finished the tasks
		if err := t.forgetChain(); err != nil {
			return err
		}
	}
	if t.started {
		return nil
	}
	t.started = true
	if err := t.forgetIfComplete(); err != nil {
		return err
	}
	return t.addMissingDefinitions()
}

// afterItem ends the chain once all its tasks with resume have finished, whatever happens to the other tasks.
func (t *savedTasks) afterItem(s Item, succeeded bool) error {
	if t.storeOf[s.Name] == nil {
		return nil
	}
	delete(t.succeeded, s.Name)
	if succeeded {
		t.succeeded[s.Name] = true
	}
	switch {
	case s.Name != t.lastTask:
		return nil
	case len(t.succeeded) == len(t.storeOf):
		return t.forgetChain()
	}
	return t.forgetIfComplete()
}

// itemsToRepeat returns the items before s that must run after all. These are the skipped ones that are no longer
// remembered, because another call has ended the chain, and the items that need them.
func (t *savedTasks) itemsToRepeat(s Item) (items []Item) {
	if t.checkedAt == t.rows.reads || t.allFinished(maps.Keys(t.skipped)) {
		t.checkedAt = t.rows.reads
		return nil
	}
	repeated := map[string]bool{}
	for _, earlier := range t.chain.Items {
		if earlier.Name == s.Name {
			break
		}
		_, remembered := t.finished(earlier.Name)
		repeat := t.skipped[earlier.Name] && !remembered
		for _, need := range earlier.Task.Needs {
			repeat = repeat || repeated[need.Name]
		}
		if repeat {
			repeated[earlier.Name] = true
			delete(t.skipped, earlier.Name)
			items = append(items, earlier)
		}
	}
	return items
}

func (t *savedTasks) allFinished(names iter.Seq[string]) bool {
	for name := range names {
		if _, found := t.finished(name); !found {
			return false
		}
	}
	return true
}

func (t *savedTasks) forgetIfComplete() error {
	if err := t.rows.reload(); err != nil || !t.allFinished(maps.Keys(t.storeOf)) || t.isKeptForOtherTasks() {
		return err
	}
	return t.forgetChain()
}

func (t *savedTasks) forgetChain() error {
	if err := t.rows.reload(); err != nil {
		return err
	}
	return t.rows.forget(slices.Collect(maps.Keys(t.rows.byTask)), t.isInChain)
}
