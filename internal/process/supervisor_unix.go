//go:build unix

package process

import (
	"errors"
	"os"
	"os/signal"
	"slices"
	"sync"
	"syscall"
)

// Supervisor runs one command at a time, and at most one hook beside it. It owns this process's signals and reaps all of its children,
// so a program has one Supervisor and starts processes in no other way.
//
// With a controlling terminal the command shares retry's process group, so prompts, Ctrl-C and Ctrl-Z
// work as usual. Without one it leads a group of its own.
type Supervisor struct {
	interruption
	terminal *terminal // nil without one
	wake     chan os.Signal
	listener listener

	mu          sync.Mutex
	children    map[int]*child
	active      []*Process // started and not yet finished: the command, and perhaps its hook
	newest      entry      // the command or hook that was started last
	witness     groupSignalWitness
	earlierJobs map[string]bool // the Mark.Job of each command so far
}

// child is a process that the Supervisor started.
type child struct {
	pid    int
	status syscall.WaitStatus // set before exited is closed
	exited chan struct{}
}

func (c *child) reaped() bool {
	select {
	case <-c.exited:
		return true
	default:
		return false
	}
}

// NewSupervisor starts listening for signals. It calls interrupted with the first one that ends the job.
func NewSupervisor(interrupted func(syscall.Signal)) *Supervisor {
	s := &Supervisor{
		interruption: interruption{done: make(chan struct{}), notify: interrupted},
		terminal:     openTerminal(),
		wake:         make(chan os.Signal, 1),
		children:     map[int]*child{},
		earlierJobs:  map[string]bool{},
	}
	adoptOrphans()
	if os.Getpid() == 1 {
		// PID 1 also adopts orphans while it has no child of its own, and must reap them.
		signal.Notify(s.wake, syscall.SIGCHLD)
	}
	s.listen()
	go s.reap()
	s.guardThreads()
	return s
}

// Close ends the Supervisor's own helper process, and leaves all others alone.
func (s *Supervisor) Close() {
	s.mu.Lock()
	helper := s.witness.stop()
	s.mu.Unlock()
	if helper != nil {
		<-helper.exited
	}
}

// reap collects every child that exits, adopted ones too, and sleeps while there is none.
func (s *Supervisor) reap() {
	for range s.wake {
		for {
			var status syscall.WaitStatus
			pid, err := syscall.Wait4(-1, &status, syscall.WUNTRACED, nil)
			if errors.Is(err, syscall.EINTR) {
				continue
			}
			if err != nil {
				break
			}
			s.noteStatus(pid, status)
		}
	}
}

func (s *Supervisor) noteStatus(pid int, status syscall.WaitStatus) {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := s.children[pid]
	switch {
	case c == nil:
	case status.Exited() || status.Signaled():
		delete(s.children, pid)
		c.status = status
		close(c.exited)
	case slices.ContainsFunc(s.active, func(p *Process) bool { return p.child == c }):
		select {
		case s.listener.stopped <- struct{}{}:
		default:
		}
	}
}

// spawn starts a child. The caller holds s.mu, so the child is known before it can be reaped.
func (s *Supervisor) spawn(path string, argv []string, attr *syscall.ProcAttr) (*child, error) {
	protected := *attr
	protected.Files = slices.Clone(attr.Files)
	release, err := protectInherited(protected.Files)
	if err != nil {
		return nil, err
	}
	defer release()
	pid, err := syscall.ForkExec(path, argv, &protected)
	if err != nil {
		return nil, err
	}
	c := &child{pid: pid, exited: make(chan struct{})}
	s.children[pid] = c
	select {
	case s.wake <- syscall.SIGCHLD:
	default:
	}
	return c, nil
}
