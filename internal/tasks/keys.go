package tasks

import (
	"fmt"
	"slices"
	"strings"

	"retry/internal/settings"
	"retry/internal/spell"
)

// addSetting takes a key that is a flag's name, or another scheduler's name for one.
func (l *loader) addSetting(e entry, path keyPath) error {
	setting := l.settingFor(path.key)
	switch {
	case setting == nil, path.kind == inTasks && path.key == "shell":
		return e.errorf("unknown key %q%s", e.name(), l.keyHint(path.key))
	case !setting.HasKey():
		return e.errorf("%s cannot be set in a file; use --%s", e.name(), setting.Name)
	case path.kind != inTasks && setting.Scope == settings.FlagOrTask:
		return e.errorf("%s stops a running command, so it cannot be set in [defaults] or a policy; set it in each task that needs it", e.name())
	case path.kind == inTasks && setting.Name == "name":
		return e.errorf("%s cannot be set in a task, because the job always has the task's name", e.name())
	case path.kind == inPolicies && setting.Name == "policy":
		return e.errorf("a policy cannot use another policy")
	}
	path.key = setting.Name
	if path.kind == inTasks { // elsewhere, restart_delay can be for the services and delay for the rest
		path.key = strings.TrimPrefix(path.key, "restart-")
	}
	if err := l.claim(e, path); err != nil {
		return err
	}
	a, err := l.assign(setting, e)
	if err != nil {
		return err
	}
	if path.kind == inPolicies {
		l.policies[path.name] = append(l.policies[path.name], a)
		return nil
	}
	s, err := l.sectionFor(e, path)
	if err == nil {
		s.settings = append(s.settings, a)
	}
	return err
}

func (l *loader) settingFor(key string) *settings.Setting {
	if at := slices.IndexFunc(l.table, func(s settings.Setting) bool { return slices.Contains(s.FileKeys, key) }); at >= 0 {
		return &l.table[at]
	}
	return l.table.Find(key)
}

func (l *loader) assign(s *settings.Setting, e entry) (settings.Assignment, error) {
	texts := e.texts
	switch {
	case e.isBool && !s.IsBoolean():
		hint := ""
		if len(s.Suggest) > 0 {
			hint = ", such as " + strings.Join(s.Suggest, ", ")
		}
		return settings.Assignment{}, e.errorf("%s takes a value%s, not %s", e.name(), hint, texts[0])
	case e.isList && !s.Repeats && !s.Commas:
		return settings.Assignment{}, e.errorf("%s takes one value, not a list", e.name())
	case e.isList && !s.Repeats:
		texts = []string{strings.Join(texts, ",")}
	case s.IsPath():
		path, err := l.absolutePath(e)
		if err != nil {
			return settings.Assignment{}, err
		}
		texts = []string{path}
	}
	return s.Assign(fmt.Sprintf("%s: %s", e.place, e.name()), texts...)
}

// ourKeyFor translates a key of another task runner, or returns nothing.
func ourKeyFor(key string) string {
	switch strings.ReplaceAll(key, "-", "") {
	case "shell", "command", "commands", "cmd", "cmds", "script":
		return "run"
	case "deps", "dependson", "depends", "dependencies", "requires", "after":
		return "needs"
	case "cwd", "workdir", "workingdir", "workingdirectory", "directory", "chdir":
		return "dir"
	case "environment", "envs", "envvars", "variables", "vars":
		return "env"
	case "desc", "doc", "help", "summary":
		return "description"
	}
	return ""
}

func (l *loader) keyHint(key string) string {
	if ours := ourKeyFor(key); ours != "" {
		return fmt.Sprintf("; did you mean %q?", ours)
	}
	keys := []string{"run", "needs", "description", "dir", "env"}
	for _, s := range l.table {
		if s.HasKey() {
			keys = append(append(keys, s.Name), s.FileKeys...)
		}
	}
	for i, key := range keys {
		keys[i] = strings.ReplaceAll(key, "-", "_")
	}
	return spell.Hint(strings.ReplaceAll(key, "-", "_"), keys)
}
