package stepfiles

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"retry/internal/display"
)

// maxSize is the size of the largest file that is read into memory. GitHub accepts 1 MB of outputs from a job.
const maxSize = 32 << 20

var (
	errNotAFile = errors.New("it is not a regular file")
	errTooLarge = errors.New("it is larger than 32 MiB")
)

// An obstacle is a reason to leave a file alone.
type obstacle string

func (o obstacle) Error() string { return string(o) }

const errInUse obstacle = "another process has it open for writing"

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
	} else if err == nil {
		err = f.checkOnlyAppended(now)
	}
	removed := false
	if err == nil && !bytes.Equal(now.content, repaired(now.content, len(f.before.content), cutOff)) {
		removed, err = f.rewrite(cutOff)
	}
	_, leftAlone := errors.AsType[obstacle](err)
	switch {
	case leftAlone && endsInNewValue(f.before.content, now.content):
		return fmt.Sprintf("%s ends inside a multi-line value, and is not repaired because %v", f.variable, err)
	case err != nil && !leftAlone:
		return fmt.Sprintf("cannot repair %s after the failure: %v", f.variable, display.Cause(err))
	case removed:
		return fmt.Sprintf("an unfinished value or an invalid line was removed from %s after the failure", f.variable)
	}
	return ""
}

// checkOnlyAppended returns an obstacle if more has happened to the file than that UTF-8 text was appended.
func (f *stepFile) checkOnlyAppended(now state) error {
	switch before := f.before; {
	case before.info != nil && (!os.SameFile(before.info, now.info) || before.created != now.created):
		return obstacle("it was replaced")
	case !bytes.HasPrefix(now.content, before.content):
		return obstacle("its earlier content has changed")
	case isUTF16(now.content) || isUTF16(now.content[len(before.content):]):
		return obstacle("it is in UTF-16")
	}
	return nil
}

// rewrite repairs the file in place, because it may be a bind mount. It reads the file again once other
// writers are kept out, so that it overwrites nothing that they have added.
func (f *stepFile) rewrite(cutOff bool) (removed bool, err error) {
	file, err := openAsOnlyWriter(f.path)
	if err != nil {
		return false, err
	}
	defer func() { err = cmp.Or(err, file.Close()) }()
	now, err := read(file)
	if err == nil {
		err = f.checkOnlyAppended(now)
	}
	if err != nil {
		return false, err
	}
	content, same := repaired(now.content, len(f.before.content), cutOff), 0
	for same < min(len(content), len(now.content)) && content[same] == now.content[same] {
		same++
	}
	// Not every system keeps writers out, so look for one at the last moment.
	if info, err := file.Stat(); err != nil || info.Size() != int64(len(now.content)) {
		return false, cmp.Or[error](err, errInUse)
	}
	if _, err = file.WriteAt(content[same:], int64(same)); err == nil && len(content) < len(now.content) {
		err = file.Truncate(int64(len(content)))
	}
	if err == nil {
		err = moveInheritedOffsets(file, int64(same), int64(len(content)))
	}
	return same < len(now.content), err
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
	content, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if err == nil && len(content) > maxSize {
		err = errTooLarge
	}
	return state{info: info, created: creationTime(file), content: content}, err
}
