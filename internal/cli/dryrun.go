package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"retry/internal/display"
	"retry/internal/settings"
)

func (a *app) writeDryRun(w io.Writer, items []item) error {
	for i, s := range items {
		if a.file != nil {
			described := *s.Options // a copy, so that only one task's variables are in memory at a time
			described.Sources = slices.Concat(s.Sources, a.file.EnvAndDir(s.task, s.Log.Args))
			s.Options = &described
		}
		f := forecastOf(s.Options)
		if s.task != nil {
			f.Task = s.Name
		}
		if s.JSON {
			if err := json.NewEncoder(w).Encode(f); err != nil {
				return err
			}
			continue
		}
		if i > 0 {
			fmt.Fprintln(w)
		}
		if s.task != nil {
			fmt.Fprintf(w, "task %d of %d: %s\n", i+1, len(items), display.Line(s.Name))
		}
		if err := writeForecast(w, f, s.Options); err != nil {
			return err
		}
	}
	return nil
}

func writeForecast(w io.Writer, f forecast, o *settings.Options) error {
	attempts := "unlimited"
	if f.MaxAttempts != nil {
		attempts = strconv.Itoa(*f.MaxAttempts)
	}
	fmt.Fprintf(w, "attempts:    %s\nwaits:       %s\nworst case:  %s\n", attempts, describeWaits(f), describeWorstCase(f, o))

	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	heading := "settings:\n"
	for _, a := range o.Sources {
		if !a.Setting.HasKey() {
			continue
		}
		text := strings.Join(a.Values, ", ")
		if a.Setting.IsShellText() && !o.Log.Args {
			text = "(shell text; --log-args shows it)"
		}
		source := a.Source
		if strings.HasPrefix(source, "-") {
			source = "flag " + source
		}
		if a.Skipped {
			source += " (skipped, because an outer retry is already running this hook)"
		}
		fmt.Fprintf(table, "%s  %s\t%s\tfrom %s\n", heading, a.Setting.Name, display.Line(text), display.Line(source))
		heading = ""
	}
	return table.Flush()
}

// describeWaits lists the waits. A long series of equal waits is written once, with a count.
func describeWaits(f forecast) string {
	const longRun = 4
	var parts []string
	for waits := f.Waits; len(waits) > 0; {
		text := shortDuration(waits[0].low)
		if waits[0].high != waits[0].low {
			text += "-" + shortDuration(waits[0].high)
		}
		run := 1
		for run < len(waits) && waits[run] == waits[0] {
			run++
		}
		switch {
		case run < longRun:
			run = 1
		case run < len(waits) || !f.moreWaits:
			text += fmt.Sprintf(" (%d times)", run)
		}
		parts, waits = append(parts, text), waits[run:]
	}
	switch {
	case f.moreWaits:
		parts = append(parts, "...")
	case len(parts) == 0:
		return "none"
	}
	return strings.Join(parts, ", ")
}

func describeWorstCase(f forecast, o *settings.Options) string {
	switch {
	case f.WorstCaseMS == nil:
		return "no time limit"
	case *f.WorstCaseMS > math.MaxInt64/int64(time.Millisecond):
		return "more than 292 years"
	}
	total := shortDuration(time.Duration(*f.WorstCaseMS) * time.Millisecond)
	if o.Timeout == 0 && o.Loop.MaxTime == 0 {
		total += " of waiting, plus the time that the command runs (no --timeout is set)"
	}
	return total
}

// shortDuration leaves out zero units at the end, so it writes 5m instead of 5m0s.
func shortDuration(d time.Duration) string {
	if d >= time.Millisecond {
		d = d.Truncate(time.Millisecond)
	}
	text := d.String()
	if strings.HasSuffix(text, "m0s") {
		text = strings.TrimSuffix(text, "0s")
	}
	if strings.HasSuffix(text, "h0m") {
		text = strings.TrimSuffix(text, "0m")
	}
	return text
}
