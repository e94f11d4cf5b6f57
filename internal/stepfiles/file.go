package stepfiles

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"retry/internal/display"
)

// maxSize is the size of the largest file that is read into memory. GitHub accepts 1 MB of outputs from a job.
const maxSize = 32 << 20

// The reasons to leave a file alone.
var (
	errNotAFile  = errors.New("it is not a regular file")
	errTooLarge  = errors.New("it is larger than 32 MiB")
	errReplaced  = errors.New("it was replaced")
	errRewritten = errors.New("its earlier content has changed")
	errUTF16     = errors.New("it is in UTF-16")
	errInUse     = errors.New("another process has it open for writing")
)

// A stepFile is one of the step's files, with its state before the command.
type stepFile struct {
	variable, path string
	before         state
}

// A state is a file at one moment.
type state struct {
	info    fs.FileInfo // nil if the file does not exist
	created int64       // tells it from a later file with the same inode number; zero if unknown
	content []byte
}

// observe returns nil for a file that is not to be repaired.
func observe(variable, path string) *stepFile {
	before, err := readPath(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) || !mayChange(path) {
		return nil
	}
	return &stepFile{variable: variable, path: path, before: before}
}

func (f *stepFile) isSameAs(other *stepFile) bool {
	return f.path == other.path || os.SameFile(f.before.info, other.before.info)
}

// repair returns a warning or nothing. A warning never quotes the file, which may hold secrets.
func (f *stepFile) repair(cutOff bool) (warning string) {
	now, err := readPath(f.path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, errNotAFile) {
		return ""
	}
	var planned plan
	if err == nil {
		planned, err = f.plan(now, cutOff)
	}
	if err == nil && !bytes.Equal(planned.content, now.content) {
		planned, err = f.rewrite(cutOff)
	}
	switch err {
	case nil:
		if planned.removed == 0 {
			return ""
		}
		return fmt.Sprintf("after the failure, %s was removed from %s", planned.removed, f.variable)
	case errReplaced, errRewritten, errUTF16, errInUse:
		if !endsInNewValue(f.before.content, now.content) {
			return ""
		}
		return fmt.Sprintf("%s ends inside a multi-line value, and is not repaired because %v", f.variable, err)
	}
	return fmt.Sprintf("cannot repair %s after the failure: %v", f.variable, display.Cause(err))
}

// plan returns the repair, or the reason to leave the file alone.
func (f *stepFile) plan(now state, cutOff bool) (plan, error) {
	before := f.before
	switch {
	case before.info != nil && (!os.SameFile(before.info, now.info) || before.created != now.created):
		return plan{}, errReplaced
	case !bytes.HasPrefix(now.content, before.content):
		return plan{}, errRewritten
	case isUTF16(now.content) || isUTF16(now.content[len(before.content):]):
		return plan{}, errUTF16
	}
	return planRepair(now.content, len(before.content), cutOff), nil
}

// rewrite repairs the file in place, because it may be a bind mount. It reads the file again once other
// writers are kept out, so that it overwrites nothing that they have added.
func (f *stepFile) rewrite(cutOff bool) (done plan, err error) {
	file, err := openAsOnlyWriter(f.path)
	if err != nil {
		return plan{}, err
	}
	defer func() {
		if closeErr := file.Close(); err == nil {
			err = closeErr
		}
	}()
	now, err := read(file)
	if err != nil {
		return plan{}, err
	}
	if done, err = f.plan(now, cutOff); err != nil {
		return plan{}, err
	}
	start, size := commonLength(now.content, done.content), len(done.content)
	if _, err := file.WriteAt(done.content[start:], int64(start)); err != nil {
		return plan{}, err
	}
	if size < len(now.content) {
		if err := file.Truncate(int64(size)); err != nil {
			return plan{}, err
		}
	}
	return done, moveInheritedOffsets(file, int64(start), int64(size))
}

func commonLength(a, b []byte) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

func readPath(path string) (state, error) {
	// Opening a named pipe would block.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return state{}, errNotAFile
	}
	file, err := os.Open(path)
	if err != nil {
		return state{}, err
	}
	defer file.Close()
	return read(file)
}

func read(file *os.File) (state, error) {
	info, err := file.Stat()
	if err != nil {
		return state{}, err
	}
	if info.Size() > maxSize {
		return state{}, errTooLarge
	}
	content, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if err == nil && len(content) > maxSize {
		err = errTooLarge
	}
	return state{info: info, created: creationTime(file), content: content}, err
}
