package chain

import (
	"slices"

	"retry/internal/history"
	"retry/internal/job"
)

// savedTasks applies the rules for tasks with "resume" to the successes that the history remembers.
// It reads the history again for each item, since other calls can change it.
type savedTasks struct {
	chain          Chain
	key, keyPrefix string

	stores    []*history.Store          // that may remember tasks of the file, each once
	storeOf   map[string]*history.Store // by the name of a task with resume
	lastTask  string                    // the last task with resume
	started   bool                      // a task with resume has been looked at
	skipped   map[string]bool           // the tasks that this call has skipped as finished
	succeeded map[string]bool           // those, and the tasks with resume that have succeeded in this call
}

// A savedTask is a remembered success, of this chain or of another chain of the file.
type savedTask struct {
	history.FinishedTask
	store *history.Store
}

// A decision says what to do with an item.
type decision struct {
	repeat   []Item        // earlier items that must run first
	finished bool          // skip it
	remember history.Chain // run it, and store its success under this
}

func newSavedTasks(c Chain, openStore func(stateDir string) (*history.Store, error)) (*savedTasks, error) {
	t := &savedTasks{chain: c, storeOf: map[string]*history.Store{}, skipped: map[string]bool{}, succeeded: map[string]bool{}}
	for _, s := range c.Items {
		if s.Task == nil || !s.Resume {
			continue
		}
		store, err := openStore(s.StateDir)
		if err != nil {
			return nil, err
		}
		t.addStore(store)
		t.storeOf[s.Name] = store
		t.lastTask = s.Name
	}
	if len(t.stores) == 0 {
		return t, nil
	}
	t.key, t.keyPrefix = c.key(), c.keyPrefix()
	for _, dir := range c.OtherStateDirs {
		store, err := openStore(dir)
		if err != nil {
			return nil, err
		}
		t.addStore(store)
	}
	return t, nil
}

func (t *savedTasks) addStore(store *history.Store) {
	if !slices.Contains(t.stores, store) {
		t.stores = append(t.stores, store)
	}
}

// beforeItem decides on an item whose job holds its lock.
func (t *savedTasks) beforeItem(s Item, start job.Start) (decision, error) {
	if t.storeOf[s.Name] == nil {
		return decision{}, t.forgetIfRemembered(s)
	}
	if err := t.dropStaleTasks(start); err != nil {
		return decision{}, err
	}
	saved, err := t.load()
	if err != nil {
		return decision{}, err
	}
	finished := t.finished(saved)
	if repeat := t.stepsToRepeat(s, finished); len(repeat) > 0 {
		return decision{repeat: repeat}, nil
	}

	definition := t.chain.definition(s)
	// If the task has been started since, in another chain, and has not succeeded there, its work may be half done.
	if stored, found := finished[s.Name]; found && stored == definition && !start.Unfinished {
		t.skipped[s.Name] = true
		return decision{finished: true}, nil
	}
	remember := decision{remember: history.Chain{Key: t.key, Definition: definition}}
	if start.FailedBefore { // so nothing will run
		return remember, nil
	}
	return remember, t.forgetOutdated(saved, s.Name, definition)
}

// forgetIfRemembered deals with a task that has no resume now, but had it when it finished in this chain.
func (t *savedTasks) forgetIfRemembered(s Item) error {
	saved, err := t.load()
	if err != nil || !slices.ContainsFunc(saved, func(task savedTask) bool { return task.Key == t.key && task.Name == s.Name }) {
		return err
	}
	return t.forgetOutdated(saved, s.Name, t.chain.definition(s))
}

// forgetOutdated removes the successes that no longer count once the named task has run again.
// It is called before the task starts, so that no kill can leave them behind.
func (t *savedTasks) forgetOutdated(saved []savedTask, name, definition string) error {
	dependents := t.chain.File.Dependents(name)
	for _, store := range t.stores {
		if err := store.ForgetStreaks(func(task string) bool { return dependents[task] }); err != nil {
			return err
		}
	}
	return t.forget(saved, func(task savedTask) bool {
		return dependents[task.Name] || task.Name == name && (task.Key == t.key || task.Definition != definition)
	})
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

// stepsToRepeat returns the items before s that must run after all. These are the skipped ones that are no longer
// remembered, because another call has ended the chain, and the items that need them.
func (t *savedTasks) stepsToRepeat(s Item, finished map[string]string) (items []Item) {
	repeated := map[string]bool{}
	for _, earlier := range t.chain.Items {
		if earlier.Name == s.Name {
			break
		}
		_, remembered := finished[earlier.Name]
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

// finished returns, by name, the definitions with which tasks have finished in this chain.
func (t *savedTasks) finished(saved []savedTask) map[string]string {
	definitions := map[string]string{}
	for _, task := range saved {
		if task.Key == t.key && task.store == t.storeOf[task.Name] {
			definitions[task.Name] = task.Definition
		}
	}
	return definitions
}

// addMissingDefinitions assumes that a task which was stored without its definition has not been edited since.
// So such a chain continues, and a later edit is noticed.
func (t *savedTasks) addMissingDefinitions() error {
	saved, err := t.load()
	if err != nil {
		return err
	}
	finished := t.finished(saved)
	for _, s := range t.chain.Items {
		if definition, found := finished[s.Name]; !found || definition != "" {
			continue
		}
		task := history.FinishedTask{Name: s.Name, Chain: history.Chain{Key: t.key, Definition: t.chain.definition(s)}}
		if err := t.storeOf[s.Name].SaveFinished(task); err != nil {
			return err
		}
	}
	return nil
}

func (t *savedTasks) forgetIfComplete() error {
	saved, err := t.load()
	if err != nil || len(t.finished(saved)) < len(t.storeOf) {
		return err
	}
	return t.forgetChain()
}

func (t *savedTasks) forgetChain() error {
	saved, err := t.load()
	if err != nil {
		return err
	}
	return t.forget(saved, func(task savedTask) bool { return task.Key == t.key })
}

func (t *savedTasks) load() (saved []savedTask, err error) {
	for _, store := range t.stores {
		tasks, err := store.FinishedTasks(t.keyPrefix)
		if err != nil {
			return nil, err
		}
		for _, task := range tasks {
			saved = append(saved, savedTask{task, store})
		}
	}
	return saved, nil
}

// forget removes the saved tasks that match.
func (t *savedTasks) forget(saved []savedTask, matches func(savedTask) bool) error {
	for _, store := range t.stores {
		var tasks []history.FinishedTask
		for _, task := range saved {
			if task.store == store && matches(task) {
				tasks = append(tasks, task.FinishedTask)
			}
		}
		if err := store.ForgetFinished(tasks); err != nil {
			return err
		}
	}
	return nil
}
