// Package report renders a history as one HTML page that needs no script, no
// network and no other file.
package report

import (
	"cmp"
	_ "embed"
	"io"
	"slices"

	"retry/internal/history"
	"retry/internal/summary"
)

// These limits keep the page under 5 MiB. It says so wherever one applies.
const (
	maxNames       = 100
	maxCauses      = 20
	maxCauseNames  = 3
	maxColumns     = 92   // of a chart
	maxRowsPerName = 5000 // the latest, from which the jobs are chosen
	sharedJobs     = 200  // divided among the names,
	leastJobs      = 20   // but each gets this many
	firstAttempts  = 5    // of a job, shown with the last ones
	lastAttempts   = 15

	maxFieldBytes     = 300     // of a name, class or command
	failedTailBytes   = 4 << 10 // of one attempt's output
	failingLines      = 3       // of output, for a name that is failing now
	passedTailBytes   = 1 << 10
	maxInactiveBytes  = 256 << 10 // of the list of names with no job, as HTML
	maxOutputBytes    = 2 << 20   // of all output, as HTML
	lastJobStartBytes = 4 << 20   // no job is added to a page this long
)

const dateLayout = "2 Jan 2006, 15:04"

//go:embed style.css
var style string

// Write renders a part of a history. Times are shown in the location of
// selection.Now. Nothing is written unless all could be read.
func Write(w io.Writer, s *history.Store, selection history.Selection) error {
	all, err := summary.ByDay(s, selection, firstDate(selection))
	if err != nil {
		return err
	}
	slices.SortStableFunc(all.Names, failingFirst)
	shown := all.Names[:min(len(all.Names), maxNames)]
	p := &page{store: s, selection: selection, axis: newAxis(selection, all.From), anchors: map[string]markup{}}
	for i, n := range shown {
		p.anchors[n.Name] = "name-" + count(i)
	}
	p.head(all)
	if len(shown) == 0 {
		p.add(`<p class="card empty">Nothing has been recorded. Run a command with <code>retry --record</code>.</p>`)
	} else {
		p.failingNow(all.Names)
		p.inactiveNames(all.Names)
		p.causes(all.Causes)
		p.totals(all.Names)
		p.ranking(shown)
		p.leftOut(len(all.Names)-len(shown), "less flaky name")
		p.add(timelineLegend)
	}
	for _, n := range shown {
		if err := p.section(n, max(sharedJobs/len(shown), leastJobs)); err != nil {
			return err
		}
	}
	p.foot()
	_, err = w.Write(p.html.Bytes())
	return err
}

// failingFirst puts the longest streaks of failures first.
func failingFirst(a, b *summary.Name) int {
	weight := func(n *summary.Name) int {
		if !n.IsFailing() {
			return -1
		}
		return n.Streak.Attempts
	}
	return cmp.Compare(weight(b), weight(a))
}

func (p *page) head(all summary.Summary) {
	title := markup("Retry report")
	if p.selection.Name != "" {
		title += ": " + field(p.selection.Name)
	}
	p.add(`<!doctype html><html lang="en"><head><meta charset="utf-8">`,
		`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`,
		`<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">`,
		`<title>`, title, `</title><style>`, markup(style), `</style></head><body><header><h1>`, title,
		`</h1><p>`)
	switch {
	case !p.selection.Since.IsZero():
		p.add(`Covers the time since <b>`, p.clock(p.selection.Since, dateLayout), `</b> ·`)
	case !all.From.IsZero():
		p.add(`Covers <b>`, p.clock(all.From, dateLayout), `</b> to <b>`, p.clock(all.To, dateLayout), `</b> ·`)
	}
	p.add(`created `, p.clock(p.selection.Now, dateLayout+" MST"), `</p></header><main>`)
}

func (p *page) foot() {
	p.add(`</main><footer><p>Flaky is the share of jobs that succeeded only after a failed attempt. `,
		`Time lost is the time spent in failed attempts and in the waits after them. `,
		`A failure counts as fixed by a retry if the job tried again after it and succeeded in the end.`)
	if !p.selection.Since.IsZero() {
		p.add(`"Failing now", the last result and the last success come from the whole history.`)
	}
	p.add(`</p><p>`)
	if p.omissions == 0 {
		p.add(`Nothing was left out.`)
	} else {
		p.add(`To limit its size, this page leaves out details in `, plural(p.omissions, "place"),
			`. Each is marked. The figures include them. `,
			`<code>retry --runs</code> and <code>retry --show ID</code> show the rest.`)
	}
	p.add(`</p></footer></body></html>`)
}
