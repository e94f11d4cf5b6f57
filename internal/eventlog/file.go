package eventlog

import (
	"io/fs"
	"os"
)

func openFile(path string, private bool) (*os.File, error) {
	mode := fs.FileMode(0o666)
	if private {
		mode = 0o600
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, mode)
}

// followRotation opens the log's path again if it no longer names the open file, as after logrotate.
// If that fails, the lines still go to the old file, and the next line tries again.
func (l *Log) followRotation() {
	open, err := l.file.Stat()
	if err != nil || !open.Mode().IsRegular() {
		return
	}
	if named, err := os.Stat(l.file.Name()); err == nil && (os.SameFile(open, named) || !named.Mode().IsRegular()) {
		return
	}
	if file, err := openFile(l.file.Name(), l.args); err == nil {
		l.file.Close()
		l.file, l.fileSink, l.fileFailed = file, nil, false
	}
}
