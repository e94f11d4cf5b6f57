//go:build !portable

package stepfiles

import (
	"errors"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestANewWriterHasToWaitForTheRepair(t *testing.T) {
	s := newStep(t)
	file, err := os.Open(s.path)
	s.must(err)
	err = lease(file, unix.F_RDLCK)
	s.must(file.Close())
	if errors.Is(err, unix.EINVAL) {
		t.Skip("this file system has no leases")
	}

	file, err = openAsOnlyWriter(s.path)
	s.must(err)
	if _, err := os.OpenFile(s.path, os.O_WRONLY|unix.O_NONBLOCK, 0); !errors.Is(err, unix.EWOULDBLOCK) {
		t.Errorf("during the repair, opening the file gives the error %v", err)
	}
	s.must(file.Close())
	s.must(os.WriteFile(s.path, nil, 0o666))
}
