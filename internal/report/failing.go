package report

import (
	"cmp"
	"slices"
	"strings"

	"retry/classify"
	"retry/internal/display"
	"retry/internal/history"
	"retry/internal/summary"
)

// failingNow lists the names whose latest news is bad, which come first among names.
func (p *page) failingNow(names []*summary.Name) {
	failing := names
	if end := slices.IndexFunc(names, func(n *summary.Name) bool { return !n.IsFailing() }); end >= 0 {
		failing = names[:end]
	}
	p.add(`<h2 class="part">Failing now</h2>`)
	if len(failing) == 0 {
		p.add(`<p class="card calm ok">Nothing is failing.</p>`)
		return
	}
	p.add(`<ul class="card failing bad">`)
	shown := failing[:min(len(failing), maxNames)]
	for _, n := range shown {
		cause := summary.CauseOf(&n.Streak.Latest)
		p.add(`<li><b>`, p.link(n.Name), `</b><span class="result">`, streakText(n), `</span><span class="since">since `,
			p.clock(n.Streak.Since, dateLayout), `</span><p>`, causeText(cause))
		if n.Streak.Blocked {
			p.add(`<span class="since">· it is skipped until you run <code>retry --reset</code></span>`)
		}
		p.add(`</p>`)
		p.lastLines(n.Streak.Latest.ID)
		p.add(`</li>`)
	}
	p.add(`</ul>`)
	p.leftOut(len(failing)-len(shown), "more failing name")
}

func streakText(n *summary.Name) markup {
	switch streak := n.Streak; {
	case streak.Attempts == 0:
		return "it gave up, and has not run since"
	case streak.GaveUp > 1:
		return "its last " + count(streak.GaveUp) + " jobs failed"
	case streak.GaveUp == 1 && n.Last == summary.Failed:
		return "its last job failed"
	case streak.Attempts == 1:
		return "its last attempt failed"
	default:
		return "its last " + count(streak.Attempts) + " attempts failed"
	}
}

// causes ranks why attempts failed.
func (p *page) causes(causes []*summary.Cause) {
	if len(causes) == 0 {
		return
	}
	p.add(`<h2 class="part">Causes, by time lost</h2><div class="card scroll"><table class="causes"><thead><tr><th>Cause</th>`,
		`<th>Affected jobs</th><th colspan="2">Time lost</th><th>Failed attempts</th><th>Fixed by a retry</th><th>Last seen</th></tr></thead><tbody>`)
	shown := causes[:min(len(causes), maxCauses)]
	for _, c := range shown {
		percent := int(100 * float64(c.Lost) / float64(max(causes[0].Lost, 1)))
		p.add(`<tr><th>`, causeText(c.Label), `</th><td>`, p.affectedNames(c), `</td>`,
			`<td><span class="bar"><i class="idle" style="width:`, count(percent), `%"></i></span></td>`)
		p.cell("Time lost", `<b>`+duration(c.Lost)+`</b>`)
		p.cell("Failed attempts", count(c.Failures))
		p.cell("Fixed by a retry", fixRate(c))
		p.cell("Last seen", `<span title="retry --show `+field(c.LatestID)+`">`+p.clock(c.LatestAt, "2 Jan 15:04")+`</span>`)
		p.add(`</tr>`)
	}
	p.add(`</tbody></table></div>`)
	p.leftOut(len(causes)-len(shown), "minor cause")
}

// causeText gives a cause in words, if there are any, and as --stats spells it.
func causeText(label string) markup {
	words := cmp.Or(classify.Describe(label), reasonWords(label))
	if words == "" {
		return `<code>` + field(label) + `</code>`
	}
	return field(words) + ` <code>` + field(label) + `</code>`
}

func reasonWords(label string) string {
	switch classify.Reason(label) {
	case summary.TimeLimit:
		return "it exceeded its time limit"
	case classify.Stall:
		return "it printed nothing for too long"
	case classify.LogOverflow:
		return "it exceeded --max-output"
	case classify.CheckFailed:
		return "its --check failed"
	case classify.Reason(history.EndCrashed):
		return "retry itself was killed"
	}
	if strings.HasPrefix(label, "exit ") {
		return "no known error message"
	}
	return ""
}

// affectedNames lists the names that lost the most time to a cause.
func (p *page) affectedNames(c *summary.Cause) (list markup) {
	names := c.Names()
	for i, name := range names {
		if i == maxCauseNames {
			return list + " and " + count(len(names)-i) + " more"
		}
		if i > 0 {
			list += ", "
		}
		list += p.link(name)
	}
	return list
}

func fixRate(c *summary.Cause) markup {
	if c.Retried == 0 {
		return `<small>not retried</small>`
	}
	class := markup("warn")
	switch c.Fixed {
	case 0:
		class = "bad"
	case c.Retried:
		class = "ok"
	}
	return `<small>` + count(c.Fixed) + ` of ` + plural(c.Retried, "job") + `</small> <span class="result ` + class + `">` +
		escape(display.Percent(float64(c.Fixed)/float64(c.Retried))) + `</span>`
}
