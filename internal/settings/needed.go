package settings

import "slices"

// IsLoopMode reports whether the setting runs a command again although it has succeeded.
func (s *Setting) IsLoopMode() bool {
	return s.Name == "service" || s.Name == "until-failure" || s.Name == "consecutive"
}

func (s *Setting) limitsAttempts() bool { return s.Name == "attempts" || s.Name == "retries" }

// adaptToNeededTask removes the settings that are meant only for the tasks that were named.
// It reports whether the time limit is meant for their loop. That limit stays, but does not make the attempts unlimited.
func adaptToNeededTask(tiers []tier) (timeIsForLoop bool) {
	removeFlagsThatStop(tiers)
	set := merge(tiers)
	removeAssignments(tiers, func(a Assignment, rank int) bool {
		if !a.Setting.IsLoopMode() || a.isOff() {
			return false
		}
		// In [defaults], consecutive defines success for every task.
		origin := tiers[rank].origin
		return origin == fromCall || origin == fromDefaults && a.Setting.Name != "consecutive"
	})

	setByCall := func(name string) bool { return set.has(name) && tiers[set[name].rank].origin == fromCall }
	if setByCall("consecutive") || setByCall("until-failure") || setByCall("service") {
		removeTooFewAttempts(tiers)
	}

	// Beside --consecutive, the attempts and the time still say how long to keep trying, and so they apply to every task.
	// Beside an endless loop they say how long to repeat a success.
	loopRank := len(tiers)
	for _, name := range []string{"until-failure", "service"} {
		if setByCall(name) {
			loopRank = min(loopRank, set[name].rank)
		}
	}
	removeAssignments(tiers, func(a Assignment, rank int) bool {
		return a.Setting.limitsAttempts() && tiers[rank].origin == fromCall && rank >= loopRank
	})
	return setByCall("max-time") && set["max-time"].rank >= loopRank
}

// removeFlagsThatStop removes the flags --live and --probe. Beside --probe, --stall-timeout is the limit
// of the probes, and would stop a needed task that is only silent.
func removeFlagsThatStop(tiers []tier) {
	flagsRank := len(tiers) - 1
	hasProbe := tiers[flagsRank].Has("probe")
	removeAssignments(tiers, func(a Assignment, rank int) bool {
		return rank == flagsRank && (a.Setting.Scope == FlagOrTask || hasProbe && a.Setting.Name == "stall-timeout")
	})
}

// removeTooFewAttempts removes a limit of the caller that is lower than the successes in a row that the file requires.
func removeTooFewAttempts(tiers []tier) {
	consecutive, found := merge(tiers)["consecutive"]
	if !found {
		return
	}
	removeAssignments(tiers, func(a Assignment, rank int) bool {
		var o Options
		Layer{consecutive, a}.Apply(&o)
		return tiers[rank].origin == fromCall && hasTooFewAttempts(&o)
	})
}

// removeAssignments does not change the layers themselves, which other tasks share.
func removeAssignments(tiers []tier, unwanted func(a Assignment, rank int) bool) {
	for rank, t := range tiers {
		tiers[rank].Layer = slices.DeleteFunc(slices.Clone(t.Layer), func(a Assignment) bool { return unwanted(a, rank) })
	}
}
