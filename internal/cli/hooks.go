package cli

import (
	"os"
	"path/filepath"
	"slices"

	"retry/internal/hook"
	"retry/internal/settings"
)

// settleHooks gives each hook its origin, and marks those that would be skipped now. A shared hook that is
// skipped is removed. For any other, the job decides when the hook is due.
func (a *app) settleHooks(o *settings.Options) {
	for kind, h := range o.Hooks {
		h.Origin = a.originOf(h.Source, o.Dir)
		o.Hooks[kind] = h
		skip := hook.OuterIn(a.Environ).Skips(h)
		at := slices.IndexFunc(o.Sources, func(set settings.Assignment) bool { return set.Setting.Name == string(kind) })
		o.Sources[at].Skipped = skip != hook.NotSkipped
		if skip == hook.SameHook && h.Shared() {
			delete(o.Hooks, kind)
		}
	}
}

func (a *app) originOf(source hook.Source, taskDir string) string {
	switch source {
	case hook.Variable:
		return "variable"
	case hook.Flag:
		dir, _ := os.Getwd() // empty if the directory has been removed
		return "flag\x00" + withoutLinks(dir) + "\x00" + withoutLinks(taskDir)
	}
	// Projects that link to one shared file stay apart, because only the directory is resolved.
	dir, name := filepath.Split(a.file.AbsPath)
	origin := "file\x00" + filepath.Join(withoutLinks(dir), name)
	if source == hook.TaskKey { // the same text can mean another script in another directory
		origin += "\x00" + withoutLinks(taskDir)
	}
	return origin
}

func withoutLinks(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}
