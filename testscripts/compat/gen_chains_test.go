//go:build compat && unix

package compat

import (
	"fmt"
	"slices"
	"strings"
)

// A chainSeries builds the steps of a scenario about a chain.
type chainSeries struct {
	dice
	chain
	defaults     settings
	upgradedFrom version
	newKeys      bool // the tasks have env and dir
	steps        []step
}

// chainSteps calls a chain of tasks several times. Between the calls, tasks break, are repaired, edited and reset.
func chainSteps(d dice) []step {
	s := chainSeries{dice: d, upgradedFrom: d.upgrade()}
	s.newKeys = s.upgradedFrom != first && d.chance(30)
	s.defaults.add("delay", "0")
	s.defaults.add("attempts", pick(d, "1", "1", "2"))
	s.defaults.maybe(d, 15, "on-retry", probe("on-retry", "9"))
	s.defaults.maybe(d, 15, "on-give-up", probe("on-give-up", "ok"))
	s.makeTasks()
	broken := pick(d, s.tasks[1:]...)
	if s.upgradedFrom == second && d.chance(50) { // the releases differ most if only a task without resume fails
		broken = s.tasks[len(s.tasks)-1]
		broken.resume = false
	}
	s.add(s.config(), facts{})
	s.setBroken(broken, true)
	s.callChain(s.upgradedFrom)
	for round := range d.between(1, 3) {
		s.change(round)
		s.callChain("")
	}
	return s.steps
}

func (s *chainSeries) add(text string, f facts) {
	f.needsSecondRelease = s.newKeys || s.upgradedFrom.isAfterFirst()
	s.steps = append(s.steps, step{text: text, facts: f})
}

func (s *chainSeries) makeTasks() {
	for i, name := range []string{"fetch", "build", "test", "deploy"}[s.IntN(3):] {
		t := &task{name: name, resume: s.chance(80)}
		t.keys.add("run", probe(name, "unless-broken"))
		if s.newKeys {
			t.keys.add("env", `["COLOUR=red"]`)
			t.keys.add("dir", ".")
		}
		for j, earlier := range s.tasks {
			if j == i-1 && s.chance(80) || s.chance(25) {
				t.needs = append(t.needs, earlier)
			}
		}
		s.tasks = append(s.tasks, t)
	}
}

func (s *chainSeries) config() string {
	tables := []string{s.defaults.asTable("defaults")}
	for _, t := range s.tasks {
		var needs []string
		for _, need := range t.needs {
			needs = append(needs, fmt.Sprintf("%q", need.name))
		}
		keys := slices.Clone(t.keys)
		keys.add("needs", "["+strings.Join(needs, ", ")+"]")
		keys.add("resume", fmt.Sprint(t.resume))
		tables = append(tables, keys.asTable("tasks."+t.name))
	}
	return writeConfig(tables...)
}

// callChain names the tasks that no other one needs, so that all of them belong to the call.
func (s *chainSeries) callChain(writer version) {
	text := "retry"
	for _, t := range s.tasks {
		if !slices.ContainsFunc(s.tasks, func(other *task) bool { return other.dependsOn(t) }) {
			text += " --task " + t.name
		}
	}
	s.add(text, s.call(writer))
	s.steps[len(s.steps)-1].writer = writer
}

// change does what a user might do between two calls.
func (s *chainSeries) change(round int) {
	for _, t := range s.tasks {
		if t.broken && s.chance(65) || !t.broken && s.chance(10) {
			s.setBroken(t, !t.broken)
		}
		if t.gaveUp && s.chance(65) || s.chance(15) {
			s.add("retry --reset "+t.name, s.reset(t))
		}
	}
	// The second release did not store what a finished task ran, so an edit of such a task cannot be noticed.
	if s.upgradedFrom != second && s.chance(50) {
		s.edit(pick(s.dice, s.tasks...), round)
	}
}

func (s *chainSeries) setBroken(t *task, broken bool) {
	t.broken = broken
	command := "rm"
	if broken {
		command = "touch"
	}
	s.add(command+" ~/broken-"+t.name, facts{})
}

// edit changes a task's run, env or dir to a value that it has not had before.
func (s *chainSeries) edit(t *task, round int) {
	setup := ""
	switch key := &t.keys[s.IntN(len(t.keys))]; key.name {
	case "run":
		key.value += " # edited"
	case "env":
		key.value = fmt.Sprintf(`["COLOUR=shade%d"]`, round)
	case "dir":
		key.value = fmt.Sprintf("place%d", round)
		setup = "mkdir " + key.value + "\n"
	}
	s.forget(t)
	s.add(setup+s.config(), facts{})
}
