// Package stepfiles repairs the files through which a step of GitHub Actions sets variables and outputs.
//
// The runner reads those files after the step. If an attempt writes "NAME<<EOF" and then fails, the runner takes
// everything that follows for a part of that value. Other processes of the step write to the same files, so a
// repair removes only what is broken, and nothing is touched unless a command has failed.
package stepfiles

import (
	"os"
	"slices"
	"strings"
	"unicode"
)

// variables name the files that hold multi-line values. GITHUB_PATH and GITHUB_STEP_SUMMARY are not
// among them, because there a failed attempt's lines do not change the meaning of later lines.
var variables = [...]string{"GITHUB_ENV", "GITHUB_OUTPUT", "GITHUB_STATE"}

// A Snapshot is the state of the step's files before a command starts. It keeps no file open, and may be nil.
type Snapshot []*stepFile

// Observe reads the files that env names. Outside GitHub Actions it returns nil.
//
// It leaves out a file that argv names, or that is retry's stdout or stderr. That is how a user turns the repair off.
func Observe(argv, env []string) Snapshot {
	if lookUp(env, "GITHUB_ACTIONS") != "true" {
		return nil
	}
	var files Snapshot
	for _, variable := range variables {
		path := lookUp(env, variable)
		if path == "" || isInArguments(path, argv) || isOwnOutput(path) {
			continue
		}
		if file := observe(variable, path); file != nil && !slices.ContainsFunc(files, file.isSameAs) {
			files = append(files, file)
		}
	}
	return files
}

// Repair removes the broken parts of what has been appended since Observe. Call it only after a failure.
// cutOff says that the command was stopped or died of a signal, so that an unfinished line may be incomplete.
func (s Snapshot) Repair(cutOff bool, warn func(message string)) {
	for _, file := range s {
		if warning := file.repair(cutOff); warning != "" {
			warn(warning)
		}
	}
}

// lookUp returns the value of a variable, or "" if it is not set.
func lookUp(env []string, name string) string {
	for _, entry := range slices.Backward(env) {
		if value, found := strings.CutPrefix(entry, name+"="); found {
			return value
		}
	}
	return ""
}

// isInArguments reports whether an argument contains the path, and not just a longer name that starts with it.
func isInArguments(path string, argv []string) bool {
	return slices.ContainsFunc(argv, func(arg string) bool {
		return slices.ContainsFunc(strings.Split(arg, path)[1:], func(after string) bool {
			return after == "" || !continuesName(rune(after[0]))
		})
	})
}

func continuesName(char rune) bool {
	return unicode.IsLetter(char) || unicode.IsDigit(char) || strings.ContainsRune("._-", char)
}

// isOwnOutput reports whether the file is the stdout or stderr of retry, where the command's output goes.
func isOwnOutput(path string) bool {
	file, err := os.Stat(path)
	return err == nil && slices.ContainsFunc([]*os.File{os.Stdout, os.Stderr}, func(stream *os.File) bool {
		info, err := stream.Stat()
		return err == nil && os.SameFile(file, info)
	})
}
