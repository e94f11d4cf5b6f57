package settings

import (
	"slices"
	"time"

	"github.com/rs/zerolog"

	"retry/backoff"
	"retry/internal/capture"
	"retry/internal/eventlog"
	"retry/internal/hook"
	"retry/internal/replay"
	"retry/internal/value"
	"retry/runner"
)

// Table is every setting, in the order of the help.
type Table []Setting

// NewTable returns the table.
func NewTable() Table {
	return slices.Concat(
		group("Attempts and waits", waitSettings()),
		group("Time limits", limitSettings()),
		group("Signals and background processes", processSettings()),
		group("What counts as success, and what is retried", judgingSettings()),
		group("Input and output", streamSettings()),
		group("Hooks, services and other loops", loopSettings()),
		group("The log", logSettings()),
		group("Tasks", taskSettings()),
		group("History", historySettings()),
		group("General", generalSettings()),
	)
}

func group(title string, settings Table) Table {
	for i := range settings {
		settings[i].Group = title
	}
	return settings
}

// Find returns the setting with a long name, or nil.
func (t Table) Find(name string) *Setting {
	for i := range t {
		if t[i].Name == name || t[i].Alias == name && name != "" {
			return &t[i]
		}
	}
	return nil
}

func waitSettings() Table {
	curves := []string{"exponential", "constant", "linear", "fibonacci"}
	return Table{
		{Name: "attempts", Short: "n", Arg: "N", Default: "3", Suggest: []string{unlimited}, FileKeys: []string{"max-attempts"},
			Help:  `How many times to run the command at most, including the first time. Write "unlimited" for no limit.`,
			Brief: `run at most N times, or "unlimited"`,
			parse: one(parseAttempts, func(o *Options, n int) { o.Loop.MaxAttempts = n })},
		{Name: "retries", Arg: "N", Suggest: []string{unlimited}, FileKeys: []string{"max-retries", "retry-attempts"},
			Help:  "How many times to run the command again after the first attempt. --retries 3 is the same as --attempts 4.",
			parse: one(parseRetries, func(o *Options, n int) { o.Loop.MaxAttempts = n })},
		{Name: "delay", Short: "d", Arg: "DURATION", Default: "1s", FileKeys: []string{"retry-delay"},
			Help:  "How long to wait before the second attempt. Later waits grow as --backoff says.",
			Brief: "wait this long before attempt 2",
			parse: one(value.Duration, func(o *Options, d time.Duration) { o.Loop.Schedule.Delay = d })},
		{Name: "backoff", Short: "b", Arg: "KIND", Default: "exponential", Suggest: curves, FileKeys: []string{"retry-backoff"},
			Help: "How the waits grow. " +
				"With a delay of 1s, constant waits 1, 1, 1, 1 seconds; linear 1, 2, 3, 4; exponential 1, 2, 4, 8; and fibonacci 1, 1, 2, 3.",
			Brief: "how waits grow, e.g. constant",
			parse: one(choice[backoff.Curve](curves), func(o *Options, c backoff.Curve) { o.Loop.Schedule.Curve = c })},
		{Name: "factor", Arg: "NUMBER", Default: "2",
			Help:  "With exponential backoff, multiply each wait by this number to get the next one. It must be at least 1, such as 1.5.",
			parse: one(parseFactor, func(o *Options, f float64) { o.Loop.Schedule.Factor = f })},
		{Name: "delays", Arg: "LIST", Commas: true,
			Help: "List the waits yourself, such as 1s,5s,1m. The list replaces --delay and --backoff, and its last wait repeats. " +
				"If you do not set the number of attempts, each wait is used once.",
			parse: one(commaList(value.Duration), func(o *Options, d []time.Duration) { o.Loop.Schedule.Delays = d })},
		{Name: "max-delay", Alias: "cap", Arg: "DURATION", Default: "5m", FileKeys: []string{"max-retry-delay"},
			Help:  "Never wait longer than this between two attempts, even with jitter. If you do not set this and --delay is longer than the default, --delay is the limit.",
			parse: one(value.Duration, func(o *Options, d time.Duration) { o.Loop.Schedule.Cap = d })},
		{Name: "jitter", Short: "j", Arg: "JITTER", Default: "none", Suggest: value.JitterNames(),
			Help: "Make each wait random, so that many clients do not retry at the same moment. 20% adds or subtracts up to 20%. " +
				"500ms adds up to 500ms. \"full\" is a random time between zero and the wait, and \"equal\" between half of the wait and all of it. " +
				"\"decorrelated\" is a random time between --delay and three times the previous wait.",
			Brief: "vary waits randomly, e.g. by 20%",
			parse: one(value.Jitter, func(o *Options, j backoff.Jitter) { o.Loop.Schedule.Jitter = j })},
		{Name: "seed", Arg: "N",
			Help:  "Seed the random numbers of --jitter. The same seed gives the same waits.",
			parse: one(parseSeed, func(o *Options, seed uint64) { o.Loop.Random = seeded(seed) })},
		{Name: "policy", Short: "p", Arg: "NAME", Suggest: builtInPolicyNames(),
			Help: "Use a named set of settings. " +
				"\"none\" makes 1 attempt. \"standard\" makes 3 attempts, and first waits 1s. \"aggressive\" makes 5 attempts, and first waits 200ms. " +
				"\"patient\" makes 3 attempts, and first waits 5s. " +
				"A task file can define more. Other flags override the settings of the policy.",
			parse: one(value.Text, func(*Options, string) {})}, // Resolve reads the assignment itself
	}
}

func limitSettings() Table {
	return Table{
		{Name: "timeout", Short: "t", Arg: "DURATION",
			Help: "Stop an attempt that runs longer than this, with every process that it started. " +
				"The attempt fails with exit code 124, and is retried. Each hook except --on-timeout gets the same limit.",
			Brief: "stop an attempt that runs longer than this",
			parse: one(value.Duration, func(o *Options, d time.Duration) { o.Timeout = d })},
		{Name: "kill-after", Arg: "DURATION", Default: "2s",
			Help: "How long retry waits for the processes to exit when it stops an attempt. They first get --signal, and KILL after this time. " +
				"0 sends KILL at once.",
			parse: one(value.Duration, func(o *Options, d time.Duration) { o.KillAfter = d })},
		{Name: "max-time", Arg: "DURATION",
			Help: "Limit the time of the whole job, including all attempts and waits. " +
				"A running attempt is stopped at the limit, and retry gives up earlier if the next wait would not end in time. " +
				"If you do not set the number of attempts, there is no limit on them.",
			Brief: "limit the total time of all attempts and waits",
			parse: one(value.Duration, func(o *Options, d time.Duration) { o.Loop.MaxTime = d })},
		{Name: "stall-timeout", Arg: "DURATION",
			Help:  "Stop an attempt that prints nothing for this long. It is retried, as after a timeout.",
			parse: one(value.Duration, func(o *Options, d time.Duration) { o.StallTimeout = d })},
		{Name: "probe", Arg: "TEXT", Scope: FlagOrTask,
			Help: "Run this shell text again and again as a health check. " +
				"--stall-timeout then stops the attempt when no probe has succeeded for that long, and ignores the output.",
			parse: hookText(hook.Probe)},
	}
}

func streamSettings() Table {
	modes := []string{"auto", "replay", "inherit", "none"}
	return Table{
		{Name: "stdin", Arg: "MODE", Default: "auto", Suggest: modes,
			Help: "How attempts get their input. \"auto\" gives every attempt the same input from a pipe or a file. " +
				"\"replay\" also records and replays any other input, such as a terminal. " +
				"\"inherit\" gives the command stdin itself, and replays nothing. \"none\" gives it empty input.",
			parse: one(choice[replay.Mode](modes), func(o *Options, m replay.Mode) { o.Stdin = m })},
		{Name: "hold-stdout",
			Help: "Print only the stdout of the successful attempt. Use this in $(...) and in pipelines. " +
				"The stdout of a failed attempt goes to stderr.",
			Brief: "print only the successful attempt's stdout",
			parse: one(value.Bool, func(o *Options, on bool) { o.HoldStdout = on })},
		{Name: "hold-stderr",
			Help:  "Print only the stderr of the last attempt.",
			parse: one(value.Bool, func(o *Options, on bool) { o.HoldStderr = on })},
		{Name: "pty", Arg: "MODE", Default: "auto", Suggest: ptyModeNames(),
			Help: "Whether the command writes to a pseudo-terminal when retry reads its output: auto, always or never. " +
				"A pseudo-terminal keeps colours and progress bars. " +
				"\"auto\" uses a pseudo-terminal if the output goes to a terminal and you use --classify, --insist, --record or --resume, unless another flag checks the output or the command is a program such as sudo, su, doas or env -i.",
			parse: one(parsePtyMode, func(o *Options, m capture.PtyMode) { o.Pty = m })},
		{Name: "max-spool", Arg: "SIZE", Default: "4GiB",
			Help:  "The most data that retry stores to replay stdin, and for each of --hold-stdout and --hold-stderr. It is stored under TMPDIR.",
			parse: one(value.Size, func(o *Options, n int64) { o.MaxSpool = n })},
	}
}

func loopSettings() Table {
	return Table{
		{Name: "on-timeout", Arg: "TEXT",
			Help: "Run this shell text just before a time limit stops an attempt. " +
				"The command is still running, so the hook can show why it hangs: 'ps -fp $RETRY_PID'. " +
				"The limits are --timeout, --stall-timeout and --max-time. The hook may run for 30 seconds. If it fails, retry only warns.",
			parse: hookText(hook.OnTimeout)},
		{Name: "on-retry", Arg: "TEXT",
			Help:  "Run this shell text before each wait, for example to clean up after a failed attempt. If it fails, retry warns and continues.",
			parse: hookText(hook.OnRetry)},
		{Name: "fallback", Arg: "TEXT",
			Help: "After retry has given up, run this shell text as a replacement for the command. " +
				"It gets the same stdin, and retry exits with its exit status.",
			parse: hookText(hook.Fallback)},
		{Name: "on-give-up", Arg: "TEXT",
			Help: "Run this shell text at the end if the job has failed, for example to send an alert. " +
				"It does not run if --fallback succeeds, and it does not change the exit status.",
			parse: hookText(hook.OnGiveUp)},
		{Name: "consecutive", Arg: "N",
			Help: "Succeed only after N successful attempts in a row. " +
				"If you do not set the number of attempts or --max-time, the limit is N+2 attempts.",
			parse: one(parsePositive, func(o *Options, n int) { o.Loop.Consecutive = n })},
		{Name: "until-failure",
			Help: "Repeat the command until it fails, for example to catch a flaky test. The exit status is that of the failure, or 0 if none happened. " +
				"By default there is no wait and no limit on the attempts.",
			parse: one(value.Bool, storeMode(runner.UntilFailure))},
		{Name: "reset-after", Arg: "DURATION",
			Help:  "After an attempt that ran at least this long, start again from the first, shortest wait.",
			parse: one(value.Duration, func(o *Options, d time.Duration) { o.Loop.ResetAfter = d })},
		{Name: "service",
			Help: "Keep the command running: restart it whenever it exits, even with exit code 0. " +
				"The exit codes 78, 126 and 127, and rules such as --stop-on, still end the job. --max-delay and --reset-after default to 60s.",
			parse: one(value.Bool, storeMode(runner.Service))},
		{Name: "max-restarts", Arg: "N", Suggest: []string{unlimited},
			Help: "With --service, give up after N restarts in a row. If the command runs for 60s (--reset-after), the counting starts again. " +
				"With --max-restarts 0, it is never restarted. Default: unlimited.",
			parse: one(parseRetries, func(o *Options, runs int) { o.MaxRunsInRow = runs })},
	}
}

func logSettings() Table {
	levels := []string{"info", "warn", "error"}
	formats := []string{"auto", "json", "text", "github"}
	return Table{
		{Name: "log-format", Arg: "FORMAT", Default: "auto", Suggest: formats,
			Help: "The format of retry's own log lines: text, json, or github for annotations in GitHub Actions. " +
				"\"auto\" is text on a terminal, and json otherwise.",
			parse: one(choice[eventlog.Format](formats), func(o *Options, f eventlog.Format) { o.Log.Format = f })},
		{Name: "log-level", Arg: "LEVEL", Default: "info", Suggest: levels,
			Help:  "Which lines to log. \"info\" shows everything, \"warn\" hides successes, and \"error\" shows only final failures and retry's own errors.",
			parse: one(choice[int](levels), func(o *Options, at int) { o.Log.Level = zerolog.InfoLevel + zerolog.Level(at) })},
		{Name: "log-file", Arg: "FILE",
			Help:  "Append the log to this file instead of writing it to stderr.",
			parse: one(value.Path, func(o *Options, path string) { o.Log.File = path })},
		{Name: "quiet", Short: "q",
			Help:  "Do not log the attempts on stderr. The command's output and retry's own errors and warnings are still shown.",
			Brief: "do not log the attempts on stderr",
			parse: one(value.Bool, func(o *Options, on bool) { o.Log.Quiet = on })},
		{Name: "name", Arg: "NAME",
			Help: "The name of the job in the log and in the history. With --runs, --stats and --report, show only the jobs with this name. " +
				"Default: the name of the program.",
			parse: one(value.Text, func(o *Options, name string) { o.Name = name })},
		{Name: "log-args",
			Help: "Include the command's arguments in the log and in the history. " +
				"They are left out by default, because they can contain secrets.",
			parse: one(value.Bool, func(o *Options, on bool) { o.Log.Args = on })},
	}
}

func generalSettings() Table {
	shells := []string{"bash", "zsh", "fish"}
	return Table{
		{Name: "shell", Short: "c", Arg: "TEXT", Scope: FlagOnly,
			Help:  "Run this shell text as the command. Use it for pipelines and for several commands, such as 'make && make test'.",
			parse: one(value.Text, func(o *Options, text string) { o.Shell = text })},
		{Name: "dry-run", Scope: FlagOnly,
			Help:  "Show the attempts, the waits and where each setting came from, without running anything.",
			Brief: "show the planned waits, and run nothing",
			parse: one(value.Bool, func(o *Options, on bool) { o.DryRun = on })},
		{Name: "json", Scope: NotInFile,
			Help:  "Print the output of --dry-run, --runs or --stats as JSON.",
			parse: one(value.Bool, func(o *Options, on bool) { o.JSON = on })},
		{Name: "completion", Arg: "SHELL", Scope: FlagOnly, Suggest: shells,
			Help:  "Print a completion script for bash, zsh or fish.",
			parse: one(choice[int](shells), func(o *Options, at int) { o.Completion = shells[at] })},
		{Name: "version", Short: "V", Scope: FlagOnly,
			Help:  "Print the version.",
			parse: one(value.Bool, func(o *Options, on bool) { o.Version = on })},
		{Name: "help", Short: "h", Scope: FlagOnly,
			Help:  "Print this help. -h prints only the most common flags.",
			parse: one(value.Bool, func(o *Options, on bool) { o.Help = on })},
	}
}
