package cli

import (
	"errors"
	"fmt"
	"slices"

	"retry/internal/history/joblock"
	"retry/internal/hook"
	"retry/internal/process"
	"retry/internal/settings"
	"retry/runner"
)

// setCommand stores the command in the options, and makes the checks that apply only if there is a command.
func (a *app) setCommand(o *settings.Options, argv []string, shellText string) error {
	a.settleHooks(o)
	o.Argv = argv
	if shellText != "" {
		o.Argv = process.Shell(shellText)
		o.OwnShell = true
	}
	switch {
	case len(o.Argv) == 0:
		return nil
	case o.Name == "" && o.Resume:
		return errors.New("--resume needs --name, so that retry knows which job to continue; add for example --name backup")
	case o.Name == "" && o.Overlap != joblock.Allow:
		return errors.New("--on-overlap needs --name, because it looks for running jobs with the same name; add for example --name backup")
	case a.sources.Flags.Has("breaker-classes") && o.Loop.Breaker.Limit == 0:
		return errors.New("--breaker-classes has no effect without --breaker; add for example --breaker 3")
	case o.Live && o.Loop.Mode == runner.Service && !o.LivePatterns().IsSet():
		return errors.New("--live needs --fail-if in a service, where --expect does not end a run; add for example --fail-if '^FATAL'")
	case o.Live && !o.LivePatterns().IsSet():
		return errors.New("--live needs a pattern that can end the attempt; add --fail-if or --expect")
	case o.Hooks.Has(hook.Probe) && o.StallTimeout == 0 && o.Hooks[hook.Probe].Source == hook.TaskKey:
		// The flag would also apply to the tasks that this one needs.
		return fmt.Errorf("the probe of the task %q needs a limit for how long it may fail; set stall_timeout in that task", o.Name)
	case o.Hooks.Has(hook.Probe) && o.StallTimeout == 0:
		return errors.New("--probe needs --stall-timeout, which says how long the probes may fail; add for example --stall-timeout 30s")
	case o.Name == "":
		o.Name = process.ProgramName(o.Argv)
	}
	return nil
}

// checkMaxRestarts refuses the flag if no job is a service.
// If the setting comes from a variable or a shared file key, jobs that are not services ignore it.
func (a *app) checkMaxRestarts(items []item) error {
	isService := func(s item) bool { return s.Loop.Mode == runner.Service }
	if a.sources.Flags.Has("max-restarts") && !slices.ContainsFunc(items, isService) {
		return errors.New("--max-restarts works only with --service; to limit the attempts of another job, use -n")
	}
	return nil
}
