//go:build !portable

package stepfiles

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"golang.org/x/sys/unix"
)

// openAsOnlyWriter opens a file for reading and writing, or returns errInUse.
//
// Leases show the writers of every user and container. Linux refuses a read lease if the file is open for writing.
// It grants a write lease if nobody else has the file open, and then makes everybody who opens it wait until we close
// it. There is no write lease beside a reader or an inherited descriptor, on some file systems, or for another
// user's file without CAP_LEASE, as in a container job. Then only the writers that /proc shows are found.
func openAsOnlyWriter(path string) (*os.File, error) {
	probe, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	inherited := inheritedWriters(probe)
	err = lease(probe, unix.F_RDLCK)
	probe.Close()
	if errors.Is(err, unix.EAGAIN) && len(inherited) == 0 {
		return nil, errInUse
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	if len(inherited) == 0 && awaitWriteLease(file) == nil {
		return file, nil
	}
	if procShowsWriter(file, inherited) {
		file.Close()
		return nil, errInUse
	}
	return file, nil
}

// awaitWriteLease outlasts a process that has the file open only for a moment, as a shell does to append a line.
// /proc would not show that process, and a repair without the lease could cut off its next line.
func awaitWriteLease(file *os.File) error {
	const tries, pause = 20, time.Millisecond
	for try := 1; ; try++ {
		if err := lease(file, unix.F_WRLCK); !errors.Is(err, unix.EAGAIN) || try == tries {
			return err
		}
		time.Sleep(pause)
	}
}

// lease takes a lease that lasts until the file is closed. When another process opens the file, Linux sends a signal.
// That is SIGIO by default, which retry would forward or die of. SIGURG has no effect on retry.
func lease(file *os.File, kind int) error {
	if _, err := unix.FcntlInt(file.Fd(), unix.F_SETSIG, int(unix.SIGURG)); err != nil {
		return err
	}
	_, err := unix.FcntlInt(file.Fd(), unix.F_SETLEASE, kind)
	return err
}

// procShowsWriter reports whether another process has the file open for writing, other than through
// a descriptor that it shares with retry.
func procShowsWriter(file *os.File, inherited []int) bool {
	info, err := file.Stat()
	if err != nil {
		return false
	}
	self, _ := os.Readlink("/proc/self")
	for _, pid := range numbersIn("/proc") {
		if strconv.Itoa(pid) == self {
			continue
		}
		dir := filepath.Join("/proc", strconv.Itoa(pid), "fd")
		for _, fd := range numbersIn(dir) {
			isShared := func(own int) bool { return sharesDescriptor(own, pid, fd) }
			if writesTo(filepath.Join(dir, strconv.Itoa(fd)), info) && !slices.ContainsFunc(inherited, isShared) {
				return true
			}
		}
	}
	return false
}

// writesTo examines a link in /proc/PID/fd, whose own permissions show how the file was opened.
func writesTo(link string, file fs.FileInfo) bool {
	if info, err := os.Lstat(link); err != nil || info.Mode()&0o200 == 0 {
		return false
	}
	info, err := os.Stat(link)
	return err == nil && os.SameFile(info, file)
}

// sharesDescriptor reports whether retry's descriptor and that of another process come from the same open call.
// Where kcmp is not allowed, as in many containers, it goes by their numbers.
func sharesDescriptor(own, pid, fd int) bool {
	const kcmpFile = 0
	order, _, errno := unix.Syscall6(unix.SYS_KCMP, uintptr(os.Getpid()), uintptr(pid), kcmpFile, uintptr(own), uintptr(fd), 0)
	if errno != 0 {
		return own == fd
	}
	return order == 0
}

// creationTime returns zero if the file system does not store it.
func creationTime(file *os.File) int64 {
	var stat unix.Statx_t
	if unix.Statx(int(file.Fd()), "", unix.AT_EMPTY_PATH, unix.STATX_BTIME, &stat) != nil || stat.Mask&unix.STATX_BTIME == 0 {
		return 0
	}
	return stat.Btime.Sec*1e9 + int64(stat.Btime.Nsec)
}
