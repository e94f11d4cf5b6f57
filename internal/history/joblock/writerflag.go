package joblock

import (
	"os"
	"path/filepath"

	"retry/internal/history/statefile"
)

const writerFlagFile = "writing"

// A WriterFlag shows whether the database is locked by another retry (keep waiting) or by another program (give up).
// It only informs, so its errors are ignored, and a nil WriterFlag does nothing.
type WriterFlag struct{ file *os.File }

// WriterFlag opens the directory's flag.
func (d Dir) WriterFlag() *WriterFlag {
	file, err := statefile.Create(filepath.Join(string(d), writerFlagFile), os.O_RDWR)
	if err != nil {
		return nil
	}
	return &WriterFlag{file}
}

// Set shows that this process is writing, until Clear.
func (f *WriterFlag) Set() {
	if f != nil {
		_, _ = tryLockFile(f.file, shared)
	}
}

// Clear undoes Set, if there was one.
func (f *WriterFlag) Clear() {
	if f != nil {
		unlockFile(f.file)
	}
}

// IsSet reports whether another process is writing.
func (f *WriterFlag) IsSet() bool {
	if f == nil {
		return false
	}
	defer f.Clear()
	locked, err := tryLockFile(f.file, exclusive)
	return !locked && err == nil
}

// Close closes the flag's file.
func (f *WriterFlag) Close() {
	if f != nil {
		f.file.Close()
	}
}
