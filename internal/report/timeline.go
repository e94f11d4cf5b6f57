package report

import (
	"time"

	"retry/internal/display"
	"retry/internal/history"
	"retry/internal/summary"
)

const timelineLegend = `<p class="legend"><span><i class="ok"></i>succeeded</span><span><i class="bad"></i>failed</span>` +
	`<span><i class="cut"></i>timed out, stalled or too much output</span><span><i class="idle"></i>stopped, crashed or running</span>` +
	`<span><i class="wait"></i>wait</span><span>Click a job to see its attempts.</span></p>`

// section shows the jobs of one name, on one time scale.
func (p *page) section(n *summary.Name, maxJobs int) error {
	about := escape(display.Percent(n.Flakiness())) + ` flaky over ` + plural(n.Jobs, "job")
	switch {
	case n.IsFailing():
		about = `<span class="result bad">` + streakText(n) + `</span>`
	case n.Jobs == 0:
		about = "no job in this period"
	}
	p.add(`<section class="card" id="`, p.anchors[n.Name], `"><h2><span>`, field(n.Name), `</span><small>`, about, `</small></h2>`)
	defer p.add(`</section>`)
	if p.full() {
		p.omission("these jobs, because the page is full")
		return nil
	}
	jobs, rows, more, err := p.recentJobs(n, maxJobs)
	if err != nil {
		return err
	}
	chosen := choose(jobs, maxJobs)
	scale := time.Millisecond
	for _, j := range chosen {
		scale = max(scale, j.span(0, len(j)))
	}
	shown := 0
	for ; shown < len(chosen) && !p.full(); shown++ {
		p.job(n, chosen[shown], scale)
	}
	p.leftOut(len(jobs)-shown, "more job")
	if more {
		p.omission("everything before the latest " + count(rows) + " attempts")
	}
	return nil
}

func (p *page) job(n *summary.Name, j jobRows, scale time.Duration) {
	total := j.span(0, len(j))
	overview := plural(j.last().Number, "attempt") + " · " + duration(total)
	if j.last().EndReason == history.EndSkipped {
		overview = field(j.last().Reason)
	}
	p.add(`<details><summary>`, badge(j.verdict(n)), `<time>`,
		p.clock(j[0].StartedAt, "Jan 02 15:04"), `</time><span class="track">`)
	p.timeline(j, int(100*float64(total)/float64(scale)))
	p.add(`</span><span class="sum">`, overview, `</span></summary><div class="attempts">`)
	p.add(`<p class="about">Job <code>`, field(j[0].JobID), `</code>`)
	if command := j.last().Command; command != "" {
		p.add(`ran <code>`, field(command), `</code>`)
	}
	p.add(`</p>`)
	if earlier := j[0].Number - 1; earlier > 0 && n.EarlyJobs[j[0].JobID].Attempts == earlier {
		p.add(`<p class="note">`, plural(earlier, "attempt"), ` ended before this period.</p>`)
	} else {
		p.leftOut(earlier, "earlier attempt")
	}
	from, end := j.hidden()
	for i := range from {
		p.attempt(j, i)
	}
	p.leftOut(end-from, "attempt")
	for i := end; i < len(j); i++ {
		p.attempt(j, i)
	}
	p.add(`</div></details>`)
}

// timeline draws attempts and waits in proportion, percent as wide as the track.
func (p *page) timeline(j jobRows, percent int) {
	flex := func(d time.Duration) markup { return ` style="flex:` + count(max(d.Milliseconds(), 1)) + `"` }
	draw := func(i int) {
		a := j[i]
		ran, waited := j.times(i)
		p.add(`<a class="`, colour(a), `" href="#run-`, field(a.ID), `"`, flex(ran),
			` title="attempt `, count(a.Number), `: `, field(a.Result()), `, `, duration(ran), `"></a>`)
		if waited > 0 {
			p.add(`<i class="wait"`, flex(waited), ` title="wait: `, duration(waited), `"></i>`)
		}
	}
	p.add(`<span class="line" style="width:`, count(percent), `%">`)
	from, end := j.hidden()
	for i := range from {
		draw(i)
	}
	if from < end {
		p.add(`<i class="gap"`, flex(j.span(from, end)), ` title="`, plural(end-from, "attempt"), ` left out"></i>`)
	}
	for i := end; i < len(j); i++ {
		draw(i)
	}
	p.add(`</span>`)
}

func colour(a history.Attempt) markup {
	switch a.EndReason {
	case history.EndSuccess:
		return "ok"
	case history.EndFailed:
		return "bad"
	case history.EndTimeout, history.EndStall, history.EndLogOverflow:
		return "cut"
	default:
		return "idle"
	}
}

func (p *page) attempt(j jobRows, i int) {
	a := j[i]
	p.add(`<article class="`, colour(a), `" id="run-`, field(a.ID), `"><h3>`)
	if a.EndReason != history.EndSkipped {
		p.add(`<b>Attempt `, count(a.Number), `</b>`)
	}
	p.add(`<span class="result">`, field(a.Result()), `</span>`)
	fact := func(text markup) { p.add(`<span>`, text, `</span>`) }
	if a.ExitCode != nil {
		fact("exit " + count(*a.ExitCode))
	}
	if a.Class != "" {
		fact(field(a.Class))
	}
	if a.Reason != "" && a.Reason != "exit_code" && a.Reason != a.Result() {
		fact(field(a.Reason))
	}
	if a.Rule != "" {
		fact(causeText(a.Rule))
	}
	fact("at " + p.clock(a.StartedAt, time.TimeOnly))
	if ran, known := a.Duration(); known {
		fact("ran " + duration(ran))
	}
	if _, waited := j.times(i); waited > 0 {
		fact("then waited " + duration(waited))
	}
	p.add(`<code>`, field(a.ID), `</code></h3>`)
	if a.EndReason != history.EndSkipped {
		p.output(a)
	}
	p.add(`</article>`)
}
