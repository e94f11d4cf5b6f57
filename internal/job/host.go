package job

import (
	"context"
	"os"
	"sync"
	"syscall"
	"time"

	"retry/internal/capture"
	"retry/internal/eventlog"
	"retry/internal/judge"
	"retry/internal/process"
	"retry/internal/stream"
	"retry/runner"
)

// exitTimeout is how long retry may take to finish once it has been signaled and no command runs.
// After that it assumes that it is blocked by a reader that has stopped reading.
const exitTimeout = 5 * time.Second

// Host is what the jobs of one retry process share. Call Prepare for every job, then NewJob for each, then Close.
type Host struct {
	stdin      *os.File
	output     capture.Output
	logs       map[eventlog.Options]*eventlog.Log
	stores     stores
	lastOutput lastOutput
	firstLog   *eventlog.Log
	current    *Config // of the job that was prepared or created last

	parentDeadline time.Time // until when a job may wait for a retry that has started this one; zero before the first wait

	ctx        context.Context
	supervisor *process.Supervisor
	evicted    chan struct{} // closed when another retry cancels this one, with --cancel or --on-overlap terminate
	evictOnce  sync.Once
}

// Result is how retry should exit after a job.
type Result struct {
	Status   int
	Signal   syscall.Signal // if not zero, die of this instead
	Canceled bool           // nothing more may run
	Unlogged bool           // the cancel came after the job's last log line
}

// NewHost returns a Host that has started nothing yet.
func NewHost(stdin *os.File, stdout, stderr *stream.Sink) *Host {
	return &Host{
		stdin: stdin, output: capture.Output{Stdout: stdout, Stderr: stderr},
		logs: map[eventlog.Options]*eventlog.Log{}, stores: stores{},
		evicted: make(chan struct{}),
	}
}

// Prepare opens what a job cannot run without.
func (h *Host) Prepare(c *Config) error {
	h.current = c
	if err := h.openLog(c.Log); err != nil {
		return err
	}
	if h.firstLog == nil {
		h.firstLog = h.logs[c.Log]
	}
	return h.prepareHistory(c)
}

func (h *Host) openLog(options eventlog.Options) (err error) {
	if h.logs[options] == nil {
		h.logs[options], err = eventlog.Open(options, h.output.Stdout, h.output.Stderr)
	}
	return err
}

// Warn logs a problem that belongs to no job. A job must have been prepared.
func (h *Host) Warn(message string) { h.firstLog.Job(eventlog.Subject{}).Warn(message) }

// supervise takes over the process's signals, on its first call.
func (h *Host) supervise() {
	if h.supervisor != nil {
		return
	}
	var cancel context.CancelCauseFunc
	h.ctx, cancel = context.WithCancelCause(context.Background())
	h.supervisor = process.NewSupervisor(func(sig syscall.Signal) {
		cancel(runner.Interrupt(process.SignalName(sig)))
	})
	h.output.Relay = h.supervisor.StartCat
	h.supervisor.OnResize(h.output.FollowSize)
	context.AfterFunc(h.ctx, func() {
		sig := h.supervisor.AwaitIdleAfterInterrupt()
		time.Sleep(exitTimeout)
		h.lastOutput.remove()
		process.Die(sig)
	})
}

// evict cancels everything on behalf of --on-overlap terminate.
func (h *Host) evict() {
	h.supervisor.Interrupt(syscall.SIGTERM)
	h.evictOnce.Do(func() { close(h.evicted) })
}

// SignalResult is the result of dying of the signal that has canceled the jobs. There must be such a signal.
func (h *Host) SignalResult() Result {
	sig := h.supervisor.Interrupted()
	return Result{Status: judge.StatusOf(sig), Signal: sig, Canceled: true}
}

// Close releases everything, and stops reading the output of daemons.
func (h *Host) Close() {
	h.closeStores()
	if h.supervisor == nil {
		return
	}
	if h.output.Detach() {
		h.Warn("the command left a background process that still has its stdout or stderr open; what that process prints from now on is dropped")
	}
	h.supervisor.Close()
}
