package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// shownLines is how much of a tool's output is printed with a finding.
const shownLines = 6

type tally struct {
	temporary, givenUp int
	permanent, stopped int // stopped by the second attempt
	falseCauses        int
	unnoticed, broken  int // these count in none of the above
}

func tallyOf(results []result) (t tally) {
	for _, r := range results {
		switch {
		case r.Broken != "":
			t.broken++
			continue
		case r.succeeded():
			t.unnoticed++
			continue
		case r.Temporary:
			t.temporary++
			if r.stoppedAt() > 0 {
				t.givenUp++
			}
		default:
			t.permanent++
			if r.stoppedAt() == 1 || r.stoppedAt() == 2 {
				t.stopped++
			}
		}
		if r.FalseCause != "" {
			t.falseCauses++
		}
	}
	return t
}

func printTable(w io.Writer, results []result, skipped []string) {
	byTool := map[string][]result{}
	var counted []result
	for _, r := range results {
		byTool[r.Tool] = append(byTool[r.Tool], r)
		if r.Tool != harmlessErrorRow {
			counted = append(counted, r)
		}
	}
	fmt.Fprintln(w, "| tool | temporary faults | given up on | permanent failures | stopped by attempt 2 | false causes |")
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|")
	for _, tool := range slices.Sorted(maps.Keys(byTool)) {
		t := tallyOf(byTool[tool])
		fmt.Fprintf(w, "| %s | %d | %d | %d | %d | %d |\n", tool, t.temporary, t.givenUp, t.permanent, t.stopped, t.falseCauses)
	}
	t := tallyOf(counted)
	fmt.Fprintf(w, "| **all** | %d | %s | %d | %s | %s |\n\n", t.temporary, share(t.givenUp, t.temporary),
		t.permanent, share(t.stopped, t.permanent), share(t.falseCauses, t.temporary+t.permanent))
	fmt.Fprintf(w, "Not counted: %d cases in which the tool succeeded despite the fault.\n", tallyOf(results).unnoticed)
	if len(counted) < len(results) {
		fmt.Fprintf(w, "The row %q is not part of the sum.\n", harmlessErrorRow)
	}
	if len(skipped) > 0 {
		fmt.Fprintf(w, "Skipped because they are not installed: %s.\n", strings.Join(skipped, ", "))
	}
}

func share(part, whole int) string {
	return fmt.Sprintf("%d (%.1f%%)", part, 100*float64(part)/float64(max(whole, 1)))
}

// printFindings lists the cases that went wrong, each with the end of the tool's output.
func printFindings(w io.Writer, results []result) {
	for _, r := range results {
		finding := findingOf(r)
		if finding == "" {
			continue
		}
		fmt.Fprintf(w, "\n%s, %s: %s\n  $ %s\n", r.Tool, r.Fault, finding, r.Script)
		if len(r.Attempts) == 0 {
			continue
		}
		lines := strings.Split(strings.TrimSpace(r.Attempts[len(r.Attempts)-1].Output), "\n")
		for _, line := range lines[max(0, len(lines)-shownLines):] {
			fmt.Fprintf(w, "  | %.200q\n", line)
		}
	}
}

func findingOf(r result) string {
	t := tallyOf([]result{r})
	switch {
	case t.broken > 0:
		return "NOT MEASURED: " + r.Broken
	case t.givenUp > 0:
		return "GIVEN UP ON: " + r.Attempts[len(r.Attempts)-1].Message
	case t.falseCauses > 0:
		return "false cause: " + r.FalseCause
	case t.stopped < t.permanent:
		return "not stopped"
	}
	return ""
}
