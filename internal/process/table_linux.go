package process

import (
	"bytes"
	"io"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// maxProcFile holds the stat or status file of any process, except one with thousands of groups.
	maxProcFile = 16 << 10
	// maxEnviron is more than a process can be started with under the default stack limit.
	maxEnviron = 4 << 20
	// execTimeout is how long a process may be inside exec, on a busy machine.
	execTimeout = time.Second
)

// procIsOurs reports whether /proc is mounted and numbers processes as we do.
// In a new PID namespace it may still show the outer one.
func procIsOurs() bool {
	self, err := os.Readlink("/proc/self")
	return err == nil && self == strconv.Itoa(os.Getpid())
}

func procPath(pid int, name string) string { return "/proc/" + strconv.Itoa(pid) + "/" + name }

// readProc returns the start of a file about a process, or nothing if the process has gone.
func readProc(pid int, name string, buffer []byte) []byte {
	return readStart(procPath(pid, name), buffer)
}

func readStart(path string, buffer []byte) []byte {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	defer syscall.Close(fd)
	n, _ := syscall.Read(fd, buffer)
	return buffer[:max(n, 0)]
}

// processTable lists the live processes, or none if they cannot be seen.
func (*Supervisor) processTable() []entry {
	if !procIsOurs() {
		return nil
	}
	directories, _ := os.ReadDir("/proc") // a partial list is still of use
	var table []entry
	buffer := make([]byte, maxProcFile)
	for _, directory := range directories {
		if pid, err := strconv.Atoi(directory.Name()); err == nil {
			if e, live := parseStat(pid, readProc(pid, "stat", buffer)); live {
				table = append(table, e)
			}
		}
	}
	return table
}

// statFields splits a stat file after the program's name, which may itself hold spaces and brackets.
func statFields(stat []byte) []string {
	return strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
}

func parseStat(pid int, stat []byte) (e entry, live bool) {
	const state, parent, group, threads, started = 0, 1, 2, 17, 19
	fields := statFields(stat)
	if len(fields) <= started {
		return entry{}, false
	}
	number := func(i int) int64 {
		n, _ := strconv.ParseInt(fields[i], 10, 64)
		return n
	}
	// A process whose first thread has ended shows as a zombie while the others run on.
	dead := strings.ContainsAny(fields[state], "ZX") && number(threads) <= 1
	return entry{pid: pid, parent: int(number(parent)), group: int(number(group)), started: number(started)}, !dead
}

// environOf returns the environment that a process started with, if it may be read.
// While a process is inside exec, its environment reads as empty, so this waits for the end of the exec.
func environOf(pid int) []string {
	for start := time.Now(); ; time.Sleep(firstPause) {
		environ, readable := readEnviron(pid)
		if len(environ) > 0 || !readable || !mayHaveEnviron(pid) || time.Since(start) > execTimeout {
			return strings.Split(string(environ), "\x00")
		}
	}
}

// readEnviron takes the whole file from a single read, because an exec between two reads would cut it short.
func readEnviron(pid int) (environ []byte, readable bool) {
	fd, err := syscall.Open(procPath(pid, "environ"), syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return nil, false
	}
	defer syscall.Close(fd)
	for size := maxProcFile; ; size *= 2 {
		buffer := make([]byte, size)
		n, err := syscall.Pread(fd, buffer, 0)
		if n < size || size >= maxEnviron {
			return buffer[:max(n, 0)], err == nil
		}
	}
}

// mayHaveEnviron reports whether a process has an environment, or is inside an exec that has not set one up yet.
func mayHaveEnviron(pid int) bool {
	const memorySize, codeEnd, environStart, environEnd = 20, 24, 47, 48
	var buffer [maxProcFile]byte
	fields := statFields(readProc(pid, "stat", buffer[:]))
	if len(fields) <= environEnd || fields[memorySize] == "0" { // it has exited
		return false
	}
	return fields[codeEnd] == "0" || fields[environStart] != fields[environEnd] // exec sets the end of the code last
}

// programNameOf returns the start of the name of a process's program, or nothing if it is not known.
func programNameOf(pid int) string {
	return strings.TrimSuffix(string(readWhole(procPath(pid, "comm"), maxProcFile)), "\n")
}

// signalsOf reads a signal set, such as "SigCgt", from the status of a process.
func signalsOf(pid int, field string) signalSet {
	var buffer [maxProcFile]byte
	_, rest, _ := bytes.Cut(readProc(pid, "status", buffer[:]), []byte("\n"+field+":\t"))
	digits, _, _ := bytes.Cut(rest, []byte("\n"))
	set, _ := strconv.ParseUint(string(digits), 16, 64)
	return signalSet(set)
}

// ignores reports whether a process is known to ignore sig.
func ignores(pid int, sig syscall.Signal) bool { return signalsOf(pid, "SigIgn").has(sig) }

// tableTime returns the time in the units of entry.started.
func tableTime() int64 {
	const tick = 10 * time.Millisecond // USER_HZ is 100 on every architecture that Go runs on
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_BOOTTIME, &now) // if it fails, no process counts as older than the command
	return now.Nano() / int64(tick)
}

// readWhole returns up to limit bytes of a file, or nothing if it cannot be read.
func readWhole(path string, limit int64) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	data, _ := io.ReadAll(io.LimitReader(file, limit))
	return data
}
