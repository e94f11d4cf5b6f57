package process

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
)

// CommandError means that the command does not exist or cannot be run.
// Any other error from Start is a system error, such as a full process table.
type CommandError struct {
	Name     string
	NotFound bool
	Hint     string
	Err      error
}

func (e *CommandError) Error() string {
	name := e.Name
	if word := safeName(name); word != name {
		name = word + " ..."
	}
	text := fmt.Sprintf("cannot run %q: %v", name, e.Err)
	if e.Hint != "" {
		text += " (" + e.Hint + ")"
	}
	return text
}

func (e *CommandError) Unwrap() error { return e.Err }

func notFound(name string) *CommandError {
	return &CommandError{Name: name, NotFound: true, Err: errors.New("command not found"), Hint: hintFor(name)}
}

// hintFor guesses what was meant by a command that does not exist.
func hintFor(name string) string {
	const builtins = ". : [[ ! { alias builtin case cd command declare eval exec exit export for hash if let local popd pushd " +
		"read return set shopt source time trap type ulimit umask unset until wait while"
	switch unit := strings.TrimLeft(name, digits+"."); {
	case name == "":
		return "the first word of the command is empty"
	case safeName(name) != name:
		return "to run a command line in a shell, use -c"
	case slices.Contains(strings.Fields(builtins), name):
		return "it is a shell builtin; use -c '" + name + " ...'"
	case strings.Trim(name, digits) == "":
		return fmt.Sprintf("for %s attempts, write retry -n %[1]s command", name)
	case unit != name && slices.Contains([]string{"", "ms", "s", "m", "h"}, unit):
		return fmt.Sprintf("for a timeout, write retry -t %s command", name)
	case strings.HasPrefix(name, "-"):
		return "retry's flags come first: put them before -- and before any NAME=value"
	case mayBeFunction(name):
		return fmt.Sprintf("if it is a shell function, run export -f %s first; this works only in bash", name)
	}
	return ""
}

// mayBeFunction reports whether name looks like a shell function's, and not like a file's or an address.
// Bash, which sets SHLVL, also has names such as my-task and lib::task.
func mayBeFunction(name string) bool {
	inBash := strings.NewReplacer("-", "_", "::", "_").Replace(name)
	return isIdentifier(name) && runtime.GOOS != "windows" || os.Getenv("SHLVL") != "" && isIdentifier(inBash)
}
