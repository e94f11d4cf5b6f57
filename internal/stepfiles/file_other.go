//go:build unix && (!linux || portable)

package stepfiles

import "os"

// openAsOnlyWriter opens a file for reading and writing. These systems have no cheap way to find other writers.
func openAsOnlyWriter(path string) (*os.File, error) { return os.OpenFile(path, os.O_RDWR, 0) }

// creationTime is unknown.
func creationTime(*os.File) int64 { return 0 }
