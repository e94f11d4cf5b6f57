package report

import (
	"cmp"

	"retry/internal/summary"
)

// The height of the busiest column of a chart, and the least height of a bar.
const (
	fullBarPixels  = 20
	leastBarPixels = 4
)

const chartKey = `<span><span class="chart"><b><i class="ok"></i></b></span>first try</span>` +
	`<span><span class="chart"><b><i class="warn"></i></b></span>recovered</span>` +
	`<span><span class="chart"><b><i class="bad"></i></b></span>failed</span>` +
	`<span><span class="chart"><b><i class="idle open"></i></b></span>running or unfinished</span>` +
	`<span><span class="chart"><b><i class="bad open"></i></b></span>unfinished, with failed attempts</span>` +
	`<span><span class="chart"><b class="gap"></b></span>no job</span>` +
	`<span><span class="chart"><b class="unknown"></b></span>no data</span>`

// A column sums up one or more days of a name.
type column struct {
	summary.Day
	from, to  summary.Date
	emptyDays int // with no job. The history cannot tell that of the days before a name's oldest row.
}

func (p *page) columns(n *summary.Name) []column {
	oldest := summary.DateOf(n.Oldest, p.selection.Now.Location())
	columns := make([]column, p.axis.columns())
	for i := range columns {
		c := &columns[i]
		c.from, c.to = p.axis.dates(i)
		for date := c.from; date <= c.to; date++ {
			var day summary.Day
			if found := n.Days[date]; found != nil {
				day = *found
			}
			c.Add(day.Counts)
			c.Skipped += day.Skipped
			c.Active = c.Active || day.Active
			c.Earlier = c.Earlier || day.Earlier
			if date >= oldest && !day.Active && !day.Earlier {
				c.emptyDays++
			}
		}
	}
	return columns
}

// chart draws the jobs of a name over time.
func (p *page) chart(n *summary.Name) {
	columns := p.columns(n)
	busiest := 1
	for _, c := range columns {
		busiest = max(busiest, c.Jobs)
	}
	p.add(`<div class="chart">`)
	for _, c := range columns {
		p.add(`<b`, c.class(), ` title="`, c.dates(), `: `, c.words(), `">`, c.bars(busiest), `</b>`)
	}
	p.add(`</div>`, p.axis.labels())
}

func (c column) class() markup {
	switch {
	case c.emptyDays > 0:
		return ` class="gap"`
	case !c.Active && !c.Earlier:
		return ` class="unknown"`
	}
	return ""
}

// unfinished returns the number of jobs that are running, were canceled or were killed.
func (c column) unfinished() int { return c.Jobs - c.FirstTry - c.Recovered - c.Failed }

func (c column) bars(busiest int) (bars markup) {
	draw := func(class markup, jobs int) {
		if jobs > 0 {
			bars += `<i class="` + class + `" style="height:` + count(max(fullBarPixels*jobs/busiest, leastBarPixels)) + `px"></i>`
		}
	}
	draw("ok", c.FirstTry)
	draw("warn", c.Recovered)
	draw("bad", c.Failed)
	open := c.unfinished()
	if c.Active && c.Jobs == 0 { // a job that goes on into the next column
		open = 1
	}
	if c.Failures > 0 && c.Recovered+c.Failed == 0 { // no other bar shows the failures, as with a service that keeps crashing
		draw("bad open", max(open, 1))
	} else {
		draw("idle open", open)
	}
	return bars
}

func (c column) dates() markup {
	if c.from == c.to {
		return escape(c.to.Format(dayLayout))
	}
	return escape(c.from.Format(dayLayout) + " to " + c.to.Format(dayLayout))
}

// words says what the column shows.
func (c column) words() (words markup) {
	say := func(applies bool, part markup) {
		if !applies {
			return
		}
		if words != "" {
			words += ", "
		}
		words += part
	}
	say(c.FirstTry > 0, count(c.FirstTry)+" first try")
	say(c.Recovered > 0, count(c.Recovered)+" recovered")
	say(c.Failed > 0, count(c.Failed)+" failed")
	say(c.unfinished() > 0, count(c.unfinished())+" unfinished")
	say(c.Active && c.Jobs == 0, "running")
	say(c.Failures > 0, plural(c.Failures, "failed attempt"))
	say(c.emptyDays > 0 && !c.Active, "no job")
	say(c.emptyDays > 0 && c.Active, plural(c.emptyDays, "day")+" with no job")
	say(c.Skipped > 0, count(c.Skipped)+" skipped")
	say(c.Earlier && words == "", "its jobs ended before this period")
	return cmp.Or(words, "no data")
}
