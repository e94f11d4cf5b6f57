package hook

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// A marker is an empty temporary file that a retry holds while it runs a hook. The system lets go of it even if
// that retry is killed. A process that the hook has started in the background can tell from it whether the hook has ended.

type state int

const (
	unknown state = iota
	running
	ended
)

// newMarker returns an empty path if no file can be made, as on a read-only file system.
func newMarker() (path string, release func()) {
	path, err := filepath.Abs(filepath.Join(os.TempDir(), "retry-hook-"+rand.Text()))
	if err == nil {
		release, err = holdNewFile(path)
	}
	if err != nil {
		return "", func() {}
	}
	return path, release
}

func stateOf(marker []byte) state {
	if len(marker) == 0 {
		return unknown
	}
	switch held, err := isHeld(string(marker)); {
	case held:
		return running
	case err == nil, errors.Is(err, fs.ErrNotExist):
		return ended
	}
	return unknown
}
