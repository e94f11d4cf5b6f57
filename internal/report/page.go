package report

import (
	"bytes"
	"html"
	"strconv"
	"strings"
	"time"

	"retry/internal/display"
	"retry/internal/history"
)

// markup is HTML. A literal is markup as it stands, but the compiler lets a
// string from the history become markup only by conversion, which escape does.
// html/template would do the same at a cost to every start of the program.
type markup string

func escape(s string) markup { return markup(html.EscapeString(s)) }

// field returns a recorded value as one harmless line of bounded length.
func field(s string) markup {
	if len(s) > maxFieldBytes {
		s = strings.ToValidUTF8(s[:maxFieldBytes], "") + "…"
	}
	return escape(display.Line(s))
}

func count[N int | int64](n N) markup { return markup(strconv.FormatInt(int64(n), 10)) }

func plural[N int | int64](n N, noun markup) markup {
	if n != 1 {
		noun += "s"
	}
	return count(n) + " " + noun
}

func duration(d time.Duration) markup { return markup(display.Duration(d)) }

func badge(label, class markup) markup {
	return `<span class="badge ` + class + `">` + label + `</span>`
}

type page struct {
	store     *history.Store
	selection history.Selection
	axis      axis
	anchors   map[string]markup // of the names that have a section

	html        bytes.Buffer
	outputBytes int
	omissions   int
}

func (p *page) add(parts ...markup) {
	for _, part := range parts {
		p.html.WriteString(string(part))
	}
	p.html.WriteByte('\n')
}

func (p *page) full() bool { return p.html.Len() >= lastJobStartBytes }

func (p *page) clock(t time.Time, layout string) markup {
	return escape(t.In(p.selection.Now.Location()).Format(layout))
}

// age says how long ago t was, and gives the exact time as a tooltip.
func (p *page) age(t time.Time) markup {
	if t.IsZero() {
		return "none"
	}
	return `<span title="` + p.clock(t, dateLayout) + `">` + escape(display.Age(t, p.selection.Now)) + `</span>`
}

// link returns a name, which leads to its section if it has one.
func (p *page) link(name string) markup {
	if anchor, found := p.anchors[name]; found {
		return `<a href="#` + anchor + `">` + field(name) + `</a>`
	}
	return field(name)
}

// cell adds a cell to a table. A narrow screen has no room for the table's head, and shows the label instead.
func (p *page) cell(label, content markup) {
	p.add(`<td data-label="`, label, `">`, content, `</td>`)
}

// leftOut marks the place where n things, if any, are missing.
func (p *page) leftOut(n int, noun markup) {
	if n > 0 {
		p.omission(plural(n, noun))
	}
}

func (p *page) omission(what markup) {
	p.omissions++
	p.add(`<p class="note">Left out: `, what, `.</p>`)
}
