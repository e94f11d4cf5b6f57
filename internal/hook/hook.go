// Package hook says what a hook is, and keeps a hook that calls retry from starting itself without end.
package hook

import (
	"fmt"
	"hash/fnv"
)

// A Kind is the name of a hook's flag.
type Kind string

// The kinds.
const (
	Check     Kind = "check"
	Probe     Kind = "probe"
	OnTimeout Kind = "on-timeout"
	OnRetry   Kind = "on-retry"
	Fallback  Kind = "fallback"
	OnGiveUp  Kind = "on-give-up"
)

// A Source is where a hook was set.
type Source int

// The sources.
const (
	Flag      Source = iota
	TaskKey          // a task's own key
	SharedKey        // in [defaults] or a policy
	Variable
)

// A Hook is shell text that runs at a certain point of a job.
type Hook struct {
	Kind   Kind
	Text   string
	Source Source
	Origin string // tells hooks with the same text apart: the variable, the task file, the directory, or both of these
}

// Shared reports whether the hook's source also gives it to a retry that the hook calls.
func (h Hook) Shared() bool { return h.Source == SharedKey || h.Source == Variable }

// id identifies the kind and the text. The text itself can be long, and can hold secrets.
func (h Hook) id() string { return string(h.Kind) + ":" + hash(h.Text) }

func hash(text string) string {
	sum := fnv.New64a()
	sum.Write([]byte(text))
	return fmt.Sprintf("%016x", sum.Sum64())
}

// A Set is the hooks of one job.
type Set map[Kind]Hook

// Has reports whether the job has a hook of this kind.
func (s Set) Has(kind Kind) bool { return s[kind].Text != "" }

// Texts returns the text of each of these hooks that the job has.
func (s Set) Texts(kinds ...Kind) (texts []string) {
	for _, kind := range kinds {
		if s.Has(kind) {
			texts = append(texts, s[kind].Text)
		}
	}
	return texts
}
