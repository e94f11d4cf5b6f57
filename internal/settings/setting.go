// Package settings holds the one table behind flags, variables and file keys,
// and resolves what they say into the options of a call.
package settings

import (
	"slices"
	"strings"

	"retry/internal/hook"
	"retry/internal/job"
	"retry/internal/value"
)

// VariablePrefix starts the name of every variable that retry reads.
const VariablePrefix = "RETRY_CLI_"

// Scope says where a setting may be given.
type Scope int

// The scopes.
const (
	Anywhere   Scope = iota // flag, variable or file key
	FlagOrTask              // flag or a task's own key: it stops a running command, so it must not reach other jobs
	NotInFile               // flag or variable
	FlagOnly                // it chooses what to do
)

// Setting is one row of the table.
type Setting struct {
	Name     string // the long flag
	Short    string // a letter, or empty
	Alias    string // another long flag, or empty
	Arg      string // what help calls the value; empty for a boolean flag
	Default  string
	Help     string
	Brief    string // a shorter Help, for the settings that -h shows
	Scope    Scope
	Repeats  bool     // each use adds a value
	Commas   bool     // one value may list several items
	Suggest  []string // values for completion
	FileKeys []string // other schedulers' names for it
	Group    string   // set by Table

	parse parser
}

// parser checks a setting's values, of which there is one unless it Repeats, and returns how to store them.
// With an error it returns the value at fault.
type parser func(texts []string) (store func(*Options), bad string, err error)

// Variable returns the name of the setting's environment variable.
func (s *Setting) Variable() string {
	return VariablePrefix + strings.ToUpper(strings.ReplaceAll(s.Name, "-", "_"))
}

// HasKey reports whether a task file can set the setting.
func (s *Setting) HasKey() bool { return s.Scope == Anywhere || s.Scope == FlagOrTask }

// IsBoolean reports whether the flag needs no value.
func (s *Setting) IsBoolean() bool { return s.Arg == "" }

// IsPath reports whether the value names a file or a directory.
func (s *Setting) IsPath() bool { return s.Arg == "FILE" || s.Arg == "DIR" }

// IsShellText reports whether the value is text for the shell, as that of every hook is.
func (s *Setting) IsShellText() bool { return s.Arg == "TEXT" }

// Options is what one call of retry, or one task, is asked to do.
type Options struct {
	job.Config
	ConfigFile string

	Shell                   string
	Tasks                   []string
	ListTasks, DryRun, JSON bool

	HistoryRequest

	Help, Version bool
	Completion    string

	// Sources lists the settings that do not have their built-in default, in the order of the table.
	Sources []Assignment
}

// one makes the parser of a setting with a single value.
func one[T any](parse func(string) (T, error), store func(*Options, T)) parser {
	return func(texts []string) (_ func(*Options), bad string, err error) {
		var parsed T
		for _, text := range texts { // a flag given twice: the last wins, and both must be right
			if parsed, err = parse(text); err != nil {
				return nil, text, err
			}
		}
		return func(o *Options) { store(o, parsed) }, "", nil
	}
}

// hookText makes the parser of a hook.
func hookText(kind hook.Kind) parser {
	return one(value.Text, func(o *Options, text string) {
		if o.Hooks == nil {
			o.Hooks = hook.Set{}
		}
		o.Hooks[kind] = hook.Hook{Kind: kind, Text: text}
	})
}

// many makes the parser of a setting whose values add up.
func many[T any](parse func(string) ([]T, error), store func(*Options, []T)) parser {
	return func(texts []string) (func(*Options), string, error) {
		var all []T
		for _, text := range texts {
			parsed, err := parse(text)
			if err != nil {
				return nil, text, err
			}
			all = append(all, parsed...)
		}
		return func(o *Options) { store(o, slices.Clip(all)) }, "", nil
	}
}

func commaList[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) { return value.List(text, parse) }
}

func whole[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		parsed, err := parse(text)
		return []T{parsed}, err
	}
}

// choice parses a name into its place in names, which are in the order of T's constants.
func choice[T ~int](names []string) func(string) (T, error) {
	return func(text string) (T, error) {
		at, err := value.Choice(text, names)
		return T(at), err
	}
}
