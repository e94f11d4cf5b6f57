//go:build !linux || portable

package hook

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// newMarker holds an empty temporary file.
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
