package report

import (
	"time"

	"retry/internal/history"
	"retry/internal/summary"
)

const (
	defaultDays = 30 // in a chart, without --since
	daysPerWeek = 7

	labelsPerChart   = 4
	lastLabelPercent = 70 // of the width, which leaves room for "today"

	dayLayout = "2 Jan 2006"
)

// An axis divides the days from first to today into columns, which are the same in every chart.
type axis struct {
	first, today summary.Date
	columnDays   int // only the first column may have fewer
}

// firstDate returns the earliest day that the charts may show.
func firstDate(selection history.Selection) summary.Date {
	today := summary.DateOf(selection.Now, selection.Now.Location())
	if selection.Since.IsZero() {
		return today - defaultDays + 1
	}
	return min(summary.DateOf(selection.Since, selection.Now.Location()), today)
}

// newAxis gives each day a column if there is room. Otherwise it leaves out
// the days before the history's oldest row, and then takes weeks together.
func newAxis(selection history.Selection, oldest time.Time) axis {
	x := axis{today: summary.DateOf(selection.Now, selection.Now.Location()), columnDays: 1}
	needed := x.today - maxColumns + 1
	if !oldest.IsZero() {
		needed = min(needed, summary.DateOf(oldest, selection.Now.Location()))
	}
	x.first = max(firstDate(selection), needed)
	if x.days() > maxColumns {
		x.columnDays = daysPerWeek * divideUp(x.days(), daysPerWeek*maxColumns)
	}
	return x
}

func divideUp(a, b int) int { return (a + b - 1) / b }

func (x axis) days() int { return int(x.today-x.first) + 1 }

func (x axis) columns() int { return divideUp(x.days(), x.columnDays) }

// dates returns the first and the last day of a column.
func (x axis) dates(column int) (from, to summary.Date) {
	to = x.today - summary.Date((x.columns()-1-column)*x.columnDays)
	return max(to-summary.Date(x.columnDays)+1, x.first), to
}

func (x axis) title() markup {
	if x.columnDays == 1 {
		return "Jobs per day"
	}
	return "Jobs per " + count(x.columnDays) + " days"
}

// labels returns the dates under a chart. Each stands at the start of its column.
func (x axis) labels() markup {
	layout := "2 Jan"
	if x.days() > 366 {
		layout = "Jan 2006"
	}
	last := x.columns() * lastLabelPercent / 100
	step := max(last/(labelsPerChart-1), 2)
	labels := markup(`<div class="axis">`)
	for column := 0; column <= last; column += step {
		width := step
		if column+step > last {
			width = x.columns() - column
		}
		from, _ := x.dates(column)
		labels += `<span style="flex-grow:` + count(width) + `">` + escape(from.Format(layout)) + `</span>`
	}
	return labels + `</div>`
}
