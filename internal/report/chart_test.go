package report

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/ncruces/go-sqlite3"

	"retry/internal/history"
)

// at sets the clock to a local time such as "2026-03-01 12:00".
func (r *recorder) at(local string) *recorder {
	var err error
	r.clock, err = time.ParseInLocation("2006-01-02 15:04", local, r.clock.Location())
	r.check(err)
	return r
}

func (r *recorder) sql(script string) {
	conn, err := sqlite3.Open(filepath.Join(r.store.Dir(), "history.db"))
	r.check(err)
	r.check(errors.Join(conn.Exec(script), conn.Close()))
}

// chart returns the columns of a name's chart, each as its tooltip and the classes of its marks.
func (r *recorder) chart(name string) (columns []string) {
	class := regexp.MustCompile(`class="([^"]*)"`)
	for _, column := range regexp.MustCompile(`<b [^>]*title="([^"]*)">.*</b>`).FindAllStringSubmatch(r.page(name), -1) {
		text := column[1]
		for _, mark := range class.FindAllStringSubmatch(column[0], -1) {
			text += " [" + mark[1] + "]"
		}
		columns = append(columns, text)
	}
	return columns
}

func (r *recorder) expect(got []string, want ...string) {
	r.t.Helper()
	if got, want := strings.Join(got, "\n"), strings.Join(want, "\n"); got != want {
		r.t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestChartShowsEachDay(t *testing.T) {
	r := newRecorder(t)
	r.at("2026-03-25 03:00").job("backup", 1, "")
	r.job("backup", 2, "")
	r.check(r.store.Job(history.JobInfo{ID: "id", Name: "backup"}, nil).Skip(history.SkipOverlap, r.at("2026-03-27 03:00").clock))
	r.at("2026-03-28 03:00").jobThatEnds(history.GaveUp, "backup", "", 2, "")
	r.at("2026-03-29 03:00").jobThatEnds(history.Continuing, "backup", "", 3, "")
	r.at("2026-04-20 03:00").job("backup", 1, "") // from a wrong clock
	columns := r.at("2026-03-30 01:00").chart("backup")
	r.expect(columns[:1], "1 Mar 2026: no data [unknown]")
	r.expect(columns[23:],
		"24 Mar 2026: no data [unknown]",
		"25 Mar 2026: 1 first try, 1 recovered, 1 failed attempt [ok] [warn]",
		"26 Mar 2026: no job [gap]",
		"27 Mar 2026: no job, 1 skipped [gap]",
		"28 Mar 2026: 1 failed, 2 failed attempts [bad]",
		"29 Mar 2026: 1 unfinished, 3 failed attempts [bad open]",
		"30 Mar 2026: no job [gap]")
}

func TestChartDaysAreLocalAcrossAChangeOfTheClocks(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	r := newRecorder(t)
	r.check(err)
	r.clock = r.clock.In(berlin)
	for _, first := range []string{"2026-03-28", "2026-10-24"} {
		r.since = r.at(first + " 00:00").clock
		var want []string
		for day := range 3 {
			date := r.since.AddDate(0, 0, day)
			r.at(date.Format(time.DateOnly)+" 00:01").job(first, 1, "")
			r.at(date.Format(time.DateOnly)+" 23:59").job(first, 1, "")
			want = append(want, date.Format(dayLayout)+": 2 first try [ok]")
		}
		r.expect(r.chart(first), want...)
	}
}

func TestALongJobFillsItsDays(t *testing.T) {
	r := newRecorder(t)
	r.at("2026-03-01 12:00").job("import", 1, "")
	r.sql("UPDATE runs SET ended_at = '2026-03-04T01:00:00.000Z'")
	r.since = r.at("2026-03-02 00:00").clock
	r.expect(r.at("2026-03-05 12:00").chart("import"),
		"2 Mar 2026: running [idle open]", "3 Mar 2026: running [idle open]", "4 Mar 2026: 1 first try [ok]", "5 Mar 2026: no job [gap]")
}

func TestAPeriodThatStartsAfterADaysJobShowsNoGap(t *testing.T) {
	r := newRecorder(t)
	r.at("2026-03-01 03:00").job("backup", 1, "")
	r.at("2026-03-02 03:00").job("backup", 1, "")
	r.since = r.at("2026-03-01 12:00").clock
	r.expect(r.at("2026-03-02 12:00").chart("backup"), "1 Mar 2026: its jobs ended before this period", "2 Mar 2026: 1 first try [ok]")
}

func TestChartOfALongOrFuturePeriod(t *testing.T) {
	r := newRecorder(t)
	r.at("2025-12-30 12:00").job("old", 1, "")
	r.at("2026-12-24 12:00").job("old", 1, "")
	r.job("new", 1, "")

	r.since = r.clock.AddDate(0, 0, -90)
	r.expect(r.chart("new")[89:], "23 Dec 2026: no data [unknown]", "24 Dec 2026: 1 first try [ok]")
	r.since = time.Unix(0, 0)
	r.expect(r.chart("new")[maxColumns-1:], "24 Dec 2026: 1 first try [ok]")
	weeks := r.chart("old")
	r.expect(weeks[:2], "30 Dec 2025 to 1 Jan 2026: 1 first try, 2 days with no job [gap] [ok]", "2 Jan 2026 to 8 Jan 2026: no job [gap]")
	r.expect(weeks[51:], "18 Dec 2026 to 24 Dec 2026: 1 first try, 6 days with no job [gap] [ok]")
	r.since = r.clock.AddDate(1, 0, 0)
	r.expect(r.chart("new"), "24 Dec 2026: its jobs ended before this period")
}

func TestReportOfAPeriod(t *testing.T) {
	r := newRecorder(t)
	r.at("2026-03-01 12:00").job("stopped", 1, "old output")
	r.at("2026-06-01 12:00").job("across", 3, "")
	r.since = r.clock.Add(-3 * time.Second)
	page := r.page("", "Covers the time since <b>1 Jun 2026, 12:00", "No job in this period", ">stopped</a>", "last success: ", ">92d ago<",
		"All jobs", ">across</a>", ">stopped</a>", `idle">succeeded<`, `"Jobs">0<`,
		">recovered<", "2 attempts ended before this period", "Attempt 3<", "no job in this period", "Nothing was left out")
	for _, old := range []string{"old output", "Attempt 2<", "Causes"} {
		if strings.Contains(page, old) {
			t.Errorf("the page contains %q", old)
		}
	}
	r.sql("UPDATE runs SET end_reason = 'success'") // as with --consecutive 3
	r.page("across", `ok">first try<`, "2 attempts ended before this period")
	r.since = time.Time{}
	r.page("", "No job in the last 30 days", ">stopped</a>", "</ul>", "old output")
}

func TestANameThatStoppedIsListedAmongManyFlakyOnes(t *testing.T) {
	r := newRecorder(t)
	r.at("2026-03-01 12:00").job("backup", 1, "")
	r.since = r.at("2026-06-01 12:00").clock
	for i := range maxNames {
		r.job(fmt.Sprint("flaky", i), 2, "")
	}
	r.page("", "No job in this period", "<b>backup</b>", "Left out: 1 less flaky name.")
}

func TestSizeIsBoundedWithFullChartsAndManyNames(t *testing.T) {
	r := newRecorder(t)
	long := strings.Repeat(`"`, maxFieldBytes)
	r.at("2026-12-24 12:00")
	// Each of 100 names has a job of every kind in each of 92 weeks, and 1,000 names have stopped.
	r.sql(fmt.Sprintf(`WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 999),
		kind(k, attempt, reason, state) AS (VALUES (0, 0, 'success', 'succeeded'), (1, 1, 'success', 'succeeded'),
			(2, 0, 'skipped', NULL), (3, 0, 'stopped', 'canceled'), (4, 0, 'failed', 'gave_up')),
		job(id, name, attempt, reason, state, at) AS (
			SELECT printf('1%%03d%%03d%%d', week.i, name.i, k), name.i, attempt, reason, state,
				strftime('%%Y-%%m-%%dT12:00:00.000Z', '2026-12-24', (7 * (week.i - 91)) || ' days')
			FROM n AS week, n AS name, kind WHERE week.i < 92 AND name.i < 100
			UNION ALL SELECT printf('0%%03d', i), 100 + i, 0, 'success', 'succeeded', '2025-03-22T00:00:00.000Z' FROM n)
		INSERT INTO runs (id, job_id, name, retry_attempt, end_reason, job_state, started_at, ended_at, command)
		SELECT id, id, name || '%[1]s', attempt, reason, state, at, at, iif(id > '1088', '%[1]s', NULL) FROM job`, long))
	r.since = r.clock.AddDate(0, 0, -642)
	for i := range maxNames {
		r.jobThatEnds(history.GaveUp, fmt.Sprint(i, long), long, 1, strings.Repeat(long+"\n", 20))
	}
	page := r.page("", "more inactive names", "Jobs per 7 days", "these jobs, because the page is full", "</html>")
	if columns := strings.Count(page, "1 recovered"); columns != maxNames*maxColumns {
		t.Errorf("the charts have %d full columns", columns)
	}
	if len(page) > 5<<20 {
		t.Errorf("the page has %d bytes", len(page))
	}
	t.Log(len(page), strings.Index(page, "<section"))
}
