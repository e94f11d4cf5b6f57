package report

import (
	"retry/internal/display"
	"retry/internal/summary"
)

func (p *page) totals(names []*summary.Name) {
	var sum summary.Name
	for _, n := range names {
		sum.Jobs += n.Jobs
		sum.FirstTry += n.FirstTry
		sum.Recovered += n.Recovered
		sum.Failed += n.Failed
		sum.Failures += n.Failures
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
	p.add(`<div class="card scroll"><table class="names"><thead><tr><th>Name (failing first, then flakiest)</th><th>Last result</th><th>Outcomes</th>`,
		`<th>Flaky</th><th>Jobs</th><th>Recovered</th><th>Failed</th><th>Failed attempts</th><th>Time lost</th></tr></thead><tbody>`)
	for _, n := range names {
		p.add(`<tr><th>`, p.link(n.Name), `</th><td>`, lastBadge(n), `</td><td>`)
		p.outcomes(n)
		p.add(`</td><td><b>`, flakiness(n), `</b></td><td>`, count(n.Jobs), `</td><td>`, count(n.Recovered), `</td><td>`,
			count(n.Failed), `</td><td>`, count(n.Failures), `</td><td>`, duration(n.Wasted), `</td></tr>`)
	}
	p.add(`</tbody></table></div><p class="legend"><span><i class="ok"></i>succeeded</span><span><i class="bad"></i>failed</span>`,
		`<span><i class="cut"></i>timed out, stalled or too much output</span><span><i class="idle"></i>stopped, crashed or running</span>`,
		`<span><i class="wait"></i>wait</span><span>Click a job to see its attempts.</span></p>`)
}

// outcomes draws a name's jobs as a bar.
func (p *page) outcomes(n *summary.Name) {
	bad := n.Failed
	if n.Last == summary.Failing {
		bad++
	}
	p.add(`<span class="bar">`)
	for _, part := range []struct {
		class markup
		jobs  int
	}{{"warn", n.Recovered}, {"bad", bad}, {"ok", n.FirstTry}, {"idle", n.Jobs - n.Recovered - bad - n.FirstTry}} {
		if part.jobs > 0 {
			p.add(`<i class="`, part.class, `" style="flex:`, count(part.jobs), `"></i>`)
		}
	}
	p.add(`</span>`)
}

// flakiness is a dash for a name that has never succeeded, where 0% would read as praise.
func flakiness(n *summary.Name) markup {
	if n.FirstTry+n.Recovered == 0 {
		return "–"
	}
	return escape(display.Percent(n.Flakiness()))
}

func lastBadge(n *summary.Name) markup {
	class := markup("idle")
	if n.IsFailing() {
		class = "bad"
	} else if n.Last == summary.Succeeded {
		class = "ok"
	}
	return badge(escape(string(n.Last)), class)
}
