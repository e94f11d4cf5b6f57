//go:build compat && unix

package compat

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A scenario is a series of steps that starts in an empty directory.
type scenario struct {
	name  string
	steps []step
}

// A step is shell text, which usually calls retry.
type step struct {
	text string
	// writer is set for a step from before an upgrade. That release runs it, whichever version runs the later steps.
	writer version
	facts
}

// facts are what a generator knows about a step. They decide which of the allowed differences apply to it.
type facts struct {
	needsSecondRelease     bool // it uses a flag, a key or a store that the first release does not know
	refusedBySecondRelease bool // but run by the first

	temporaryErrorOutsideRetryOn bool // with --classify or --insist
	temporaryErrorOutsideRetryIf bool // with --classify, and without --retry-on

	nestedCallHasSharedHooks bool   // from a variable, [defaults] or a policy, other than the hook that made the call
	recursiveHook            string // the key of a hook that its own nested call would run again

	loopWithNeededTask      bool   // the loop mode comes from a flag or a variable
	attemptsWithConsecutive string // the attempts that were given beside --consecutive

	impliedKeep            string // the limit of a call without --keep, if an earlier call gave its name one
	otherNameWithShortKeep string // a name besides that of the call, whose stored limit is below the default

	mayHaveGivenUp   bool     // an earlier call with --resume may have given up
	skipsFinished    bool     // a chain skips a task that has succeeded before
	outdatedTasks    []string // tasks whose earlier success stopped counting since the last call
	usesOldSuccesses bool     // the second release has finished all tasks with resume, and one without it has failed
	resetsNeededTask bool     // --reset names a task that needs one which gave up

	logsShellText bool // with --log-args
}

// topics are the generators of scenarios.
var topics = []struct {
	name     string
	percent  int // its share of the scenarios; long series take more time, and get less
	generate func(dice) []step
}{
	{"jobs", 20, jobSteps},
	{"classify", 20, classifySteps},
	{"values", 10, valueSteps},
	{"hooks", 15, hookSteps},
	{"loops", 10, loopSteps},
	{"keep", 8, keepSteps},
	{"resume", 7, resumeSteps},
	{"chains", 10, chainSteps},
}

// generate returns about count scenarios, and at least one of each topic. A scenario depends only on its name and the seed.
func generate(seed, count int) []scenario {
	var scenarios []scenario
	for t, topic := range topics {
		for n := range max(count*topic.percent/100, 1) {
			d := dice{rand.New(rand.NewPCG(uint64(seed), uint64(t)<<32|uint64(n)))}
			s := scenario{name: fmt.Sprintf("%s-%03d", topic.name, n), steps: topic.generate(d)}
			for !hasReference(s) {
				s.steps = topic.generate(d)
			}
			scenarios = append(scenarios, s)
		}
	}
	return scenarios
}

// hasReference reports whether some release can be compared with the candidate in every step of the scenario.
func hasReference(s scenario) bool {
	return slices.ContainsFunc(releases, func(release version) bool {
		return len(referenceSteps(s, release, differences)) == len(s.steps)
	})
}

// dice make a generator's random choices.
type dice struct{ *rand.Rand }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

// between includes both limits.
func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// several returns from 1 to limit choices, which may repeat.
func (d dice) several(limit int, choices ...string) []string {
	picked := make([]string, d.between(1, limit))
	for i := range picked {
		picked[i] = pick(d, choices...)
	}
	return picked
}

// upgrade decides whether a scenario begins with a store that a release wrote. It returns that release, or "".
func (d dice) upgrade() version { return pick(d, "", "", "", "", first, second, third) }

// isAfterFirst reports whether v is a release whose store the first release cannot open.
func (v version) isAfterFirst() bool { return v == second || v == third }
