package chain

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"retry/internal/history"
)

// This file continues the chains that earlier releases have stored.
// The release 6b17d40 stored no definition, and neither it nor ab195ad stored a task file.

// isSameDefinition assumes that a task which was stored without its definition has not been edited since.
func isSameDefinition(stored, current string) bool { return stored == current || stored == "" }

// isKeptForOtherTasks reports whether all tasks with resume have finished under 6b17d40, which kept their successes
// while a task without resume was failing. They count until a call has skipped them all.
func (t *savedTasks) isKeptForOtherTasks() bool {
	if len(t.storeOf) == len(t.chain.Items) || !t.allFinished(maps.Keys(t.storeOf)) {
		return false
	}
	for name := range t.storeOf {
		if stored, _ := t.finished(name); stored.Definition == "" {
			return true
		}
	}
	return false
}

// addMissingDefinitions makes sure that a later edit is noticed, in a chain that has tasks left to resume.
func (t *savedTasks) addMissingDefinitions() error {
	if t.isKeptForOtherTasks() {
		return nil
	}
	for _, store := range t.rows.stores {
		updates := map[history.ChainTask]history.Chain{}
		for _, s := range t.chain.Items {
			if stored, _ := t.finished(s.Name); stored.store == store && stored.Definition == "" {
				updates[stored.ChainTask] = history.Chain{Key: stored.Key, Definition: t.chain.definition(s), File: stored.File}
			}
		}
		if err := store.UpdateChainTasks(updates); err != nil {
			return err
		}
	}
	return t.rows.reload()
}

// assignProjects moves each success that was stored without a task file to the project that ran it.
// Such a row has the key of the link's target, which all projects that link to one file have in common.
// The rows of all those projects move at once, because new attempts would hide where they came from.
func assignProjects(store *history.Store, file string) error {
	if _, err := store.Revision(); err != nil {
		return err
	}
	target := withoutLinks(file)
	sharedPrefix := keyPrefix(target)
	stored, err := store.ChainTasks(sharedPrefix)
	if err != nil {
		return err
	}
	updates := map[history.ChainTask]history.Chain{}
	for _, task := range stored {
		if task.File != "" {
			continue
		}
		owner, err := fileThatRan(store, task.Name, target)
		if err != nil {
			return err
		}
		key := keyPrefix(owner) + strings.TrimPrefix(task.Key, sharedPrefix)
		updates[task] = history.Chain{Key: key, Definition: task.Definition, File: owner}
	}
	return store.UpdateChainTasks(updates)
}

// fileThatRan returns the path by which target was read when a task succeeded in a chain that is still unfinished.
// If several projects have run the task, that is the latest one which has left a task unfinished, or else the latest.
// If the attempts do not tell, it returns target.
func fileThatRan(store *history.Store, task, target string) (string, error) {
	successes, err := store.TaskSuccesses(task)
	if err != nil {
		return "", err
	}
	successes = slices.DeleteFunc(successes, func(success history.TaskSuccess) bool {
		resolved, err := filepath.EvalSymlinks(success.File)
		return err == nil && resolved != target // a path that is gone may have been a link to it
	})
	if len(successes) == 0 {
		return target, nil
	}
	owner := successes[0].File
	for i := 0; len(successes) > 1 && i < len(successes); i++ {
		unfinished, err := store.HasUnfinishedTaskAfter(successes[i])
		if err != nil {
			return "", err
		}
		if unfinished {
			owner = successes[i].File
			break
		}
	}
	if withoutLinks(owner) != target {
		return target, nil
	}
	return owner, nil
}
