package settings

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"retry/internal/spell"
	"retry/internal/value"
)

// maxQuoted is how much of a bad value a message repeats.
const maxQuoted = 80

// Assignment is a checked value of one setting, and where it came from.
type Assignment struct {
	Setting *Setting
	Values  []string
	Source  string // such as "--delay", "RETRY_CLI_DELAY" or "retry.toml:3: delay"
	Skipped bool   // it is a hook that an outer retry is already running

	store   func(*Options)
	builtIn bool // a default, or a field of a built-in policy: not the user's own choice
	rank    int  // of its layer; set by Resolve
}

// Layer is what one source says: the flags, the environment, or a table of the file.
type Layer []Assignment

// Assign checks values for a setting. An error starts with the source.
func (s *Setting) Assign(source string, values ...string) (Assignment, error) {
	store, bad, err := s.parse(values)
	if err != nil {
		if len(bad) > maxQuoted {
			bad = strings.ToValidUTF8(bad[:maxQuoted], "") + "..."
		}
		return Assignment{}, fmt.Errorf("%s %s: %w", source, quote(bad), err)
	}
	if !s.Repeats {
		values = values[len(values)-1:]
	}
	return Assignment{Setting: s, Values: values, Source: source, store: store}, nil
}

// quote leaves the backslashes of a pattern or a path as they were typed.
func quote(text string) string {
	if strconv.CanBackquote(text) && !strings.Contains(text, `"`) {
		return `"` + text + `"`
	}
	return strconv.Quote(text)
}

// isOff reports whether the assignment turns a boolean flag off.
func (a Assignment) isOff() bool {
	if !a.Setting.IsBoolean() {
		return false
	}
	on, _ := value.Bool(a.Values[0]) // checked by Assign
	return !on
}

func (l Layer) find(name string) (Assignment, bool) {
	if at := slices.IndexFunc(l, func(a Assignment) bool { return a.Setting.Name == name }); at >= 0 {
		return l[at], true
	}
	return Assignment{}, false
}

// Has reports whether the layer sets a setting, other than by turning it off.
func (l Layer) Has(name string) bool {
	a, found := l.find(name)
	return found && !a.isOff()
}

// Apply stores the layer's values alone, with no defaults and no checks of one against another.
func (l Layer) Apply(o *Options) {
	for _, a := range l {
		a.store(o)
	}
}

// PathWarnings checks the paths that start with ~ in a layer of flags or variables.
func (l Layer) PathWarnings() (warnings []string) {
	for _, a := range l {
		if !a.Setting.IsPath() {
			continue
		}
		if warning := value.TildeWarning(a.Values[0], "."); warning != "" {
			warnings = append(warnings, a.Source+" "+warning)
		}
	}
	return warnings
}

// Environment reads the variables. One that is no setting's gets a warning, not an error:
// it may be meant for another release.
func (t Table) Environment(environ []string) (layer Layer, warnings []string, err error) {
	for _, entry := range environ {
		name, text, _ := strings.Cut(entry, "=")
		flag, ours := strings.CutPrefix(name, VariablePrefix)
		if !ours || text == "" {
			continue
		}
		s := t.Find(strings.ToLower(strings.ReplaceAll(flag, "_", "-")))
		switch {
		case s == nil:
			warnings = append(warnings, name+" is ignored: there is no such setting"+spell.Hint(name, t.variables()))
		case s.Scope == FlagOnly:
			warnings = append(warnings, fmt.Sprintf("%s is ignored: --%s works only as a flag", name, s.Name))
		case s.Scope == FlagOrTask:
			warnings = append(warnings, fmt.Sprintf("%s is ignored: --%s works only as a flag or as a task's own key", name, s.Name))
		default:
			a, err := s.Assign(name, text)
			if err != nil {
				return nil, nil, err
			}
			layer = append(layer, a)
		}
	}
	return layer, warnings, nil
}

func (t Table) variables() (names []string) {
	for i := range t {
		if t[i].Scope == Anywhere || t[i].Scope == NotInFile {
			names = append(names, t[i].Variable())
		}
	}
	return names
}

// builtIn makes a layer from pairs of name and value that are written in this package.
func (t Table) builtIn(source string, pairs ...string) (layer Layer) {
	for pair := range slices.Chunk(pairs, 2) {
		a, err := t.Find(pair[0]).Assign(source, pair[1])
		if err != nil {
			panic(err) // a mistake in the table, which any test meets
		}
		a.builtIn = true
		layer = append(layer, a)
	}
	return layer
}
