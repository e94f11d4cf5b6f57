package settings

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"retry/backoff"
	"retry/internal/hook"
)

// Sources is everything that can set a setting, from the weakest to the strongest.
type Sources struct {
	Defaults    Layer            // the file's [defaults]
	Policies    map[string]Layer // the file's, by name in lower case
	Task        Layer
	Environment Layer
	Flags       Layer

	// Needed marks a task that was not named, and runs only because another needs it.
	Needed bool
}

// origin says where a layer comes from. For a policy, it says where the policy was chosen.
type origin int

const (
	fromDefaults origin = iota
	fromTask
	fromCall // a variable or a flag
)

// tier is a layer with its origin. In a list of tiers the index is the rank, and a higher rank wins.
type tier struct {
	Layer
	origin origin
	source hook.Source
}

// chosen is the winning assignment of each setting that has been set.
type chosen map[string]Assignment

func (c chosen) has(name string) bool {
	_, found := c[name]
	return found
}

// Resolve applies the sources in order, and refuses combinations that make no sense.
func (t Table) Resolve(sources Sources) (*Options, error) {
	tiers, err := t.order(sources)
	if err != nil {
		return nil, err
	}
	timeIsForLoop := false
	if sources.Needed {
		timeIsForLoop = adaptToNeededTask(tiers)
	}
	set := merge(tiers)
	if err := set.translateSchedulerKeys(); err != nil {
		return nil, err
	}
	if err := set.resolveInsist(tiers); err != nil {
		return nil, err
	}
	if err := set.resolveConflicts(); err != nil {
		return nil, err
	}

	o := &Options{}
	for i := range t {
		s := &t[i]
		if a, found := set[s.Name]; found {
			a.store(o)
			o.Sources = append(o.Sources, a)
		} else if s.Default != "" {
			t.builtIn("default", s.Name, s.Default).Apply(o)
		}
	}
	for kind, h := range o.Hooks {
		h.Source = tiers[set[string(kind)].rank].source
		o.Hooks[kind] = h
	}
	t.builtIn("implied", set.implied(o, o.Loop.MaxTime > 0 && !timeIsForLoop)...).Apply(o)
	if a, found := set["max-delay"]; !found || a.builtIn {
		raiseCap(&o.Loop.Schedule)
	}
	return o, set.check(o)
}

// order puts the layers in order of strength, with the policy that they choose among them.
func (t Table) order(s Sources) ([]tier, error) {
	tiers := []tier{
		{s.Defaults, fromDefaults, hook.SharedKey}, {s.Task, fromTask, hook.TaskKey},
		{s.Environment, fromCall, hook.Variable}, {s.Flags, fromCall, hook.Flag},
	}
	for i, chooser := range slices.Backward(tiers) {
		if choice, found := chooser.find("policy"); found {
			policy, err := t.policy(choice, s.Policies)
			// A policy outranks [defaults], unless it is chosen there, beside the keys that adjust it.
			return slices.Insert(tiers, min(i, 1), tier{policy, chooser.origin, hook.SharedKey}), err
		}
	}
	return tiers, nil
}

func merge(tiers []tier) chosen {
	set := chosen{}
	for rank, t := range tiers {
		for _, a := range t.Layer {
			a.rank = rank
			if a.isOff() {
				delete(set, a.Setting.Name)
			} else {
				set[a.Setting.Name] = a
			}
		}
	}
	return set
}

// implied returns, as pairs of name and value, the defaults that depend on other settings.
func (c chosen) implied(o *Options, endsByTime bool) (pairs []string) {
	unlessSet := func(name, text string) {
		if !c.has(name) {
			pairs = append(pairs, name, text)
		}
	}
	switch {
	case c.has("retries"):
	case c.has("service"), c.has("until-failure"), endsByTime:
		unlessSet("attempts", unlimited)
	case c.has("consecutive"):
		unlessSet("attempts", strconv.Itoa(min(o.Loop.Consecutive+2, math.MaxInt/2)))
	case c.has("delays"):
		unlessSet("attempts", strconv.Itoa(len(o.Loop.Schedule.Delays)+1))
	}
	if c.has("service") {
		unlessSet("max-delay", "60s")
		unlessSet("reset-after", "60s")
	}
	if c.has("until-failure") {
		unlessSet("delay", "0")
		unlessSet("backoff", "constant")
	}
	if c.has("resume") {
		unlessSet("record", "true")
		unlessSet("on-overlap", "queue")
	}
	return pairs
}

// raiseCap raises a maximum delay that the user did not set, so that it does not shorten the delays that they did set.
func raiseCap(s *backoff.Schedule) {
	longest := s.Delay
	if len(s.Delays) > 0 {
		longest = slices.Max(s.Delays)
	}
	if longest >= s.Cap && s.Jitter.Kind != backoff.Decorrelated {
		_, longest = backoff.Schedule{Delays: []time.Duration{longest}, Jitter: s.Jitter}.Bounds(1)
	}
	s.Cap = max(s.Cap, longest)
}

func (c chosen) check(o *Options) error {
	if hasTooFewAttempts(o) {
		return fmt.Errorf("%s asks for %d successes in a row, but the attempts are limited to %d",
			c["consecutive"].Source, o.Loop.Consecutive, o.Loop.MaxAttempts)
	}
	return nil
}

func hasTooFewAttempts(o *Options) bool {
	return o.Loop.MaxAttempts > 0 && o.Loop.Consecutive > o.Loop.MaxAttempts
}
