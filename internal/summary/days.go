package summary

import (
	"math"
	"time"

	"retry/internal/history"
)

const secondsPerDay = 24 * 60 * 60

// A Date is a day of the local calendar, counted from 1 January 1970. It need not be 24 hours long.
type Date int

// DateOf returns the date that the clocks of a location show at t.
func DateOf(t time.Time, local *time.Location) Date {
	_, offset := t.In(local).Zone()
	return dateAt(t, offset)
}

func dateAt(t time.Time, offset int) Date { return Date((t.Unix() + int64(offset)) / secondsPerDay) }

// Format is [time.Time.Format] for a layout that has no time of day.
func (d Date) Format(layout string) string {
	return time.Unix(int64(d)*secondsPerDay, 0).UTC().Format(layout)
}

// A Day sums up one day of a name. A job counts on the day of its last attempt's end, or today if that still runs.
type Day struct {
	Counts
	Skipped int
	Active  bool // a job ran or waited, even if it counts on a later day
	Earlier bool // the period starts during this day, and an attempt ended before that
}

// A calendar enters attempts in the days from first to today.
type calendar struct {
	selection    history.Selection
	first, today Date

	offset             int   // of the local time, in seconds,
	zoneStart, zoneEnd int64 // between these Unix times
}

// dateOf is [DateOf]. It remembers the offset, because looking that up for every row would be slow.
func (c *calendar) dateOf(t time.Time) Date {
	if t.Unix() < c.zoneStart || t.Unix() >= c.zoneEnd {
		local := t.In(c.selection.Now.Location())
		start, end := local.ZoneBounds()
		_, c.offset = local.Zone()
		c.zoneStart, c.zoneEnd = start.Unix(), end.Unix()
		if end.IsZero() {
			c.zoneEnd = math.MaxInt64
		}
	}
	return dateAt(t, c.offset)
}

func newCalendar(selection history.Selection, first Date) *calendar {
	return &calendar{selection: selection, first: first, today: DateOf(selection.Now, selection.Now.Location())}
}

// enter marks the days of an attempt and of the wait after it. It returns the day on
// which the attempt counts, or nil if there is none. A nil calendar has no days.
func (c *calendar) enter(n *Name, a *history.Attempt, nextStart time.Time) *Day {
	if c == nil {
		return nil
	}
	end := activeUntil(a, c.selection.Now)
	date := c.dateOf(end)
	if date < c.first || date > c.today {
		return nil
	}
	day := n.day(date)
	switch {
	case !a.InPeriod(c.selection.Since):
		day.Earlier = day.Earlier || a.EndReason != history.EndSkipped
		return nil
	case a.EndReason == history.EndSkipped:
		day.Skipped++
		return nil
	}
	day.Active = true
	from, to := date, date
	if !a.StartedAt.IsZero() {
		from = max(c.dateOf(a.StartedAt), c.first)
	}
	if wait := a.WaitUntil(nextStart); wait > 0 {
		to = min(c.dateOf(end.Add(wait)), c.today)
	}
	for other := from; other <= to; other++ {
		if other != date {
			n.day(other).Active = true
		}
	}
	return day
}

func (n *Name) day(date Date) *Day {
	day := n.Days[date]
	if day == nil {
		if n.Days == nil {
			n.Days = map[Date]*Day{}
		}
		day = &Day{}
		n.Days[date] = day
	}
	return day
}
