//go:build unix

package testscripts

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// helper is a command for retry to run, where a shell script cannot do the job.
func helper(name string, args []string) int {
	var err error
	switch name {
	case "count-signals":
		err = countSignals()
	case "read": // read TOTAL STEP
		total, _ := strconv.ParseInt(args[0], 10, 64)
		step, _ := strconv.Atoi(args[1])
		hash := sha256.New()
		_, err = io.CopyBuffer(hash, io.LimitReader(os.Stdin, total), make([]byte, step))
		fmt.Printf("%x\n", hash.Sum(nil))
	case "setsid":
		if _, err = syscall.Setsid(); err == nil {
			err = execProgram(args)
		}
	case "setuid": // setuid UID command...
		uid, _ := strconv.Atoi(args[0])
		if err = syscall.Setuid(uid); err == nil {
			err = execProgram(args[1:])
		}
	case "is-open-as": // is-open-as DESCRIPTOR FILE
		fd, _ := strconv.Atoi(args[0])
		err = isOpenAs(fd, args[1])
	case "non-blocking-stdout":
		err = syscall.SetNonblock(3, true)
	case "set-non-blocking": // set-non-blocking DESCRIPTOR true|false
		fd, _ := strconv.Atoi(args[0])
		err = syscall.SetNonblock(fd, args[1] == "true")
	case "print-non-blocking":
		for fd := range 3 {
			flags, _ := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0)
			fmt.Print(flags&unix.O_NONBLOCK != 0, " ")
		}
		fmt.Println()
	default:
		err = linuxHelper(name, args)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "helper:", err)
		return 99
	}
	return 0
}

// isOpenAs does what "test /dev/fd/N -ef FILE" does on Linux. On other systems /dev/fd/N is a file of its own.
func isOpenAs(fd int, name string) error {
	var open, named unix.Stat_t
	if err := errors.Join(unix.Fstat(fd, &open), unix.Stat(name, &named)); err != nil {
		return err
	}
	if open.Dev != named.Dev || open.Ino != named.Ino {
		return fmt.Errorf("descriptor %d is not %s", fd, name)
	}
	return nil
}

func execProgram(argv []string) error {
	path, err := exec.LookPath(argv[0])
	if err != nil {
		return err
	}
	return syscall.Exec(path, argv, os.Environ())
}

// countSignals lists each signal that it gets in the file "signals", until USR2.
func countSignals() error {
	signals := make(chan os.Signal, 16)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGUSR1, syscall.SIGUSR2)
	list, err := os.Create("signals")
	if err != nil {
		return err
	}
	if err := os.WriteFile("ready", fmt.Appendln(nil, os.Getppid()), 0o644); err != nil {
		return err
	}
	for sig := <-signals; sig != syscall.SIGUSR2; sig = <-signals {
		fmt.Fprintln(list, strings.TrimPrefix(unix.SignalName(sig.(syscall.Signal)), "SIG"))
	}
	return nil
}
