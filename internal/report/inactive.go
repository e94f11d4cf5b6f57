package report

import (
	"slices"

	"retry/internal/summary"
)

// isInactive reports whether a name has no job in the period. Without --since, that is the period of the charts.
func (p *page) isInactive(n *summary.Name) bool {
	if !p.selection.Since.IsZero() {
		return n.Jobs == 0
	}
	return summary.DateOf(n.LastActive, p.selection.Now.Location()) < p.axis.first
}

// inactiveNames lists the names that have stopped running, the most recent first.
// They are not flaky, so the limit on the number of names would drop them before any other.
func (p *page) inactiveNames(names []*summary.Name) {
	names = slices.DeleteFunc(slices.Clone(names), func(n *summary.Name) bool { return !p.isInactive(n) })
	if len(names) == 0 {
		return
	}
	slices.SortStableFunc(names, func(a, b *summary.Name) int { return b.LastActive.Compare(a.LastActive) })
	period := markup("this period")
	if p.selection.Since.IsZero() {
		period = "the last " + count(defaultDays) + " days"
	}
	p.add(`<h2 class="part">No job in `, period, `</h2><ul class="card inactive warn">`)
	shown := 0
	for end := p.html.Len() + maxInactiveBytes; shown < len(names) && p.html.Len() < end; shown++ {
		n := names[shown]
		p.add(`<li><b>`, p.link(n.Name), `</b><span>last job: `, p.age(n.LastActive),
			`</span><span class="since">last success: `, p.age(n.LastSuccess), `</span></li>`)
	}
	p.add(`</ul>`)
	p.leftOut(len(names)-shown, "more inactive name")
}
