package testscripts

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

const stepsShellVariable = "HELPER_IS_THE_SHELL"

// helper is a command for retry to run. Its arguments are steps, with "then" between them.
// Installed under another name, it prints its path and its command line.
// With stepsShellVariable, it stands in for bash, which Wine lacks, and takes the shell text as its steps.
func helper(args []string) int {
	switch self, _ := os.Executable(); {
	case filepath.Base(self) == "bash.exe" && os.Getenv(stepsShellVariable) != "":
		args = strings.Fields(args[len(args)-1])
	case filepath.Base(self) != "helper.exe":
		fmt.Printf("%s\n%s\n", self, windows.UTF16PtrToString(windows.GetCommandLine()))
		return 0
	}
	for len(args) > 0 {
		count := 1
		for count < len(args) && args[count] != "then" {
			count++
		}
		if err := step(args[0], args[1:count]); err != nil {
			fmt.Fprintln(os.Stderr, "helper:", err)
			return 99
		}
		args = args[min(count+1, len(args)):]
	}
	return 0
}

func step(name string, args []string) error {
	switch name {
	case "exit":
		code, _ := strconv.Atoi(args[0])
		os.Exit(code)
	case "pass-on": // pass-on ATTEMPT
		if os.Getenv("RETRY_ATTEMPT") != args[0] {
			os.Exit(1)
		}
	case "print":
		fmt.Printf("%q\n", args)
	case "command-line":
		fmt.Println(windows.UTF16PtrToString(windows.GetCommandLine()))
	case "getenv":
		fmt.Println(os.Getenv(args[0]))
	case "type": // type FILE
		data, err := os.ReadFile(args[0])
		fmt.Printf("%s", data)
		return err
	case "cat":
		_, err := io.Copy(os.Stdout, os.Stdin)
		return err
	case "read": // read TOTAL,STEP for each attempt
		var total, size int64
		attempt, _ := strconv.Atoi(os.Getenv("RETRY_ATTEMPT"))
		if _, err := fmt.Sscanf(args[attempt-1], "%d,%d", &total, &size); err != nil {
			return err
		}
		hash := sha256.New()
		_, err := io.CopyBuffer(hash, io.LimitReader(os.Stdin, total), make([]byte, size))
		fmt.Printf("%x\n", hash.Sum(nil))
		return err
	case "non-blocking-stdin":
		return windows.SetNamedPipeHandleState(windows.Stdin, new(uint32(windows.PIPE_NOWAIT)), nil, nil)
	case "pid": // pid FILE
		return os.WriteFile(args[0], fmt.Appendln(nil, os.Getpid()), 0o644)
	case "await": // await FILE
		if !eventually(func() bool { return exists(args[0]) }) {
			return fmt.Errorf("%s never came", args[0])
		}
	case "sleep":
		time.Sleep(2 * waitTimeout)
	case "spawn":
		return spawn(args)
	case "check-again":
		nested := exec.Command("retry", "-q", "--check", "check-again", "helper")
		nested.Stderr = os.Stderr
		return nested.Run()
	case "console":
		return onConsole(args)
	case "ctrl-c":
		return pressCtrlC()
	default:
		return fmt.Errorf("no step %q", name)
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// spawn leaves a helper running, whose steps have "and" between them. Like Git's bash,
// it takes the new process out of the Job Object if that is allowed.
func spawn(args []string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	for i := range args {
		if args[i] == "and" {
			args[i] = "then"
		}
	}
	start := func(flags uint32) error {
		child := exec.Command(self, args...)
		child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
		child.SysProcAttr = &syscall.SysProcAttr{CreationFlags: flags}
		return child.Start()
	}
	if err := start(windows.CREATE_BREAKAWAY_FROM_JOB); !errors.Is(err, windows.ERROR_ACCESS_DENIED) {
		return err
	}
	return start(0)
}
