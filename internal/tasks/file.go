// Package tasks finds and reads the TOML file of defaults, policies and tasks, and puts tasks in order.
package tasks

import (
	"os"
	"path/filepath"
	"slices"

	"retry/internal/settings"
)

// File is a checked file: every value is valid, every name is known, and there is no cycle.
type File struct {
	Path    string // as messages name it
	AbsPath string
	Dir     string  // absolute; what its paths are relative to
	Tasks   []*Task // in the file's order

	warnings []string
	defaults section
	policies map[string]settings.Layer // by name in lower case
	byName   map[string]*Task
}

// section is what [defaults] and a task can both hold.
type section struct {
	settings settings.Layer
	dir      *located // an absolute path; nil if unset
	env      []variable
	environ  []string // env as NAME=value; the jobs share it, because a copy for each task could fill the memory
}

// located is a value and where the file gives it.
type located struct {
	text string
	at   place
}

// Task is one table under [tasks]. It has Argv or Shell, or else is a group, which only needs others.
type Task struct {
	Name        string
	Description string
	Argv        []string
	Shell       string
	NeedNames   []string // as the file lists them
	Needs       []*Task  // with no groups; set by Plan

	section
	declaredNeeds []*Task
	neededBy      []*Task // directly
	at, needsAt   place
	firstJobKey   *entry // the first key that only a task that runs can use
}

func (t *Task) isGroup() bool { return t.Argv == nil && t.Shell == "" }

// HasKey reports whether the task's own table sets a setting, which is named by its long flag.
func (t *Task) HasKey(name string) bool { return t.settings.Has(name) }

// Load reads and checks a file. An error names the file, the line and the cause.
func Load(path string, table settings.Table) (*File, error) {
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	dir, err := dirOf(path)
	if err != nil {
		return nil, place{path: path}.errorf("cannot find its directory: %w", err)
	}
	f := &File{
		Path: path, AbsPath: filepath.Join(dir, filepath.Base(path)), Dir: dir,
		policies: map[string]settings.Layer{}, byName: map[string]*Task{},
	}
	l := loader{File: f, table: slices.Concat(table, table.SchedulerKeys()), seen: map[keyPath]int{}}
	if err := walk(path, text, l.add); err != nil {
		return nil, err
	}
	if err := f.link(); err != nil {
		return nil, err
	}
	return f, f.checkSettings(table)
}

// dirOf returns the absolute directory of a file, by the name that the user knows unless that is another directory:
// in one that was entered through a link, ".." does not lead to where $PWD suggests.
func dirOf(path string) (string, error) {
	relative := filepath.Dir(path)
	dir, err := filepath.Abs(relative)
	if err != nil || filepath.IsAbs(relative) || sameFile(dir, relative) {
		return dir, err
	}
	current, err := realWorkingDir()
	return filepath.Join(current, relative), err
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func (f *File) warnOnce(warning string) {
	if !slices.Contains(f.warnings, warning) {
		f.warnings = append(f.warnings, warning)
	}
}

// TakeWarnings returns what has been found since the last call, in loading the file and in making options from it.
func (f *File) TakeWarnings() []string {
	warnings := f.warnings
	f.warnings = nil
	return warnings
}
