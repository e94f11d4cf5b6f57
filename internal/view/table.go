// Package view prints a history: its attempts, one of them, or the sums of each name.
package view

import (
	"bufio"
	"cmp"
	"strings"

	"retry/internal/display"
)

const (
	// maxHeldRows is how many rows a table holds back to fit its columns to. A
	// longer table gets the widest columns, and streams.
	maxHeldRows = 1000

	maxNameCells  = 48
	maxCauseCells = 40
	columnGap     = "  "
)

type column struct {
	title  string
	widest int // in terminal cells; longer text is cut
	right  bool
	width  int
}

// A table prints aligned rows of harmless text.
type table struct {
	out       *bufio.Writer
	columns   []column
	held      [][]string
	streaming bool
}

// add takes one cell for each column. An empty one shows as a dash.
func (t *table) add(cells ...string) error {
	for i, cell := range cells {
		cells[i] = display.Cut(display.Line(cmp.Or(cell, "-")), t.columns[i].widest)
	}
	if t.streaming {
		return t.print(cells)
	}
	t.held = append(t.held, cells)
	if len(t.held) <= maxHeldRows {
		return nil
	}
	for i, c := range t.columns {
		t.columns[i].width = c.widest
	}
	t.streaming = true
	return t.flush()
}

func (t *table) flush() error {
	if len(t.held) == 0 {
		return t.out.Flush()
	}
	titles := make([]string, len(t.columns))
	for i, c := range t.columns {
		titles[i] = c.title
	}
	rows := append([][]string{titles}, t.held...)
	t.held = nil
	for _, row := range rows {
		for i, cell := range row {
			t.columns[i].width = max(t.columns[i].width, display.Width(cell))
		}
	}
	for _, row := range rows {
		if err := t.print(row); err != nil {
			return err
		}
	}
	return t.out.Flush()
}

func (t *table) print(cells []string) error {
	var line strings.Builder
	for i, cell := range cells {
		padding := strings.Repeat(" ", t.columns[i].width-display.Width(cell))
		if t.columns[i].right {
			line.WriteString(padding + cell + columnGap)
		} else {
			line.WriteString(cell + padding + columnGap)
		}
	}
	_, err := t.out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	return err
}
