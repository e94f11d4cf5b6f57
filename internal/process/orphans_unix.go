//go:build unix

package process

import (
	"os"
	"slices"
	"sync"
	"syscall"
)

// adoptOrphans makes retry the parent of descendants that lose theirs, and reports whether the system allows that.
var adoptOrphans = sync.OnceValue(becomeReaper)

// orphansIn returns the processes among which a command's orphans are: retry's children or,
// where it cannot adopt, also those of init and of any ancestor, since one may adopt in its place.
func orphansIn(table []entry) []entry {
	adopters := map[int]bool{os.Getpid(): true}
	if !adoptOrphans() {
		adopters = selfAndAncestors(table)
		adopters[1] = true
	}
	return slices.DeleteFunc(slices.Clone(table), func(e entry) bool { return !adopters[e.parent] })
}

// selfAndAncestors returns the ids of retry and its ancestors.
func selfAndAncestors(table []entry) map[int]bool {
	parents := map[int]int{}
	for _, e := range table {
		parents[e.pid] = e.parent
	}
	ancestors := map[int]bool{}
	for pid := os.Getpid(); pid > 0 && !ancestors[pid]; pid = parents[pid] {
		ancestors[pid] = true
	}
	return ancestors
}

// orphanTest returns a function that reports whether a process is an orphan that this command started.
//
// Not every child of retry is one. Retry is also the parent of daemons from hooks and earlier attempts, of their
// orphans, of the children of a shell that ran "exec retry" and, as PID 1, of the orphans of "docker exec".
// The Mark in an orphan's environment decides. Without a Mark, an orphan counts only if retry has adopted it and
// it cannot have one of those other origins. If it can, it is left running and listed in t.doubtful.
func (t *tree) orphanTest(orphans []entry) func(entry) bool {
	s, self, selfGroup := t.supervisor, os.Getpid(), syscall.Getpgrp()
	s.mu.Lock()
	orphans = slices.DeleteFunc(orphans, func(e entry) bool { return s.children[e.pid] != nil })
	newest := s.newest
	s.mu.Unlock()
	older := slices.DeleteFunc(slices.Clone(orphans), func(e entry) bool { return !e.olderThan(t.leader) })
	t.doubtful = nil

	return func(e entry) bool {
		if e.olderThan(t.leader) || !slices.Contains(orphans, e) {
			return false
		}
		if e.group != selfGroup && slices.ContainsFunc(older, func(old entry) bool { return old.group == e.group }) {
			return false
		}
		env := environOf(e.pid)
		if slices.Contains(env, t.mark.Job) {
			hookKind, _ := valueIn(env, HookVariable)
			ofAnotherHook := hookKind != "" && hookKind != t.hookKind || slices.Contains(env, t.hookMark())
			return slices.Contains(env, t.mark.Attempt) && !ofAnotherHook
		}
		if t.isHook { // the orphan may be the command's
			return false
		}
		s.mu.Lock()
		ofEarlierJob := slices.ContainsFunc(env, func(v string) bool { return s.earlierJobs[v] })
		s.mu.Unlock()
		mayBeFromHook := newest.pid != t.pid && !e.olderThan(newest) // a hook has started since the command did
		if ofEarlierJob || e.parent != self || mayBeFromHook && e.group == newest.pid {
			return false
		}
		// A process that is started in a container from outside gets the container's environment, as retry did.
		mayBeOutsider := self == 1 && slices.Contains(env, "PATH="+os.Getenv("PATH"))
		mayBeFromOlder := slices.ContainsFunc(older, func(old entry) bool { return old.parent == self })
		if mayBeFromOlder || mayBeFromHook || mayBeOutsider {
			t.doubtful = append(t.doubtful, e.pid)
			return false
		}
		return true
	}
}
