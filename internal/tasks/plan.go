package tasks

import (
	"fmt"
	"slices"
	"strings"

	"retry/internal/spell"
)

// maxCycleShown is how many tasks of a cycle a message names.
const maxCycleShown = 12

// link resolves what each task needs, and refuses a cycle anywhere in the file.
func (f *File) link() error {
	for _, t := range f.Tasks {
		if err := t.checkGroup(); err != nil {
			return err
		}
		for _, name := range t.NeedNames {
			if f.byName[name] == nil {
				return t.needsAt.errorf("task %q needs %q, but there is no such task%s", t.Name, name, f.hint(name))
			}
			t.declaredNeeds = append(t.declaredNeeds, f.byName[name])
			f.byName[name].neededBy = append(f.byName[name].neededBy, t)
		}
	}
	_, err := order(f.Tasks)
	return err
}

// checkGroup refuses an empty task, and a key that has no effect in a group.
func (t *Task) checkGroup() error {
	switch {
	case !t.isGroup():
		return nil
	case len(t.NeedNames) == 0:
		return t.at.errorf("task %q has no run key, and needs no other task", t.Name)
	case t.firstJobKey != nil:
		return t.firstJobKey.errorf("%s has no effect in task %q, which has no run key; move it to the tasks that this one needs, or to [defaults]",
			t.firstJobKey.key[2], t.Name)
	}
	return nil
}

func (f *File) hint(name string) string {
	names := make([]string, len(f.Tasks))
	for i, t := range f.Tasks {
		names[i] = t.Name
	}
	return spell.Hint(name, names)
}

// Plan returns the named tasks and all that they need, each once and after what it needs.
// It leaves out groups, and sets the Needs of the tasks that it returns.
func (f *File) Plan(names []string) ([]*Task, error) {
	wanted := make([]*Task, len(names))
	for i, name := range names {
		wanted[i] = f.byName[name]
		if wanted[i] == nil {
			hint := f.hint(name)
			if hint == "" {
				hint = "; --tasks lists them"
			}
			return nil, fmt.Errorf("%s: no task %q%s", f.Path, name, hint)
		}
	}
	plan, err := order(wanted)
	plan = slices.DeleteFunc(plan, (*Task).isGroup)
	for _, t := range plan {
		t.Needs = withoutGroups(t.declaredNeeds)
	}
	return plan, err
}

// withoutGroups replaces each group by what it needs, at any depth.
func withoutGroups(needs []*Task) (running []*Task) {
	seen := map[*Task]bool{}
	var add func([]*Task)
	add = func(needs []*Task) {
		for _, t := range needs {
			if seen[t] {
				continue
			}
			seen[t] = true
			if t.isGroup() {
				add(t.declaredNeeds)
			} else {
				running = append(running, t)
			}
		}
	}
	add(needs)
	return running
}

// order sorts depth first, in time linear in the tasks and their needs.
func order(wanted []*Task) (plan []*Task, err error) {
	const visiting, planned = 1, 2
	state := map[*Task]int{}
	var path []*Task
	var visit func(*Task) error
	visit = func(t *Task) error {
		switch state[t] {
		case planned:
			return nil
		case visiting:
			return cycleError(path[slices.Index(path, t):])
		}
		state[t] = visiting
		path = append(path, t)
		for _, need := range t.declaredNeeds {
			if err := visit(need); err != nil {
				return err
			}
		}
		state[t] = planned
		path = path[:len(path)-1]
		plan = append(plan, t)
		return nil
	}
	for _, t := range wanted {
		if err := visit(t); err != nil {
			return nil, err
		}
	}
	return plan, nil
}

func cycleError(cycle []*Task) error {
	var names []string
	for _, t := range cycle[:min(len(cycle), maxCycleShown)] {
		names = append(names, t.Name)
	}
	if len(cycle) > maxCycleShown {
		names = append(names, fmt.Sprintf("(%d more)", len(cycle)-maxCycleShown))
	}
	return cycle[len(cycle)-1].needsAt.errorf("the tasks form a cycle: %s -> %s", strings.Join(names, " -> "), cycle[0].Name)
}
