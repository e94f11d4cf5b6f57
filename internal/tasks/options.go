package tasks

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"retry/internal/settings"
	"retry/runner"
)

// An Invocation is a task that is about to run, with its options.
type Invocation struct {
	Task    *Task
	Options *settings.Options
}

// sources adds the file's layers to those of the call.
func (f *File) sources(call settings.Sources, task settings.Layer, needed bool) settings.Sources {
	call.Defaults = f.defaults.settings
	call.Policies = f.policies
	call.Task = task
	call.Needed = needed
	return call
}

// checkSettings resolves every table of the file by itself, so that a mistake is found whichever task is asked for.
func (f *File) checkSettings(table settings.Table) error {
	alone := []settings.Layer{f.defaults.settings}
	for _, name := range slices.Sorted(maps.Keys(f.policies)) {
		alone = append(alone, f.policies[name])
	}
	for _, layer := range alone {
		if _, err := table.Resolve(settings.Sources{Defaults: layer, Policies: f.policies}); err != nil {
			return err
		}
	}
	ownService := map[*Task]bool{} // it is one even when it is only needed
	for _, t := range f.Tasks {
		o, err := table.Resolve(f.sources(settings.Sources{}, t.settings, false))
		if err == nil && o.Loop.Mode == runner.Service {
			o, err = table.Resolve(f.sources(settings.Sources{}, t.settings, true))
		}
		if err != nil {
			return err
		}
		ownService[t] = o.Loop.Mode == runner.Service
	}
	for _, t := range f.Tasks {
		for _, need := range t.declaredNeeds {
			if ownService[need] && !t.isGroup() {
				return t.needsService(need)
			}
		}
	}
	return nil
}

func (t *Task) needsService(service *Task) error {
	return t.needsAt.errorf("task %q needs %q, which is a service and never finishes", t.Name, service.Name)
}

// CommandOptions returns the options of a command that is not a task. It stays in the current directory.
func (f *File) CommandOptions(table settings.Table, call settings.Sources) (*settings.Options, error) {
	return f.options(table, f.sources(call, nil, false))
}

// Invocations returns what to run for the named tasks, in order, given the call's variables and flags.
func (f *File) Invocations(table settings.Table, names []string, call settings.Sources) ([]Invocation, error) {
	plan, err := f.Plan(names)
	if err != nil {
		return nil, err
	}
	jobs := make([]Invocation, len(plan))
	for i, t := range plan {
		sources := f.sources(call, t.settings, !slices.Contains(names, t.Name))
		o, err := f.options(table, sources)
		if err != nil {
			return nil, err
		}
		o.Name = t.Name
		o.TaskFile = f.AbsPath
		o.Env = append(o.Env, t.environ)
		o.Dir = f.Dir
		if dir := cmp.Or(t.dir, f.defaults.dir); dir != nil {
			o.Dir = dir.text
		}
		jobs[i] = Invocation{t, o}
	}
	if err := f.checkFlagsHaveTask(table, names, call); err != nil {
		return nil, err
	}
	return jobs, f.checkServices(jobs, names)
}

func (f *File) options(table settings.Table, sources settings.Sources) (*settings.Options, error) {
	o, err := table.Resolve(sources)
	if err != nil {
		return nil, err
	}
	warnings, err := table.CheckSchedulerKeys(sources)
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		f.warnOnce(warning)
	}
	o.Env = [][]string{f.defaults.environ}
	return o, nil
}

// StateDirs returns the state directories that the file sets: that of [defaults], or "", and those that its tasks use.
// Unless taskName is empty, only the task of that name counts.
func (f *File) StateDirs(table settings.Table, taskName string) (shared string, ofTasks []string) {
	stateDir := func(task settings.Layer) string {
		o, err := table.Resolve(f.sources(settings.Sources{}, task, false))
		if err != nil { // Load has checked the file
			return ""
		}
		return o.StateDir
	}
	for _, t := range f.Tasks {
		if taskName != "" && taskName != t.Name {
			continue
		}
		if dir := stateDir(t.settings); dir != "" {
			ofTasks = append(ofTasks, dir)
		}
	}
	return stateDir(nil), ofTasks
}

// EnvAndDir returns the env and dir keys that apply to a task, for a dry run to list among the settings.
// The task is nil for a plain command. The values of variables can be secrets, so they are left out unless showValues is set.
func (f *File) EnvAndDir(t *Task, showValues bool) (keys []settings.Assignment) {
	env := f.defaults.env
	var dir *located
	if t != nil {
		env = slices.Concat(env, t.env)
		dir = cmp.Or(t.dir, f.defaults.dir)
	}
	for _, v := range mergeEnv(env) {
		shown := v.name
		if showValues {
			shown = v.entry()
		}
		keys = append(keys, v.assignment("env", shown))
	}
	if dir != nil {
		keys = append(keys, dir.assignment("dir", dir.text))
	}
	return keys
}

// assignment describes a key that is not a flag as if it were a setting.
func (v located) assignment(key, shown string) settings.Assignment {
	return settings.Assignment{
		Setting: &settings.Setting{Name: key, Arg: "VALUE"},
		Values:  []string{shown},
		Source:  fmt.Sprintf("%s: %s", v.at, key),
	}
}

// checkFlagsHaveTask refuses a setting of the call that would go unused, since only groups were named.
func (f *File) checkFlagsHaveTask(table settings.Table, names []string, call settings.Sources) error {
	if slices.ContainsFunc(names, func(name string) bool { return !f.byName[name].isGroup() }) {
		return nil
	}
	call.Policies = f.policies
	o, err := table.Resolve(call)
	if err != nil {
		return err
	}
	for _, a := range o.Sources {
		switch {
		case a.Setting.IsLoopMode():
			return fmt.Errorf("%s repeats only the tasks that are named, and %q has no run key; name the task to repeat", a.Source, names[0])
		case a.Setting.Scope == settings.FlagOrTask:
			return fmt.Errorf("%s applies only to the tasks that are named, and %q has no run key; name the task that needs it", a.Source, names[0])
		}
	}
	return nil
}

// checkServices refuses a task that needs a service, and a group that expects two services to run at the same time.
// Any other task after a service runs once that gives up, for example with exit code 78. If nothing suggests
// that the user expects this, there is a warning.
func (f *File) checkServices(jobs []Invocation, named []string) error {
	services := map[*Task]bool{}
	for _, j := range jobs {
		for _, need := range j.Task.Needs {
			if services[need] {
				return j.Task.needsService(need)
			}
		}
		services[j.Task] = j.Options.Loop.Mode == runner.Service
	}
	var endless *Invocation // the previous job, if it is a service without a time limit
	for _, j := range jobs {
		switch {
		case endless == nil:
		case services[j.Task] && !slices.Contains(named, j.Task.Name):
			return fmt.Errorf("tasks %q and %q are both services, but tasks run one at a time; start a separate retry for each",
				endless.Task.Name, j.Task.Name)
		case services[j.Task], !hasStopRule(endless.Options):
			f.warnOnce(fmt.Sprintf("task %q starts only after the service %q has given up, because tasks run one at a time",
				j.Task.Name, endless.Task.Name))
		}
		endless = nil
		if services[j.Task] && j.Options.Loop.MaxTime == 0 {
			endless = &j
		}
	}
	return nil
}

// hasStopRule reports whether a service has been told when to give up, so that a task after it can clean up.
func hasStopRule(o *settings.Options) bool {
	rules := []string{"stop-on", "stop-if", "retry-on", "retry-if", "breaker", "classify", "insist", "json-response", "max-restarts"}
	return slices.ContainsFunc(rules, settings.Layer(o.Sources).Has)
}
