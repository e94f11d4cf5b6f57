package report

import (
	"retry/internal/display"
	"retry/internal/summary"
)

func (p *page) totals(names []*summary.Name) {
	var sum summary.Name
	for _, n := range names {
		sum.Add(n.Counts)
		sum.Wasted += n.Wasted
	}
	tile := func(class, figure, label markup) {
		p.add(`<div class="card `, class, `"><dt>`, label, `</dt><dd>`, figure, `</dd></div>`)
	}
	p.add(`<h2 class="part">All jobs</h2><dl class="totals">`)
	tile("", count(sum.Jobs), "Jobs")
	tile("ok", count(sum.FirstTry), "First try")
	tile("warn", count(sum.Recovered), "Recovered")
	tile("bad", count(sum.Failed), "Failed")
	tile("", count(sum.Failures), "Failed attempts")
	tile("", duration(sum.Wasted), "Time lost")
	p.add(`</dl>`)
}

func (p *page) ranking(names []*summary.Name) {
	p.add(`<div class="card scroll"><p class="key"><span>`, p.axis.title(), `:</span>`, chartKey, `</p>`,
		`<table class="names"><thead><tr><th>Name (failing, then flakiest)</th><th>Last result</th><th>`, p.axis.title(), `</th>`,
		`<th>Last success</th><th>Flaky</th><th>Jobs</th><th>Recovered</th><th>Failed</th><th>Failed attempts</th><th>Time lost</th>`,
		`</tr></thead><tbody>`)
	for _, n := range names {
		p.add(`<tr><th>`, p.link(n.Name), `</th><td>`, p.lastBadge(n), `</td><td>`)
		p.chart(n)
		p.add(`</td>`)
		p.cell("Last success", p.age(n.LastSuccess))
		p.cell("Flaky", `<b>`+flakiness(n)+`</b>`)
		p.cell("Jobs", count(n.Jobs))
		p.cell("Recovered", count(n.Recovered))
		p.cell("Failed", count(n.Failed))
		p.cell("Failed attempts", count(n.Failures))
		p.cell("Time lost", duration(n.Wasted))
		p.add(`</tr>`)
	}
	p.add(`</tbody></table></div>`)
}

// flakiness is a dash for a name that has never succeeded, where 0% would read as praise.
func flakiness(n *summary.Name) markup {
	if n.FirstTry+n.Recovered == 0 {
		return "–"
	}
	return escape(display.Percent(n.Flakiness()))
}

func (p *page) lastBadge(n *summary.Name) markup {
	class := markup("idle")
	if n.IsFailing() {
		class = "bad"
	} else if n.Last == summary.Succeeded && !p.isInactive(n) {
		class = "ok"
	}
	return badge(escape(string(n.Last)), class)
}
