//go:build compat && unix

package compat

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const defaultKeepDays = 30

// A history is what the generator knows about the rows of one name.
type history struct {
	limit string // the last --keep: a count, a number of days, or "" if there was none
	ages  []int  // in days, of every row that was ever added
}

// keepSteps records jobs with and without --keep, while days go by.
func keepSteps(d dice) []step {
	names := []string{"job"}
	limits := []string{"", "", "", "", "", "0", "1", "3", "5d", "95d"}
	if d.chance(30) { // a job also deletes the old rows of other names
		names = append(names, "other")
		limits = []string{"", "", "0", "5d", "5d"}
	}
	histories := map[string]*history{"job": {}, "other": {}}

	var steps []step
	upgradedFrom := d.upgrade()
	for i := range d.between(3, 5) {
		if i > 0 && d.chance(35) {
			days := pick(d, 7, 42) // no sum of these is exactly a limit
			steps = append(steps, step{text: ageStore(days)})
			for _, h := range histories {
				for row := range h.ages {
					h.ages[row] += days
				}
			}
		}
		name := pick(d, names...)
		st := histories[name].record(d, name, pick(d, limits...))
		st.needsSecondRelease = upgradedFrom.isAfterFirst()
		for _, other := range names {
			if other != name && histories[other].limit == "5d" {
				st.otherNameWithShortKeep = other
			}
		}
		if i == 0 {
			st.writer = upgradedFrom
			if _, err := strconv.Atoi(histories[name].limit); err == nil && upgradedFrom == first {
				histories[name].limit = "0" // the first release did not store a count
			}
		}
		steps = append(steps, st)
	}
	return append(steps, viewStep(d))
}

// record returns a call that adds rows to the history.
func (h *history) record(d dice, name, limit string) step {
	actions := append(slices.Repeat([]string{"1"}, d.IntN(3)), "ok")
	h.ages = append(h.ages, make([]int, len(actions))...)

	var st step
	var flags, variables settings
	if limit == "" {
		st.impliedKeep = h.impliedKeep()
	} else {
		h.limit = limit
		pick(d, &flags, &flags, &variables).add("keep", limit)
	}
	flags.add(pick(d, "record", "record", "resume"), "true")
	st.text = variables.asVariables() + "retry -d0 --name " + name + flags.asFlags() + " " + probe(name, actions...)
	return st
}

// impliedKeep returns the --keep that deletes just the rows that both the stored limit and the default would delete.
func (h *history) impliedKeep() string {
	if h.limit == "" || h.limit == "0" {
		return h.limit
	}
	text, isAge := strings.CutSuffix(h.limit, "d")
	number, _ := strconv.Atoi(text)
	if isAge {
		return fmt.Sprintf("%dd", max(number, defaultKeepDays))
	}
	recent := slices.DeleteFunc(slices.Clone(h.ages), func(age int) bool { return age > defaultKeepDays })
	return strconv.Itoa(max(number, len(recent)))
}

// ageStore returns shell text that moves the times in the store into the past.
// An id begins with its time too. That is hard to calculate with in SQL, so all ids are moved back by decades.
func ageStore(days int) string {
	earlier := func(column string) string {
		return fmt.Sprintf("%s = strftime('%%Y-%%m-%%dT%%H:%%M:%%fZ', %[1]s, '-%d days')", column, days)
	}
	return runSQL(fmt.Sprintf("UPDATE runs SET id = '00' || substr(id, 3), %s, %s; UPDATE retention SET due_ms = due_ms - %d * 86400000",
		earlier("started_at"), earlier("ended_at"), days))
}

// viewStep reads the history. The order of --stats depends on how long the jobs took, so its lines are sorted.
func viewStep(d dice) step {
	oldestLog := runSQL("SELECT min(id) FROM runs WHERE log_path NOT NULL")
	return step{text: pick(d,
		"retry --runs --json",
		"retry --runs --json --name job --limit 2",
		"retry --stats --json | sort",
		"retry --show $("+oldestLog+") 2>/dev/null", // the details on stderr are wording
	)}
}
