// Package cli reads retry's command line, checks it, and does what it asks.
package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"syscall"

	"retry/internal/display"
	"retry/internal/job"
	"retry/internal/judge"
	"retry/internal/settings"
	"retry/internal/stream"
	"retry/internal/tasks"
)

// Call is what retry is started with.
type Call struct {
	Args, Environ         []string
	Stdin, Stdout, Stderr *os.File
	Version               string // empty to take it from the build
}

// app is the state of one Run.
type app struct {
	Call
	stdout, stderr *stream.Sink
	table          settings.Table
	command        []string
	sources        settings.Sources
	file           *tasks.File // nil unless the user has asked for a task file
	warnings       []string
}

// Run does what the command line asks, and returns how retry should exit.
func Run(call Call) job.Result {
	a := app{Call: call, table: settings.NewTable()}
	a.stdout, a.stderr = stream.NewSinks(call.Stdout, call.Stderr)
	defer a.stdout.Flush()
	defer a.stderr.Flush()
	result, err := a.run()
	switch {
	case errors.Is(err, syscall.EPIPE): // as in "retry --runs | head"
		return job.Result{Signal: syscall.SIGPIPE}
	case errors.Is(err, errNotRunning):
		a.say(err.Error())
		return job.Result{Status: 1}
	case err != nil:
		a.say(err.Error())
		return job.Result{Status: judge.StatusOwnFailure}
	}
	return result
}

func (a *app) say(message string) {
	fmt.Fprintf(a.stderr, "retry: %s\n", display.Line(message))
}

// print calls write with a buffered stdout. An error from stdout is returned in preference to write's own.
func (a *app) print(write func(io.Writer) error) error {
	out := bufio.NewWriter(a.stdout)
	err := write(out)
	if flushErr := out.Flush(); flushErr != nil {
		return fmt.Errorf("cannot write to stdout: %w", flushErr)
	}
	return err
}

func (a *app) printText(text string) error {
	return a.print(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (a *app) run() (job.Result, error) {
	line, err := readCommandLine(a.table, a.Args)
	if err != nil {
		return job.Result{}, err
	}
	a.command, a.sources.Flags = line.command, line.flags
	var asked settings.Options
	line.flags.Apply(&asked)
	switch {
	case asked.Help && line.briefHelp:
		return job.Result{}, a.printText(briefHelp(a.table))
	case asked.Help:
		return job.Result{}, a.printText(fullHelp(a.table))
	case asked.Version:
		return job.Result{}, a.printText("retry " + a.version() + "\n")
	case asked.Completion != "":
		return job.Result{}, a.printText(completion(a.table, asked.Completion))
	}

	if err := checkRequest(line); err != nil {
		return job.Result{}, err
	}
	if err := a.readSources(&asked); err != nil {
		return job.Result{}, err
	}
	items, err := a.plan(asked.Tasks)
	if err != nil {
		return job.Result{}, err
	}
	if asked.DryRun || viewAskedFor(line.flags) != "" {
		return job.Result{}, a.inspect(items)
	}
	return a.runItems(items), nil
}

func (a *app) version() string {
	if a.Version != "" {
		return a.Version
	}
	if build, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(build.Main.Version, "v") {
		return build.Main.Version[1:]
	}
	return "0.0.0-devel"
}
