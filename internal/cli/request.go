package cli

import (
	"errors"
	"fmt"
	"slices"

	"retry/internal/process"
	"retry/internal/settings"
)

// views are the flags that show or change stored state instead of running a job.
func views() []string { return []string{"tasks", "runs", "stats", "show", "report", "reset", "cancel"} }

func viewAskedFor(flags settings.Layer) string {
	if at := slices.IndexFunc(views(), flags.Has); at >= 0 {
		return views()[at]
	}
	return ""
}

// checkRequest makes sure that the command line asks for exactly one thing.
func checkRequest(line commandLine) error {
	flags := line.flags
	var asked []string
	if len(line.command) > 0 {
		asked = append(asked, fmt.Sprintf("the command %q", process.ProgramName(line.command)))
	}
	for _, name := range append(views(), "shell", "task") {
		if flags.Has(name) {
			asked = append(asked, "--"+name)
		}
	}
	switch view := viewAskedFor(flags); {
	case len(line.command) > 0 && flags.Has("shell"):
		return fmt.Errorf("-c cannot be combined with %s; put all of the shell text in one pair of quotes", asked[0])
	case len(asked) > 1:
		return fmt.Errorf("%s cannot be combined with %s: retry does one thing at a time", asked[1], asked[0])
	case len(asked) == 0 && !flags.Has("dry-run"):
		return errors.New("no command was given; write it after the flags, as in retry -n 3 -- git fetch, or run retry -h for help")
	case view != "" && flags.Has("dry-run"):
		return fmt.Errorf("--dry-run cannot be combined with --%s, because that flag does not run a command", view)
	case flags.Has("json") && !flags.Has("dry-run") && view != "runs" && view != "stats":
		return errors.New("--json works only with --dry-run, --runs and --stats; for a JSON log, use --log-format json")
	case flags.Has("limit") && view != "runs":
		return errors.New("--limit works only with --runs; to limit the number of attempts, use -n")
	case flags.Has("since") && view != "runs" && view != "stats" && view != "report":
		return errors.New("--since works only with --runs, --stats and --report")
	case flags.Has("name") && flags.Has("task"):
		return errors.New("--name cannot be combined with --task, because the job always gets the name of the task")
	}
	return nil
}
