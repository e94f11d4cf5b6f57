package job

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"retry/internal/hook"
	"retry/internal/process"
	"retry/runner"
)

// environment is what a job's commands start with.
type environment struct {
	base           []string
	jobID, jobName string
	outerHooks     hook.Outer
}

// A position is the state of a job when it starts the command or a hook.
type position struct {
	attempt     int
	lastFailure []string  // the variables that describe the previous attempt, if it failed
	deadline    time.Time // when --max-time runs out; zero if it does not apply
}

func newEnvironment(c *Config, jobID string, extra []string) environment {
	own := append([]string{varAttemptLimit + "="}, extra...)
	if c.Loop.MaxAttempts != runner.Unlimited {
		own[0] += strconv.Itoa(c.Loop.MaxAttempts)
	}
	if c.Dir != "" {
		own = append(own, "PWD="+filepath.Clean(c.Dir))
	}
	base := overlay(overlay(os.Environ(), slices.Concat(c.Env...)), own)
	// What an outer retry has set is about its job, not this one.
	base = without(base, varAttempt, varJobID, varLastExitCode, varLastClass, varLastReason, varLastOutput, process.ActionsVariable)
	if len(c.OnSignal) > 0 {
		base = append(base, c.OnSignal.Variable(c.EndLeftovers))
	}
	return environment{base: base, jobID: jobID, jobName: c.Name, outerHooks: hook.OuterIn(base)}
}

// overlay adds entries to env, and removes older entries with the same names. It modifies env.
func overlay(env, entries []string) []string {
	last := make(map[string]int, len(entries))
	for i, entry := range entries {
		last[variableName(entry)] = i
	}
	env = slices.DeleteFunc(env, func(entry string) bool {
		_, replaced := last[variableName(entry)]
		return replaced
	})
	for i, entry := range entries {
		if last[variableName(entry)] == i {
			env = append(env, entry)
		}
	}
	return env
}

// without removes the named variables from env, which it modifies. The names must be in upper case.
func without(env []string, names ...string) []string {
	return slices.DeleteFunc(env, func(entry string) bool { return slices.Contains(names, variableName(entry)) })
}

// variableName returns the name in NAME=value. On Windows, which ignores letter case, it is in upper case.
func variableName(entry string) string {
	name, _, _ := strings.Cut(entry, "=")
	if runtime.GOOS == "windows" {
		return strings.ToUpper(name)
	}
	return name
}

func (e *environment) mark(at position) process.Mark {
	return process.Mark{Job: varJobID + "=" + e.jobID, Attempt: varAttempt + "=" + strconv.Itoa(at.attempt)}
}

func (e *environment) list(at position) []string {
	mark := e.mark(at)
	return slices.Concat(e.base, []string{mark.Job, mark.Attempt}, at.lastFailure)
}

// listForHook adds what tells a hook its kind and its job.
func (e *environment) listForHook(at position, kind hook.Kind) []string {
	return overlay(e.list(at), []string{varHook + "=" + string(kind), textVariable(varJobName, e.jobName)})
}

// withoutPagers modifies env so that common tools start no pager, just as they start none on a pipe.
// On a pseudo-terminal that carries only output, less would wait for keys forever.
func withoutPagers(env []string) []string {
	env = without(env, "MANPAGER", "SYSTEMD_PAGER", "PSQL_PAGER", "AWS_PAGER", "GH_PAGER", "BAT_PAGER") // they fall back on PAGER
	return overlay(env, []string{"PAGER=cat", "GIT_PAGER=cat"})
}
