package process

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

const (
	// endedCode is what a terminated process exits with.
	endedCode = 124
	// killTimeout is how long a process may outlive its termination, and killPause the time between checks.
	killTimeout, killPause = 10 * time.Second, 5 * time.Millisecond
	// maxSurvivors is how many process ids End reports.
	maxSurvivors = 64
)

// Process is a started command, in a Job Object that also holds all that it starts.
type Process struct {
	supervisor *Supervisor
	job        windows.Handle
	pid        int
	isHook     bool
	code       int // set before exited is closed
	exited     chan struct{}
}

// commandLine returns the program to start and, unless the usual quoting of Argv will do, its command line.
func commandLine(spec Spec) (program, line string, err error) {
	path, err := lookPath(spec.Argv[0], spec.Dir, spec.Env)
	switch {
	case err != nil:
		return "", "", err
	case isBatchFile(path):
		if program, line, err = batchCommand(path, spec.Argv[1:]); err != nil {
			return "", "", &CommandError{Name: spec.Argv[0], Err: err}
		}
		return program, line, nil
	case wantsCygwinQuotes(path, spec.Env):
		return path, cygwinCommandLine(path, spec.Argv[1:]), nil
	}
	return path, "", nil
}

func (s *Supervisor) start(spec Spec) (*Process, error) {
	program, line, err := commandLine(spec)
	if err != nil {
		return nil, err
	}
	if s.Interrupted() != 0 {
		return nil, ErrInterrupted
	}
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, fmt.Errorf("cannot create a job object: %w", err)
	}
	p := &Process{supervisor: s, job: job, isHook: spec.isHook, exited: make(chan struct{})}

	// The command starts suspended, so that it is in the job before it can start anything.
	started, err := os.StartProcess(program, spec.Argv, &os.ProcAttr{
		Dir:   spec.Dir,
		Env:   (&exec.Cmd{Env: spec.Env}).Environ(), // of PATH and Path, it keeps the last
		Files: spec.Stdio[:],
		Sys:   &syscall.SysProcAttr{CmdLine: line, CreationFlags: windows.CREATE_SUSPENDED},
	})
	if err != nil {
		_ = windows.CloseHandle(job)
		return nil, startError(spec.Argv[0], err)
	}
	p.pid = started.Pid
	if err := p.assignToJob(started.Pid); err != nil {
		_ = started.Kill()
		_ = started.Release()
		_ = windows.CloseHandle(job)
		return nil, fmt.Errorf("cannot put %q in a job object: %w", spec.Argv[0], err)
	}
	go func() {
		p.code = endedCode
		if state, err := started.Wait(); err == nil {
			p.code = state.ExitCode()
		}
		close(p.exited)
	}()
	return p, nil
}

func startError(name string, err error) error {
	failure := &CommandError{Name: name, NotFound: errors.Is(err, fs.ErrNotExist), Err: errors.Unwrap(err)}
	switch errno, _ := errors.AsType[syscall.Errno](err); errno {
	case windows.ERROR_NOT_ENOUGH_MEMORY, windows.ERROR_OUTOFMEMORY, windows.ERROR_COMMITMENT_LIMIT, windows.ERROR_NO_SYSTEM_RESOURCES:
		return fmt.Errorf("cannot start %q: %w", name, errno)
	case windows.ERROR_BAD_EXE_FORMAT, windows.ERROR_EXE_MACHINE_TYPE_MISMATCH:
		failure.Err = errors.New("it is not a program for this system")
		failure.Hint = "to run a script, put its interpreter before it, such as bash or pwsh"
	}
	return failure
}

// assignToJob puts a suspended process in the job and resumes it. Windows kills the job's processes if retry dies.
func (p *Process) assignToJob(pid int) error {
	const access = windows.PROCESS_SET_QUOTA | windows.PROCESS_TERMINATE | windows.PROCESS_SUSPEND_RESUME
	handle, err := windows.OpenProcess(access, false, uint32(pid))
	if err != nil {
		return err
	}
	defer func() { _ = windows.CloseHandle(handle) }()
	if err := errors.Join(p.setLimits(windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE), windows.AssignProcessToJobObject(p.job, handle)); err != nil {
		return err
	}
	if status, _, _ := windows.NewLazySystemDLL("ntdll.dll").NewProc("NtResumeProcess").Call(uintptr(handle)); status != 0 {
		return windows.NTStatus(status)
	}
	return nil
}

// setLimits never allows a process to leave the job, because Git's bash would then take every program out of it.
func (p *Process) setLimits(flags uint32) error {
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = flags
	address, unpin := pinnedAddress(&limits)
	defer unpin()
	_, err := windows.SetInformationJobObject(p.job, windows.JobObjectExtendedLimitInformation, address, uint32(unsafe.Sizeof(limits)))
	return err
}

// pinnedAddress returns the address of a value for a function that takes it as a uintptr. Go does not update
// a uintptr when it moves a goroutine's stack, so the value is kept on the heap until unpin is called.
func pinnedAddress[T any](value *T) (address uintptr, unpin func()) {
	var pinner runtime.Pinner
	pinner.Pin(value)
	return uintptr(unsafe.Pointer(value)), pinner.Unpin
}

// End terminates the command and all that it started. Windows has no TERM, so there is no grace.
// If the command has already exited, what it left running first gets leftoverDelay to exit by itself.
// It returns when they are gone, or with the ids of those that cannot be ended.
// Unless beforeSignal is nil, it is called at the last moment before they are terminated.
func (p *Process) End(_ time.Duration, beforeSignal func()) EndResult {
	select {
	case <-p.exited:
		p.awaitEmpty(leftoverDelay)
	default:
	}
	if beforeSignal != nil {
		beforeSignal()
	}
	if windows.TerminateJobObject(p.job, endedCode) != nil {
		return EndResult{Survivors: p.members()}
	}
	return EndResult{Survivors: p.awaitEmpty(killTimeout)}
}

// awaitEmpty waits until the job is empty or the limit has passed. It returns the processes that are left.
func (p *Process) awaitEmpty(limit time.Duration) []int {
	for start := time.Now(); ; time.Sleep(killPause) {
		if left := p.members(); len(left) == 0 || time.Since(start) > limit {
			return left
		}
	}
}

func (p *Process) members() (pids []int) {
	var list struct {
		assigned, listed uint32
		ids              [maxSurvivors]uintptr
	}
	address, unpin := pinnedAddress(&list)
	defer unpin()
	// A list that is too long is an error, and still fills the buffer.
	_ = windows.QueryInformationJobObject(p.job, windows.JobObjectBasicProcessIdList, address, uint32(unsafe.Sizeof(list)), nil)
	for _, id := range list.ids[:min(list.listed, maxSurvivors)] {
		pids = append(pids, int(id))
	}
	return pids
}

// Finish returns how the command ended, after Exited or End, and leaves its remaining processes running.
func (p *Process) Finish() Exit {
	if !p.isHook {
		defer p.supervisor.busy.Unlock()
	}
	if p.setLimits(0) == nil { // otherwise closing the job would kill a daemon
		_ = windows.CloseHandle(p.job)
	}
	// Ctrl-C may have ended the command before retry has received it.
	p.supervisor.awaitInterrupt(signalLag)
	select {
	case <-p.exited:
	default:
		return Exit{Code: endedCode}
	}
	if uint32(p.code) == uint32(windows.STATUS_CONTROL_C_EXIT) {
		return Exit{Code: p.code, Signal: syscall.SIGINT}
	}
	return Exit{Code: p.code}
}

// WaitForGroup has nothing to wait for, since retry has signaled nobody.
func (*Process) WaitForGroup(time.Duration) {}

// BreakPipe has nothing to do, since output only ever goes to a pipe.
func (*Process) BreakPipe() {}

// EndsBySignal is false: the exit code of a command that End ends is not its own.
const EndsBySignal = false
