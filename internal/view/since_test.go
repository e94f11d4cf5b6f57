package view

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"retry/internal/history"
)

// pass is a successful attempt after which its job goes on.
var pass = history.Outcome{EndReason: history.EndSuccess}

func (f fixture) listedIDs(limit int) string {
	f.Helper()
	ids := regexp.MustCompile(`(?m)^0\w{25}`).FindAllString(f.runs("", limit, false), -1)
	slices.Reverse(ids)
	return fmt.Sprint(ids)
}

func TestSinceSelectsAttemptsByTheirEnd(t *testing.T) {
	f := newFixture(t)
	running := f.job(named("service"), noon.Add(-9*time.Hour), history.Outcome{})
	f.job(named("old"), noon.Add(-time.Hour), passed)
	// Nobody holds the lock of these rows, so they read as crashed.
	const crashed = "01KJMMZZZZ0000000000000000"
	f.sql(`INSERT INTO runs (id, job_id, name, retry_attempt, started_at, owner) VALUES
		('01KJM000000000000000000000', 'a', 'killed', 0, '2026-03-01T06:00:00.000Z', 'gone'),
		('` + crashed + `', 'b', 'killed', 0, '2026-03-01T12:16:00.000Z', 'gone')`)
	across := f.job(named("across"), noon, failed(history.Continuing), failed(history.Continuing), passed)

	f.since = noon.Add(4 * time.Second) // the end of the second attempt
	f.equal(f.listedIDs(0), fmt.Sprint([]string{running[0], across[1], across[2], crashed}))
	f.equal(f.listedIDs(2), fmt.Sprint([]string{across[2], crashed}))
	f.since = f.since.Add(time.Millisecond)
	f.equal(f.listedIDs(0), fmt.Sprint([]string{running[0], across[2], crashed}))
	f.since = f.now.AddDate(100, 0, 0)
	f.equal(f.listedIDs(0), fmt.Sprint(running))
}

func TestStatsOfAPeriod(t *testing.T) {
	f := newFixture(t)
	again, before := failed(history.Continuing), noon.AddDate(0, 0, -20)
	f.job(named("fixed"), before, again, passed)
	f.job(named("stopped"), before, passed)
	f.job(named("stopped"), before.Add(time.Hour), failed(history.GaveUp))
	f.job(named("service"), before, again, history.Outcome{})
	f.job(named("across"), noon.Add(-3*time.Second), again, again, passed)
	f.job(named("late"), noon.Add(-3*time.Second), again, passed)
	f.job(named("passes"), noon.Add(-3*time.Second), pass, passed)
	f.job(named("fixed"), noon, passed)
	f.check(f.store.Job(named("skipped"), nil).Skip(history.SkipOverlap, noon))

	f.since, f.now = noon, noon.Add(150*time.Minute)
	f.equal(f.stats("", false), ""+
		"NAME     JOBS  FIRST TRY  RECOVERED  FAILED  FLAKY  WASTED  LAST       CAUSE   LAST SUCCESS\n"+
		"across      1          0          1       0   100%    3.0s  succeeded  exit 7  2h ago\n"+
		"late        1          0          1       0   100%     0ms  succeeded  -       2h ago\n"+
		"fixed       1          1          0       0     0%     0ms  succeeded  -       2h ago\n"+
		"passes      1          1          0       0     0%     0ms  succeeded  -       2h ago\n"+
		"service     1          0          0       0     0%     0ms  running    -       -\n"+
		"skipped     0          0          0       0     0%     0ms  skipped    -       -\n"+
		"stopped     0          0          0       0     0%     0ms  failed     -       20d ago\n")
}

func TestLastSuccess(t *testing.T) {
	f := newFixture(t)
	future := f.now.AddDate(1, 0, 0).Truncate(time.Second)
	f.job(named("never"), noon, failed(history.GaveUp))
	f.job(named("too few passes"), noon, pass, failed(history.Continuing), pass, failed(history.GaveUp))
	f.job(named("service"), noon, pass, pass, history.Outcome{})
	f.job(named("overlap"), noon, passed)
	f.sql("UPDATE runs SET ended_at = '2026-03-01T15:00:00.000Z' WHERE name = 'overlap'")
	f.job(named("overlap"), noon.Add(time.Hour), passed)
	f.job(named("wrong clock"), noon, passed)
	f.job(named("wrong clock"), future, passed)
	f.job(named("only future"), future, passed)

	for _, f.since = range []time.Time{{}, noon.AddDate(0, 1, 0)} {
		for name, want := range map[string]string{
			"never": "null", "too few passes": "null",
			"service": `"2026-03-01T12:00:04.000Z"`, "overlap": `"2026-03-01T15:00:00.000Z"`, "wrong clock": `"2026-03-01T12:00:01.000Z"`,
			"only future": `"` + history.FormatTime(future.Add(time.Second)) + `"`,
		} {
			var line map[string]json.RawMessage
			f.check(json.Unmarshal([]byte(f.stats(name, true)), &line))
			f.equal(name+" "+string(line["last_success_at"]), name+" "+want)
		}
	}
}

func TestShowByName(t *testing.T) {
	f := newFixture(t)
	shows := func(idOrName, want string) {
		t.Helper()
		if _, details, err := f.show(idOrName); err != nil || !strings.HasPrefix(details, "id:         "+want) {
			t.Errorf("%q should show %s: %v\n%s", idOrName, want, err, details)
		}
	}
	withoutLogs := func(name string) history.JobInfo {
		info := named(name)
		info.Logs = false
		return info
	}
	backup := named("backup")
	ids := f.job(backup, noon, failed(history.Continuing), passed)
	f.job(withoutLogs("backup"), noon.Add(time.Hour), passed)
	f.check(f.store.Job(named("backup"), nil).Skip(history.SkipOverlap, noon.Add(2*time.Hour)))
	future := f.job(named("backup"), f.now.AddDate(1, 0, 0), passed)
	f.check(os.Truncate(f.logPath(ids[1]), 0))
	shows("backup", ids[1])

	// An id stays an id, but the start of several ids is none.
	for _, id := range []string{ids[0], strings.ToLower(ids[0][:10])} {
		f.job(named(id), noon.Add(3*time.Hour), passed)
		shows(id, ids[0])
	}
	f.job(named(backup.ID), noon.Add(3*time.Hour), passed)
	shows(backup.ID, ids[1])
	shows("01", f.job(named("01"), noon.Add(4*time.Hour), passed)[0])

	f.check(os.Remove(f.logPath(ids[1])))
	shows("backup", ids[0])
	f.check(os.Remove(f.logPath(ids[0])))
	shows("backup", future[0])

	f.job(withoutLogs("silent"), noon, passed)
	for name, want := range map[string]string{"silent": "only with --record", "Backup": "id or name", "back": "id or name"} {
		if _, _, err := f.show(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", name, err, want)
		}
	}
}
