package tasks

import (
	"runtime"
	"slices"
	"strings"

	"retry/internal/hook"
)

// variable is one entry of env. Its value can be a secret, so no message repeats it.
type variable struct {
	name string
	located
}

func (v variable) entry() string { return v.name + "=" + v.text }

// addEnv takes the key env itself, which is a table or a list of NAME=value, or a name below it.
func (l *loader) addEnv(e entry, path keyPath, below []string) error {
	s, err := l.sectionFor(e, path)
	switch {
	case err != nil:
		return err
	case len(below) > 1:
		return e.errorf("env: a name with a dot needs quotes, as in %q", strings.Join(below, "."))
	case len(below) == 1 && (e.isTable || e.isList):
		return e.errorf("env: %s must be text, a number, true or false", e.name())
	case len(below) == 1:
		return l.addVariable(s, path, variable{e.name(), located{e.written, e.place}})
	}
	for _, item := range e.texts {
		name, text, found := strings.Cut(item, "=")
		if !found || !e.isList {
			return e.errorf(`env must be a table, as in env = { NAME = "value" }, or a list of "NAME=value"`)
		}
		if err := l.addVariable(s, path, variable{name, located{text, e.place}}); err != nil {
			return err
		}
	}
	return l.claim(e, path)
}

func (l *loader) addVariable(s *section, path keyPath, v variable) error {
	switch {
	case v.name == "", strings.ContainsAny(v.name, "=\x00"), v.name != strings.TrimSpace(v.name):
		return v.at.errorf("env: a name cannot be empty, contain = or NUL, or start or end with a space")
	case strings.ContainsRune(v.text, 0):
		return v.at.errorf("env: the value of %s contains a NUL character", v.name)
	case setByRetry(v.name):
		l.warn(v.at, "env: %s is ignored, because retry sets it", v.name)
		return nil
	case v.refersToItself():
		l.warn(v.at, "env: %s is set exactly as written, because variables are not expanded; to extend it, use export in the run key", v.name)
	}
	s.env = append(s.env, v)
	s.environ = append(s.environ, v.entry())
	path.variable = v.name
	return l.claim(entry{place: v.at, key: []string{v.name}}, path)
}

func setByRetry(name string) bool {
	return slices.Contains([]string{
		"PWD", "RETRY_ATTEMPT", "RETRY_ATTEMPT_LIMIT", "RETRY_JOB_ID",
		"RETRY_LAST_EXIT_CODE", "RETRY_LAST_CLASS", "RETRY_LAST_REASON", "RETRY_LAST_OUTPUT", hook.ListVariable,
	}, name)
}

// refersToItself finds values such as PATH = "bin:$PATH", which is never meant as it is written.
func (v variable) refersToItself() bool {
	references := []string{"$" + v.name, "${" + v.name + "}", "%" + v.name + "%"}
	return slices.ContainsFunc(references, func(reference string) bool { return strings.Contains(v.text, reference) })
}

// mergeEnv lists the variables in the file's order, each once and with its last value.
func mergeEnv(variables []variable) (merged []variable) {
	placeOf := map[string]int{}
	for _, v := range variables {
		name := v.name
		if runtime.GOOS == "windows" {
			name = strings.ToUpper(name)
		}
		if at, found := placeOf[name]; found {
			merged[at] = v
			continue
		}
		placeOf[name] = len(merged)
		merged = append(merged, v)
	}
	return merged
}
