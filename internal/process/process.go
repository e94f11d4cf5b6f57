// Package process starts commands, forwards signals to them, and stops them with all that they started.
//
// Files named *_other.go are the fallbacks for systems other than Linux. The build tag "portable" selects them
// on Linux too, so that the tests can run them.
package process

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"retry/internal/display"
)

// Spec describes a command to start.
type Spec struct {
	Argv  []string
	Env   []string
	Dir   string // empty for the current directory
	Stdio [3]*os.File
	Mark  Mark

	// OwnShell says that Argv comes from Shell. The shell is then looked up in retry's PATH, not in that of Env.
	OwnShell bool

	EndSignal syscall.Signal // what End sends before KILL; zero for TERM

	isHook bool // set by StartHook
}

// Mark is two entries of Spec.Env. An orphan inherits them, which shows the command that started it.
type Mark struct{ Job, Attempt string }

// Exit is how a command ended.
type Exit struct {
	Code   int            // 128+N if signal N killed it
	Signal syscall.Signal // zero if it exited

	// EndRest is set if the command died of a signal that retry had forwarded with the action Pass.
	// It stops what the command has left running, as End does, and may be called at any later time.
	EndRest func(grace time.Duration) EndResult
}

// EndResult is what End did.
type EndResult struct {
	Killed    bool  // a process outlasted the grace period and was sent KILL; never set on Windows, which has no grace period
	Survivors []int // processes that could not be stopped
	Doubtful  []int // orphans that were left running because the command may not have started them
}

// leftoverDelay is how long End lets the processes that a command left behind exit by themselves.
// The tee of "exec > >(tee log)", for example, is still writing when the shell exits.
const leftoverDelay = 500 * time.Millisecond

// PIDVariable tells a hook from StartHook the id of the command's process.
const PIDVariable = "RETRY_PID"

// The variables that show which job, and which kind of hook, a process comes from.
const (
	JobVariable  = "RETRY_JOB_ID"
	HookVariable = "RETRY_HOOK"
)

// ErrInterrupted is returned by Start once a signal has ended the job.
var ErrInterrupted = errors.New("interrupted")

// Start runs a command as env(1) would. The caller must call Finish before the next Start.
func (s *Supervisor) Start(spec Spec) (*Process, error) {
	s.busy.Lock()
	p, err := s.startProgramOrFunction(spec)
	if err != nil {
		s.busy.Unlock()
	}
	return p, err
}

// StartHook runs a second command while p is still running, with PIDVariable added to its environment.
// A signal that ends the job reaches both, but End stops only the one that it is called on.
// The caller must call the hook's Finish before it calls End or Finish on p.
func (p *Process) StartHook(spec Spec) (*Process, error) {
	spec.Env = slices.DeleteFunc(slices.Clone(spec.Env), func(entry string) bool {
		return strings.HasPrefix(entry, PIDVariable+"=")
	})
	spec.Env = append(spec.Env, p.hookMark())
	spec.Mark.Attempt = p.hookMark()
	spec.isHook = true
	return p.supervisor.startProgramOrFunction(spec)
}

// hookMark is the environment entry that tells the processes of p's hook from p's own.
func (p *Process) hookMark() string { return PIDVariable + "=" + strconv.Itoa(p.pid) }

// PID returns the id of the command's process.
func (p *Process) PID() int { return p.pid }

// Exited is closed when the command itself has exited.
func (p *Process) Exited() <-chan struct{} { return p.exited }

// CheckDir returns why no command can run in a Spec's directory, or nil.
func CheckDir(dir string) error {
	if dir == "" {
		return nil
	}
	// With the dot, Stat also fails for a plain file and for a directory that may not be entered.
	if _, err := os.Stat(dir + "/."); err != nil {
		return fmt.Errorf("cannot run in the directory %q: %w", dir, display.Cause(err))
	}
	return nil
}

func (s *Supervisor) startProgramOrFunction(spec Spec) (*Process, error) {
	if err := CheckDir(spec.Dir); err != nil {
		return nil, err
	}
	if spec.OwnShell {
		spec.Argv = withPipefail(spec.Argv)
	}
	p, err := s.start(spec)
	if bad, ok := errors.AsType[*CommandError](err); ok && bad.NotFound {
		// A program of the same name comes first, so that a function can wrap it in retry.
		if function, found := asFunction(spec); found {
			p, err = s.start(function)
		}
	}
	return p, err
}

// getenv returns the value of a variable in the command's environment.
func (spec Spec) getenv(name string) (value string, set bool) { return valueIn(spec.Env, name) }

func valueIn(env []string, name string) (value string, set bool) {
	for _, entry := range env {
		value, set = strings.CutPrefix(entry, name+"=")
		if set {
			return value, true
		}
	}
	return "", false
}
