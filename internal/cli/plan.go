package cli

import (
	"slices"

	"retry/internal/settings"
	"retry/internal/tasks"
)

// plan returns the jobs in order: the named tasks and what they need, or else the one command.
func (a *app) plan(taskNames []string) (items []item, err error) {
	if len(taskNames) > 0 {
		items, err = a.planTasks(taskNames)
	} else {
		items, err = a.planCommand()
	}
	if err == nil {
		err = a.checkMaxRestarts(items)
	}
	if a.file != nil {
		a.warnings = append(a.warnings, a.file.TakeWarnings()...)
	}
	return items, err
}

func (a *app) planCommand() ([]item, error) {
	var o *settings.Options
	var err error
	if a.file != nil {
		o, err = a.file.CommandOptions(a.table, a.sources)
	} else {
		o, err = a.table.Resolve(a.sources)
	}
	if err != nil {
		return nil, err
	}
	return []item{{Options: o}}, a.setCommand(o, a.command, o.Shell)
}

func (a *app) planTasks(names []string) ([]item, error) {
	jobs, err := a.file.Invocations(a.table, names, a.sources)
	if err != nil {
		return nil, err
	}
	items := make([]item, len(jobs))
	for i, j := range jobs {
		items[i] = item{Options: j.Options, task: j.Task}
		if err := a.setCommand(j.Options, j.Task.Argv, j.Task.Shell); err != nil {
			return nil, err
		}
	}
	return items, nil
}

// readSources reads the environment and, only if the user has asked for it, the task file.
func (a *app) readSources(asked *settings.Options) (err error) {
	if a.sources.Environment, a.warnings, err = a.table.Environment(a.Environ); err != nil {
		return err
	}
	a.warnings = slices.Concat(a.warnings, a.sources.Environment.PathWarnings(), a.sources.Flags.PathWarnings())
	path, err := a.filePath(asked)
	if path == "" || err != nil {
		return err
	}
	a.file, err = tasks.Load(path, a.table)
	return err
}

// filePath returns "" if the command line needs no task file.
func (a *app) filePath(asked *settings.Options) (string, error) {
	var fromEnvironment settings.Options
	a.sources.Environment.Apply(&fromEnvironment)
	switch {
	case asked.ConfigFile != "":
		return asked.ConfigFile, nil
	case fromEnvironment.ConfigFile != "":
		return fromEnvironment.ConfigFile, nil
	case len(asked.Tasks) > 0, asked.ListTasks:
		return tasks.Find()
	}
	return "", nil
}
