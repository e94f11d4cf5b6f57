package history

import (
	"errors"
	"os"

	"retry/internal/history/statefile"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/vfs"
)

const (
	readOnlyVFSName = "retry-read-only"
	aloneParameter  = "alone"
)

// walHeaderBytes is the part of the write-ahead log that changes when it starts over.
const walHeaderBytes = 32

var errChanged = errors.New("it changed during the read, because retry has no permission to lock it; try again")

// openReadOnly opens the database without making or changing any file.
func openReadOnly(path string, w *waiter) (*database, error) {
	vfs.Register(readOnlyVFSName, readOnlyVFS{vfs.Find("").(vfs.VFSFilename)})
	open := func(parameters string) (*database, error) {
		return openDatabase(path, func(path string) (*sqlite3.Conn, error) {
			return connect(path, "mode=ro&vfs="+readOnlyVFSName+parameters)
		}, w)
	}
	withoutLocks := "&" + aloneParameter + "=1&_pragma=locking_mode(exclusive)"
	if _, err := os.Stat(path + walSuffix); err != nil {
		withoutLocks = "&immutable=1"
	} else if hasContent(path + shmSuffix) {
		// The locks are in the shared-memory file. On FreeBSD and Windows the driver opens that for writing or not at all.
		if d, err := open(""); !errors.Is(err, sqlite3.CANTOPEN) {
			return d, err
		}
	}
	before := snapshotOf(path)
	d, err := open(withoutLocks)
	if err != nil {
		return nil, err
	}
	d.unchanged = func() error {
		if snapshotOf(path) != before {
			return errChanged
		}
		return nil
	}
	return d, nil
}

// A snapshot differs from an earlier one if a page that was there then has been overwritten.
// Commits only append to the write-ahead log, and so leave it as it is.
type snapshot struct {
	modified  int64 // when the database file was last written
	walHeader [walHeaderBytes]byte
}

func snapshotOf(path string) (s snapshot) {
	if info, err := os.Stat(path); err == nil {
		s.modified = info.ModTime().UnixNano()
	}
	if wal, err := statefile.Open(path+walSuffix, os.O_RDONLY); err == nil {
		defer wal.Close()
		_, _ = wal.ReadAt(s.walHeader[:], 0) // an empty log has none
	}
	return s
}

// readOnlyVFS exists because the driver opens the write-ahead log for writing
// even when the database is opened for reading.
type readOnlyVFS struct{ vfs.VFSFilename }

func (v readOnlyVFS) OpenFilename(name *vfs.Filename, flags vfs.OpenFlag) (vfs.File, vfs.OpenFlag, error) {
	if flags&vfs.OPEN_WAL != 0 {
		flags = flags&^(vfs.OPEN_READWRITE|vfs.OPEN_CREATE) | vfs.OPEN_READONLY
	}
	file, flags, err := v.VFSFilename.OpenFilename(name, flags)
	if err == nil && name.URIParameter(aloneParameter) != "" {
		file = unlockedFile{file}
	}
	return file, flags, err
}

// unlockedFile grants the exclusive lock under which SQLite keeps the index of
// the write-ahead log in its own memory.
type unlockedFile struct{ vfs.File }

func (unlockedFile) Lock(vfs.LockLevel) error   { return nil }
func (unlockedFile) Unlock(vfs.LockLevel) error { return nil }
