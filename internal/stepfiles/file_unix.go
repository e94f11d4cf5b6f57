//go:build unix

package stepfiles

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"golang.org/x/sys/unix"
)

// mayChange reports whether this user may write to the file, if it exists, and to its directory.
// A file that has been handed to a more restricted user is left alone.
func mayChange(path string) bool {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	err := unix.Access(path, unix.W_OK)
	return (err == nil || errors.Is(err, unix.ENOENT)) && unix.Access(filepath.Dir(path), unix.W_OK) == nil
}

// inheritedWriters returns the other descriptors through which retry could write to the file,
// as after "exec 3>>$GITHUB_ENV" in the step's script.
func inheritedWriters(file *os.File) []int {
	own := int(file.Fd())
	var want unix.Stat_t
	if unix.Fstat(own, &want) != nil {
		return nil
	}
	return slices.DeleteFunc(numbersIn("/dev/fd"), func(fd int) bool {
		var stat unix.Stat_t
		if fd == own || unix.Fstat(fd, &stat) != nil || stat.Dev != want.Dev || stat.Ino != want.Ino {
			return true
		}
		flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0)
		return err != nil || flags&unix.O_ACCMODE == unix.O_RDONLY
	})
}

// moveInheritedOffsets moves the inherited descriptors that have reached the changed part of a file to its new end.
// One that is not in append mode would otherwise leave a gap of zero bytes, or overwrite the added line end.
func moveInheritedOffsets(file *os.File, changedFrom, size int64) error {
	for _, fd := range inheritedWriters(file) {
		offset, err := unix.Seek(fd, 0, io.SeekCurrent)
		if err == nil && offset >= changedFrom {
			_, err = unix.Seek(fd, size, io.SeekStart)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// numbersIn returns the names in a directory that are numbers, or nothing if it cannot be read.
func numbersIn(dir string) (numbers []int) {
	file, err := os.Open(dir)
	if err != nil {
		return nil
	}
	defer file.Close()
	names, _ := file.Readdirnames(0) // a process may exit meanwhile
	for _, name := range names {
		if number, err := strconv.Atoi(name); err == nil {
			numbers = append(numbers, number)
		}
	}
	return numbers
}
