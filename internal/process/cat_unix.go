//go:build unix

package process

import (
	"os"
	"strconv"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

// StartCat starts a cat that may outlive retry. It copies the files in from, one after the other, to another file.
// The last of them is its stdin, and it opens the others through /dev/fd. It holds no other descriptor, such as a
// lock of retry's caller.
func (s *Supervisor) StartCat(to *os.File, from ...*os.File) error {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0) // or cat would print the error that ends a pseudo-terminal
	if err != nil {
		return err
	}
	defer null.Close()

	last := len(from) - 1
	argv := []string{"cat"}
	files := []uintptr{from[last].Fd(), to.Fd(), null.Fd()}
	for _, file := range from[:last] {
		argv = append(argv, "/dev/fd/"+strconv.Itoa(len(files)))
		files = append(files, file.Fd())
	}
	if last > 0 {
		argv = append(argv, "-")
	}

	// The lock keeps commands, which must inherit these descriptors, from starting meanwhile.
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, fd := range inheritedDescriptors() {
		if isInheritable(fd) {
			syscall.CloseOnExec(fd)
			defer unix.FcntlInt(uintptr(fd), unix.F_SETFD, 0) //nolint:errcheck // the descriptor is open
		}
	}
	_, err = s.spawnCat(argv, files, &syscall.SysProcAttr{Setsid: true})
	return err
}

func (s *Supervisor) spawnCat(argv []string, files []uintptr, sys *syscall.SysProcAttr) (*child, error) {
	path, found := findProgram("cat", "/bin:/usr/bin:"+os.Getenv("PATH"), "")
	if !found {
		return nil, notFound("cat")
	}
	return s.spawn(path, argv, &syscall.ProcAttr{Dir: "/", Files: files, Sys: sys})
}

// inheritedDescriptors returns the descriptors above 2 that retry got from its caller.
var inheritedDescriptors = sync.OnceValue(func() (inherited []int) {
	const maxDescriptors = 1 << 16 // no system lists them reliably, and the limit can be a billion
	for fd := 3; fd < maxDescriptors; fd++ {
		if isInheritable(fd) {
			inherited = append(inherited, fd)
		}
	}
	return inherited
})

func isInheritable(fd int) bool {
	flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0)
	return err == nil && flags&unix.FD_CLOEXEC == 0
}

// StartHelper starts the Supervisor's own helper process now, if it needs one, and not with the first command.
// The helper then does not inherit a descriptor that is meant for that command alone.
func (s *Supervisor) StartHelper() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.terminal != nil {
		s.witness.start(s)
	}
}
