//go:build !portable

package hook

import (
	"crypto/rand"
	"errors"

	"golang.org/x/sys/unix"
)

// newMarker binds an abstract socket, which nothing reads. Unlike a file, it cannot be seen or deleted by a hook that cleans up.
func newMarker() (name string, release func()) {
	name = "@retry-hook-" + rand.Text()
	socket, err := newSocket()
	if err != nil {
		return "", func() {}
	}
	if unix.Bind(socket, &unix.SockaddrUnix{Name: name}) != nil {
		name = ""
	}
	return name, func() { unix.Close(socket) }
}

func stateOf(marker []byte) state {
	if len(marker) == 0 || marker[0] != '@' {
		return unknown
	}
	socket, err := newSocket()
	if err != nil {
		return unknown
	}
	defer unix.Close(socket)
	switch err := unix.Connect(socket, &unix.SockaddrUnix{Name: string(marker)}); {
	case err == nil:
		return running
	case errors.Is(err, unix.ECONNREFUSED):
		return ended
	}
	return unknown
}

func newSocket() (int, error) { return unix.Socket(unix.AF_UNIX, unix.SOCK_DGRAM|unix.SOCK_CLOEXEC, 0) }
