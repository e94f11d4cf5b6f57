//go:build compat && unix

package compat

import (
	"fmt"
	"slices"
	"strings"
)

// A difference is a situation in which the candidate must not behave as some releases do.
//
// A release that is right is the reference. A wrong one is not compared from that step on, because
// its store may differ too. If all are wrong, the entry has a workaround, and the comparison stays exact.
type difference struct {
	name    string
	reason  string
	wrong   []version
	applies func(facts) bool

	// workaround, if set, returns shell text that runs before the step and makes the release do the right thing.
	workaround func(facts) string
	// correct, if set, changes one field in the release's log lines and rows to the right value.
	correct func(line record)
}

// differences is the whole list of what may differ. Each entry that users can notice is in docs/upgrading.md.
var differences = []difference{
	{
		name:    "new features",
		reason:  "The first release refuses flags, keys and stores that came after it.",
		wrong:   []version{first},
		applies: func(f facts) bool { return f.needsSecondRelease },
	},
	{
		name:    "refused calls",
		reason:  "A call that one release runs is not refused: --keep 1h30M, a path with =, a task after a service.",
		wrong:   []version{second},
		applies: func(f facts) bool { return f.refusedBySecondRelease },
	},
	{
		name:    "classify with retry-on",
		reason:  "--retry-on lists the only codes that are safe to repeat, so the catalogue must not add to it.",
		wrong:   []version{second},
		applies: func(f facts) bool { return f.temporaryErrorOutsideRetryOn },
	},
	{
		name:    "classify with retry-if",
		reason:  "--retry-if adds to the temporary errors that the catalogue knows, so a 503 is still retried.",
		wrong:   []version{first},
		applies: func(f facts) bool { return f.temporaryErrorOutsideRetryIf },
	},
	{
		name:    "shared hooks in a nested call",
		reason:  "A task that a hook starts keeps its check. Otherwise bad output would be a success.",
		wrong:   []version{second},
		applies: func(f facts) bool { return f.nestedCallHasSharedHooks },
	},
	{
		name:       "recursive hook",
		reason:     "A hook that is already running further up is skipped. Otherwise it would call itself without end.",
		wrong:      []version{first, second},
		applies:    func(f facts) bool { return f.recursiveHook != "" },
		workaround: func(f facts) string { return hideHook(f.recursiveHook) },
	},
	{
		name:    "loop with a needed task",
		reason:  "A loop mode repeats only the named task. Otherwise --until-failure would never get past the build.",
		wrong:   []version{first},
		applies: func(f facts) bool { return f.loopWithNeededTask },
	},
	{
		name:       "attempts of a needed task",
		reason:     "In -n 10 --consecutive 2, the attempts say how long to keep trying, so a needed task gets them too.",
		wrong:      []version{second},
		applies:    func(f facts) bool { return f.attemptsWithConsecutive != "" },
		workaround: func(f facts) string { return addToLastTask("attempts", f.attemptsWithConsecutive) },
	},
	{
		name:       "call without keep",
		reason:     "It deletes a row only if both the stored limit and the default of 30 days would. Each release used just one.",
		wrong:      []version{first, second},
		applies:    func(f facts) bool { return f.impliedKeep != "" },
		workaround: func(f facts) string { return "export RETRY_CLI_KEEP=" + f.impliedKeep },
	},
	{
		name:    "rows of another name",
		reason:  "The same holds for the rows of other names, so a limit below 30 days applies only in a call that sets it.",
		wrong:   []version{first, second},
		applies: func(f facts) bool { return f.otherNameWithShortKeep != "" },
		workaround: func(f facts) string {
			return runSQL(fmt.Sprintf("UPDATE retention SET keep_ms = 30 * 86400000 WHERE name = '%s'", f.otherNameWithShortKeep))
		},
	},
	{
		name:    "resumed chain",
		reason:  "A chain continues where it stopped, and --reset also frees the needed tasks that gave up.",
		wrong:   []version{first},
		applies: func(f facts) bool { return f.skipsFinished || f.resetsNeededTask },
	},
	{
		name:    "outdated success",
		reason:  "A finished task runs again after an edit, after a task that it needs, and once all tasks with resume have finished.",
		wrong:   []version{second},
		applies: func(f facts) bool { return len(f.outdatedTasks) > 0 },
		workaround: func(f facts) string {
			return runSQL(fmt.Sprintf("DELETE FROM chains WHERE task IN ('%s')", strings.Join(f.outdatedTasks, "', '")))
		},
	},
	{
		name:    "success from before the upgrade",
		reason:  "A success that the second release has stored counts once more, even if only tasks without resume are left.",
		wrong:   []version{third},
		applies: func(f facts) bool { return f.usesOldSuccesses },
	},
	{
		name:    "level of a skipped job",
		reason:  "A job that is skipped because it gave up before is a failure, so --log-level error must show it.",
		wrong:   []version{first},
		applies: func(f facts) bool { return f.mayHaveGivenUp },
		correct: func(line record) {
			if line["level"] == `"warn"` && line["reason"] == `"failed_before"` {
				line["level"] = `"error"`
			}
		},
	},
	{
		name:    "arguments of bash",
		reason:  "Shell text runs with --norc, so that bash never reads ~/.bashrc. --log-args shows the real arguments.",
		wrong:   []version{first},
		applies: func(f facts) bool { return f.logsShellText },
		correct: func(line record) {
			for name, value := range line {
				line[name] = strings.NewReplacer(`["bash","-eo"`, `["bash","--norc","-eo"`, `"bash -eo`, `"bash --norc -eo`).Replace(value)
			}
		},
	},
}

// affecting returns the entries of list that apply to a step under a release.
func affecting(list []difference, st step, release version) []difference {
	var found []difference
	for _, d := range list {
		if st.writer == "" && slices.Contains(d.wrong, release) && d.applies(st.facts) {
			found = append(found, d)
		}
	}
	return found
}

// referenceSteps returns the steps for which a release is a reference, with their workarounds.
func referenceSteps(s scenario, release version, list []difference) []step {
	var steps []step
	for _, st := range s.steps {
		for _, d := range affecting(list, st, release) {
			switch {
			case d.workaround != nil:
				st.text = d.workaround(st.facts) + "\n" + st.text
			case d.correct == nil:
				return steps
			}
		}
		steps = append(steps, st)
	}
	return steps
}
