//go:build compat && unix

package compat

import "slices"

// A task is one task of a chain, with the state that the documented rules give it.
type task struct {
	name   string
	needs  []*task
	resume bool
	keys   settings // besides needs and resume

	broken   bool // its command fails
	gaveUp   bool
	finished bool // its success is remembered
}

// dependsOn reports whether t needs other, directly or indirectly.
func (t *task) dependsOn(other *task) bool {
	return slices.ContainsFunc(t.needs, func(need *task) bool { return need == other || need.dependsOn(other) })
}

// A chain follows which successes are remembered. It predicts no output; that comes from the releases.
type chain struct {
	tasks    []*task  // each comes after those that it needs
	outdated []string // the tasks that were forgotten since the last call

	keptBySecond bool // the second release has left the chain complete, and no call has skipped all its successes yet
}

func (c *chain) forget(t *task) {
	if t.finished {
		t.finished = false
		c.outdated = append(c.outdated, t.name)
	}
}

// isComplete reports whether every task with resume has finished.
func (c *chain) isComplete() bool {
	return !slices.ContainsFunc(c.tasks, func(t *task) bool { return t.resume && !t.finished })
}

func (c *chain) forgetIfComplete() {
	if c.isComplete() && !c.keptBySecond {
		for _, t := range c.tasks {
			c.forget(t)
		}
	}
}

// call follows one call of the whole chain. The writer is the release that makes it, if it comes before an upgrade.
func (c *chain) call(writer version) facts {
	c.keptBySecond = c.keptBySecond && c.isComplete()
	c.forgetIfComplete()
	f := facts{usesOldSuccesses: c.keptBySecond}
	reachedAll := true // of the tasks with resume
	var failed []*task
	for _, t := range c.tasks {
		switch {
		case slices.ContainsFunc(failed, t.dependsOn):
			reachedAll = reachedAll && !t.resume
		case t.gaveUp:
			f.mayHaveGivenUp = true
			failed = append(failed, t)
		case t.finished:
			f.skipsFinished = true
		default:
			c.run(t)
			if t.broken {
				failed = append(failed, t)
			}
		}
	}
	f.outdatedTasks, c.outdated = c.outdated, nil
	c.keptBySecond = c.keptBySecond && !reachedAll

	switch {
	case len(failed) == 0, writer == first: // no version has stored anything
		for _, t := range c.tasks {
			t.finished = false
		}
	case writer == second: // it kept the successes, and the next call finds them
		c.keptBySecond = c.isComplete() && slices.ContainsFunc(c.tasks, func(t *task) bool { return t.finished })
	default:
		c.forgetIfComplete()
	}
	return f
}

func (c *chain) run(t *task) {
	if !t.resume {
		return
	}
	t.gaveUp, t.finished = t.broken, !t.broken
	for _, other := range c.tasks {
		if other.dependsOn(t) {
			c.forget(other)
		}
	}
}

// reset follows "retry --reset".
func (c *chain) reset(t *task) facts {
	var f facts
	t.gaveUp, t.finished = false, false
	for _, other := range c.tasks {
		if other.gaveUp && t.dependsOn(other) {
			other.gaveUp = false
			f.resetsNeededTask = true
		}
	}
	return f
}
