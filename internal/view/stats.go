package view

import (
	"bufio"
	"io"
	"strconv"
	"time"

	"retry/internal/display"
	"retry/internal/history"
	"retry/internal/summary"
)

// statsLine is a line of --stats --json. Its keys are public.
type statsLine struct {
	Name           string  `json:"name"`
	Jobs           int     `json:"jobs"`
	FirstTry       int     `json:"first_try"`
	Recovered      int     `json:"recovered"`
	Failed         int     `json:"failed"`
	WastedMS       int64   `json:"wasted_ms"`
	LastResult     string  `json:"last_result"`
	CommonestCause *string `json:"commonest_cause"`
	LastSuccessAt  *string `json:"last_success_at"`
}

// Stats prints the sums of each name in the selection, flakiest first,
// as a table or as JSON Lines. With no rows it prints nothing.
func Stats(w io.Writer, s *history.Store, selection history.Selection, asJSON bool) error {
	all, err := summary.Of(s, selection)
	if err != nil {
		return err
	}
	t := table{out: bufio.NewWriter(w), columns: []column{
		{title: "NAME", widest: maxNameCells},
		{title: "JOBS", widest: 8, right: true},
		{title: "FIRST TRY", widest: 9, right: true},
		{title: "RECOVERED", widest: 9, right: true},
		{title: "FAILED", widest: 8, right: true},
		{title: "FLAKY", widest: 5, right: true},
		{title: "WASTED", widest: 9, right: true},
		{title: "LAST", widest: len(summary.Succeeded)},
		{title: "CAUSE", widest: maxCauseCells},
		{title: "LAST SUCCESS", widest: 13},
	}}
	for _, n := range all.Names {
		if asJSON {
			err = writeJSONLine(t.out, statsLine{
				Name: n.Name, Jobs: n.Jobs, FirstTry: n.FirstTry, Recovered: n.Recovered, Failed: n.Failed,
				WastedMS: n.Wasted.Milliseconds(), LastResult: string(n.Last), CommonestCause: orNull(n.CommonestCause),
				LastSuccessAt: orNull(history.FormatTime(n.LastSuccess)),
			})
		} else {
			err = t.add(n.Name, strconv.Itoa(n.Jobs), strconv.Itoa(n.FirstTry), strconv.Itoa(n.Recovered), strconv.Itoa(n.Failed),
				display.Percent(n.Flakiness()), display.Duration(n.Wasted), string(n.Last), n.CommonestCause, ageText(n.LastSuccess, selection.Now))
		}
		if err != nil {
			return err
		}
	}
	return t.flush()
}

func ageText(t, now time.Time) string {
	if t.IsZero() {
		return ""
	}
	return display.Age(t, now)
}
