package stepfiles

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// openAsOnlyWriter opens a file for reading and writing, or returns errInUse.
//
// Windows refuses to open a file without FILE_SHARE_WRITE while it has a writer. That handle is closed
// at once, because it makes a new writer fail instead of wait.
func openAsOnlyWriter(path string) (*os.File, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	probe, err := windows.CreateFile(name, windows.GENERIC_READ, windows.FILE_SHARE_READ|windows.FILE_SHARE_DELETE, nil, windows.OPEN_EXISTING, 0, 0)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return nil, errInUse
	} else if err == nil {
		_ = windows.CloseHandle(probe) // nothing was written
	}
	return os.OpenFile(path, os.O_RDWR, 0)
}

// mayChange reports whether the file is not marked as read-only.
func mayChange(path string) bool {
	info, err := os.Stat(path)
	return err != nil || info.Mode()&0o200 != 0
}

// moveInheritedOffsets has nothing to do, because an inherited handle counts as another writer.
func moveInheritedOffsets(*os.File, int64, int64) error { return nil }

// creationTime is not needed, because NTFS gives a later file another id.
func creationTime(*os.File) int64 { return 0 }
