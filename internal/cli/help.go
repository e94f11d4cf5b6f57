package cli

import (
	"fmt"
	"strings"

	"retry/internal/settings"
)

const (
	helpWidth  = 80
	helpIndent = 28

	summary = "run a command until it succeeds"
)

// A helpEntry is a term with its explanation. The help, the man page and docs/flags.md all show the same entries.
type helpEntry struct{ term, text string }

func usages() []string {
	return []string{
		"retry [flags] [--] [NAME=value...] command [args...]",
		"retry [flags] -c 'shell text'",
		"retry [flags] --task NAME",
	}
}

func overview() []string {
	return []string{
		"retry runs the command, and runs it again if it fails. Each run is an attempt, and all the attempts together are a job. " +
			"By default, a job has up to 3 attempts, with waits of 1 and 2 seconds. " +
			"Every attempt gets the same stdin, and is logged in one line on stderr.",
		"Put retry's flags before the command. " +
			"The first word that is not a flag starts the command, and the words after it go to the command unchanged. " +
			"NAME=value sets an environment variable for the command.",
		"No signal is delivered to the command twice. INT (Ctrl-C), TERM, HUP and QUIT also end the job. " +
			"A hook is shell text that retry runs at a certain point of the job, such as --on-retry.",
		"A setting can come from several sources. " +
			"From the strongest to the weakest, they are: a flag, an environment variable, a task, a policy, [defaults] in the task file, and the built-in default. " +
			"To turn off a boolean flag, add =false, as in --quiet=false.",
	}
}

func examples() []helpEntry {
	return []helpEntry{
		{"retry -n 5 -- git fetch", "Try up to 5 times, and wait 1, 2, 4 and 8 seconds between the attempts."},
		{`retry -t 30s --classify -- curl -fsS "$url"`, "Stop an attempt after 30 seconds, and do not retry errors such as HTTP 404."},
		{"retry --max-time 2m -t 5s -d 1s -b constant -- pg_isready", "Wait up to 2 minutes for a database, with 1 second between the attempts."},
		{"token=$(retry --hold-stdout -- ./get-token)", "Capture only the output of the attempt that succeeded."},
		{"retry --on-retry 'rm -rf build' -c 'make && make test'", "Retry two commands together, and clean up before each retry."},
	}
}

func valueForms() []helpEntry {
	return []helpEntry{
		{"N", "A whole number."},
		{"DURATION", "A length of time, such as 500ms, 30s, 30sec, 1.5m, 1h30m or 1d. A number without a unit means seconds. " +
			"For a time limit, 0 means no limit."},
		{"SIZE", "A number of bytes, such as 500000, 64KB or 10MiB. KB, MB and GB are powers of 1000. " +
			"KiB, MiB, GiB and k, m, g are powers of 1024."},
		{"CODES", "A list of exit codes, ranges of codes and signal names, such as 1,5-9,SIGSEGV."},
		{"LIST", "Values with commas between them."},
		{"SIGNAL", "The name or number of a signal, such as TERM, SIGTERM or 15."},
		{"REGEX", "A regular expression in RE2 syntax. retry searches for it in stdout and stderr. " +
			"^ and $ match at the start and end of each line. Start it with (?i) to ignore case."},
		{"TEXT", "Shell text: one or more shell commands, quoted as one argument. " +
			"It fails at the first command that fails, even inside a pipeline. It runs in bash -eo pipefail. " +
			"Without bash it runs in sh -e, with pipefail if that shell has the option."},
	}
}

func exitStatuses() []helpEntry {
	return []helpEntry{
		{"0", "The job succeeded."},
		{"the command's exit code", "The last attempt failed, and retry gave up. If signal N killed the command, the status is 128+N. " +
			"If --fallback ran, its status is used instead."},
		{"1", "The last attempt's exit code meant success, but the job failed for another reason, such as --check, --expect, --consecutive or --max-restarts. " +
			"Also: --cancel found no running job."},
		{"75", "Nothing ran, because of --on-overlap skip."},
		{"124", "retry stopped the last attempt because of --timeout, --stall-timeout, --max-time or --max-output. " +
			"Also: --max-time ran out while the job was waiting in the queue."},
		{"125", "The flags or settings are wrong, or retry itself failed."},
		{"126", "The command was found, but cannot be executed."},
		{"127", "The command was not found."},
		{"128+N", "Signal N canceled the job; for example, Ctrl-C gives 130. " +
			"If the command handles the signal and exits, retry normally exits with the command's exit code."},
	}
}

func variables() []helpEntry {
	return []helpEntry{
		{settings.VariablePrefix + "<FLAG>", "Set this to give a flag a value, as in RETRY_CLI_MAX_DELAY=1m. A flag on the command line overrides it. " +
			"--live, --probe and flags that choose an action, such as -c and --runs, have no variable. " +
			"The variables below are different: retry sets them for the command and for hooks."},
		{"RETRY_ATTEMPT", "The number of the attempt. The first is 1."},
		{"RETRY_ATTEMPT_LIMIT", "The maximum number of attempts. It is empty if there is no limit."},
		{"RETRY_JOB_ID", "The id of the job, which is job_id in the JSON log."},
		{"RETRY_LAST_EXIT_CODE", "After a failed attempt: its exit code."},
		{"RETRY_LAST_CLASS", "After a failed attempt: the class of the failure, such as transient (retried) or deterministic (not retried)."},
		{"RETRY_LAST_REASON", "After a failed attempt: why it failed, such as exit_code or timeout."},
		{"RETRY_LAST_OUTPUT", "After a failed attempt: the path of a file with the last 64 KiB of its output. " +
			"It is set only if a flag makes retry read the output, such as --classify, --record or --retry-if."},
		{"RETRY_HOOK", "In a hook: the name of the hook, such as on-retry."},
		{"RETRY_JOB_NAME", "In a hook: the name of the job."},
		{"RETRY_STOP_REASON", "In --fallback and --on-give-up: stop_reason of the log."},
		{"RETRY_LAST_ERROR", "In the same hooks: final_error of the log."},
		{"RETRY_EXIT_STATUS", "In the same hooks: the status with which the job would end now."},
		{"RETRY_PID", "In --on-timeout and --probe: the process id of the command, which is still running."},
		{"RETRY_RUNNING_HOOKS", "In a hook: tells a nested retry which hooks it comes from. RETRY_HOOK_ORIGINS has the details."},
		{"RETRY_SIGNAL_ACTIONS", "With --on-signal: tells an outer retry which actions were chosen."},
	}
}

// spellings returns a setting's flags, such as "-n" and "--attempts".
func spellings(s *settings.Setting) (flags []string) {
	if s.Short != "" {
		flags = append(flags, "-"+s.Short)
	}
	flags = append(flags, "--"+s.Name)
	if s.Alias != "" {
		flags = append(flags, "--"+s.Alias)
	}
	return flags
}

func flagEntry(s *settings.Setting) helpEntry {
	text := s.Help
	if s.Repeats {
		text += " Can be given more than once."
	}
	if s.Default != "" {
		text += " Default: " + s.Default + "."
	}
	return helpEntry{strings.TrimSpace(strings.Join(spellings(s), ", ") + " " + s.Arg), text}
}

// briefHelp returns the text of -h, which must fit on a screen of 80 columns and 24 lines.
func briefHelp(table settings.Table) string {
	var out strings.Builder
	fmt.Fprintf(&out, "retry: %s\n\nExample: %s\nUsage:   %s\n\n", summary, examples()[0].term, strings.Join(usages()[:2], "\n         "))
	for i := range table {
		if s := &table[i]; s.Brief != "" {
			entry := helpEntry{flagEntry(s).term, s.Brief}
			if s.Default != "" {
				entry.text += " (default: " + s.Default + ")"
			}
			writeEntry(&out, entry)
		}
	}
	out.WriteString("\nA DURATION is written like 500ms, 30s, 5m or 1h30m. A plain number is seconds.\n")
	out.WriteString("To see all flags, examples and exit statuses, run: retry --help\n")
	return out.String()
}

func fullHelp(table settings.Table) string {
	var out strings.Builder
	fmt.Fprintf(&out, "retry: %s\n\nExamples:\n", summary)
	for _, example := range examples() {
		fmt.Fprintf(&out, "  # %s\n  %s\n", example.text, example.term)
	}
	fmt.Fprintf(&out, "\nUsage:\n  %s\n", strings.Join(usages(), "\n  "))
	for _, paragraph := range overview() {
		out.WriteString("\n")
		writeWrapped(&out, "", paragraph, 2)
	}
	for _, section := range sections(table) {
		fmt.Fprintf(&out, "\n%s:\n", section.title)
		for _, entry := range section.entries {
			writeEntry(&out, entry)
		}
	}
	return out.String()
}

type section struct {
	title   string
	entries []helpEntry
}

// sections returns the kinds of value, the groups of flags, the exit statuses and the variables.
func sections(table settings.Table) []section {
	all := []section{{"Values", valueForms()}}
	for i := range table {
		if i == 0 || table[i].Group != table[i-1].Group {
			all = append(all, section{title: table[i].Group})
		}
		last := &all[len(all)-1]
		last.entries = append(last.entries, flagEntry(&table[i]))
	}
	return append(all, section{"Exit status", exitStatuses()}, section{"Environment", variables()})
}

func writeEntry(out *strings.Builder, entry helpEntry) {
	indent := "  "
	if strings.HasPrefix(entry.term, "--") {
		indent += "    " // to align it with the flags that have a short form
	}
	writeWrapped(out, indent+entry.term+" ", entry.text, helpIndent)
}

// writeWrapped writes line, and then wraps text from the given column on. If line is too long, text starts below it.
func writeWrapped(out *strings.Builder, line, text string, column int) {
	for i, word := range strings.Fields(text) {
		if i == 0 && len(line) >= column || len(line)+1+len(word) > helpWidth {
			out.WriteString(strings.TrimRight(line, " ") + "\n")
			line = ""
		}
		line = fmt.Sprintf("%-*s %s", column-1, line, word)
	}
	out.WriteString(line + "\n")
}
