//go:build unix && (!linux || portable)

package hook

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func holdNewFile(path string) (release func(), err error) {
	const readableByAll = 0o644 // the hook may change its user
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, readableByAll)
	if err != nil {
		return nil, err
	}
	release = func() {
		os.Remove(path)
		file.Close()
	}
	if err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); err != nil {
		release()
		return nil, err
	}
	return release, nil
}

func isHeld(path string) (bool, error) {
	file, err := os.OpenFile(path, os.O_RDONLY|unix.O_NONBLOCK, 0)
	if err != nil {
		return false, err
	}
	defer file.Close()
	err = unix.Flock(int(file.Fd()), unix.LOCK_SH|unix.LOCK_NB)
	return errors.Is(err, unix.EWOULDBLOCK), err
}
