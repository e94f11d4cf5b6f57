package hook

import (
	"encoding/json"
	"slices"
	"strings"
)

// The variables that tell a nested retry which hooks it has been started from, directly or indirectly.
// Older releases know only the first, which lists the ids. The second has the details of each.
const (
	ListVariable    = "RETRY_RUNNING_HOOKS"
	DetailsVariable = "RETRY_HOOK_ORIGINS"
)

// MaxDepth is how many hooks of one kind and text may run inside each other.
const MaxDepth = 8

// Outer is the hooks of outer retries that this process has been started from, the outermost first.
type Outer []outerHook

type outerHook struct {
	ID     string `json:"id"`
	Origin string `json:"origin"` // a hash; empty if an older release has started the hook
	Shared bool   `json:"shared,omitzero"`
	Marker []byte `json:"marker,omitzero"` // the name of its marker, which need not be UTF-8; empty if it has none
}

// OuterIn reads the outer hooks from an environment.
func OuterIn(environ []string) (outer Outer) {
	for id := range strings.FieldsSeq(valueIn(environ, ListVariable)) {
		outer = append(outer, outerHook{ID: id, Shared: true})
	}
	if len(outer) == 0 {
		return nil
	}
	var details Outer
	_ = json.Unmarshal([]byte(valueIn(environ, DetailsVariable)), &details) // the ids alone still limit the depth
	for i := range min(len(outer), len(details)) {
		if details[i].ID == outer[i].ID {
			outer[i] = details[i]
		}
	}
	return outer
}

func valueIn(environ []string, name string) string {
	for _, entry := range environ {
		if value, found := strings.CutPrefix(entry, name+"="); found {
			return value
		}
	}
	return ""
}

// A Skip says why a hook does not run.
type Skip int

// The reasons.
const (
	NotSkipped Skip = iota
	SameHook        // this process comes from that very hook
	TooDeep         // it comes from MaxDepth hooks with the same kind and text
)

// Skips decides whether a hook that is due now is skipped. A shared hook is skipped even after the outer one has
// ended, because nobody has chosen it for this call. Any other is skipped only while the outer one is still running.
func (o Outer) Skips(h Hook) Skip {
	id, origin, depth := h.id(), hash(h.Origin), 0
	for _, outer := range o {
		if outer.ID != id {
			continue
		}
		state := stateOf(outer.Marker)
		if h.Shared() && (outer.Origin == origin || outer.Origin == "") || outer.Origin == origin && state == running {
			return SameHook
		}
		if state != ended {
			depth++
		}
	}
	if depth >= MaxDepth {
		return TooDeep
	}
	return NotSkipped
}

// Start returns the environment entries for a hook that is about to start. Call done when it has ended.
func (o Outer) Start(h Hook) (entries []string, done func()) {
	// Without this, the list would grow with each round of a job that starts itself again in the background.
	hooks := slices.DeleteFunc(slices.Clone(o), func(outer outerHook) bool { return !outer.Shared && stateOf(outer.Marker) == ended })
	marker, done := newMarker()
	hooks = append(hooks, outerHook{ID: h.id(), Origin: hash(h.Origin), Shared: h.Shared(), Marker: []byte(marker)})

	ids := make([]string, len(hooks))
	for i, outer := range hooks {
		ids[i] = outer.ID
	}
	details, _ := json.Marshal(hooks) // these types cannot fail
	return []string{ListVariable + "=" + strings.Join(ids, " "), DetailsVariable + "=" + string(details)}, done
}
