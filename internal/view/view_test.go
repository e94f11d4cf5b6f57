package view

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"retry/internal/display"
	"retry/internal/history"
)

var noon = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)

func TestRunsTable(t *testing.T) {
	f := newFixture(t)
	wide := f.job(named("日本語"), noon, failed(history.Continuing), passed)
	wild := f.job(named("a\x1b[2J\u202e\n"), noon.Add(time.Hour), passed)
	f.equal(f.runs("", 0, false), ""+
		"ID                          STARTED              NAME              ATTEMPT  RESULT   EXIT  TOOK  CLASS      RULE\n"+
		wild[0]+`  2026-03-01 13:00:00  a\x1b[2J\u202e\n        1  success     0  1.0s  -          -`+"\n"+
		wide[1]+"  2026-03-01 12:00:03  日本語                  2  success     0  1.0s  -          -\n"+
		wide[0]+"  2026-03-01 12:00:00  日本語                  1  failed      7  1.0s  transient  -\n")
}

func TestRunsAsJSON(t *testing.T) {
	f := newFixture(t)
	i := named("a\u202e\u009b")
	ids := f.job(i, noon, failed(history.Continuing), failed(history.Continuing))
	path, err := json.Marshal(f.logPath(ids[1]))
	f.check(err)
	f.equal(f.runs(i.Name, 1, true), `{"id":"`+ids[1]+`","job_id":"`+i.ID+`","name":"a\u202e\u009b",`+
		`"retry_attempt":1,"retry_of_run_id":"`+ids[0]+`","started_at":"2026-03-01T12:00:03.000Z",`+
		`"ended_at":"2026-03-01T12:00:04.000Z","exit_code":7,"class":"transient","end_reason":"failed",`+
		`"next_retry_at":"2026-03-01T12:00:06.000Z","log_path":`+string(path)+`,"rule":null}`+"\n")
}

func TestLongListIsCompleteAndAligned(t *testing.T) {
	f := newFixture(t)
	const rows = maxHeldRows + 500
	f.sql(fmt.Sprintf(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i+1 FROM n WHERE i < %d)
		INSERT INTO runs (id, job_id, name, retry_attempt, started_at, end_reason)
		SELECT printf('%%026d', i), i, iif(i = 1, '%s', 'job'), 0, '2020-01-01T00:00:00.000Z', 'success' FROM n`,
		rows, strings.Repeat("幅", 40)))
	lines := strings.Split(strings.TrimSuffix(f.runs("", 0, false), "\n"), "\n")[1:]
	f.equal(fmt.Sprint(len(lines)), fmt.Sprint(rows))
	for i := 1; i < len(lines); i++ {
		if lines[i] >= lines[i-1] || display.Width(lines[i]) != display.Width(lines[0]) {
			t.Fatalf("out of order or line:\n%s\n%s", lines[i-1], lines[i])
		}
	}
	for _, limit := range []int{1, 500, 501} {
		f.equal(fmt.Sprint(strings.Count(f.runs("job", limit, true), "\n")), fmt.Sprint(limit))
	}
}

func TestStats(t *testing.T) {
	f := newFixture(t)
	streak := history.Outcome{EndReason: history.EndSuccess}
	f.job(named("steady"), noon, streak, passed)
	f.job(named("broken"), noon, failed(history.Continuing), failed(history.GaveUp))
	f.job(named("flaky"), noon, failed(history.Continuing), passed)
	f.job(named("flaky"), noon.Add(time.Minute), passed)
	f.job(named("flaky"), noon, failed(history.Continuing)) // killed in a wait, which does not count
	f.check(f.store.Job(named("flaky"), nil).Skip("overlap", noon))
	pruned := named("pruned")
	pruned.Keep = &history.Keep{Count: 1}
	f.job(pruned, noon, failed(history.Continuing), passed)

	f.now = noon.Add(73 * time.Hour)
	f.equal(f.stats("", false), ""+
		"NAME    JOBS  FIRST TRY  RECOVERED  FAILED  FLAKY  WASTED  LAST       CAUSE   LAST SUCCESS\n"+
		"pruned     1          0          1       0   100%     0ms  succeeded  -       3d ago\n"+
		"flaky      3          1          1       0    33%    4.0s  succeeded  exit 7  3d ago\n"+
		"broken     1          0          0       1     0%    4.0s  failed     exit 7  -\n"+
		"steady     1          1          0       0     0%     0ms  succeeded  -       3d ago\n")
	f.equal(f.stats("flaky", true), `{"name":"flaky","jobs":3,"first_try":1,"recovered":1,"failed":0,"wasted_ms":4000,"last_result":"succeeded",`+
		`"commonest_cause":"exit 7","last_success_at":"2026-03-01T12:01:01.000Z"}`+"\n")
}

func TestShow(t *testing.T) {
	f := newFixture(t)
	i := named("job")
	i.Command = "printf '\x1b[31m'"
	first := f.job(i, noon, failed(history.Continuing), passed)[0]

	output, details, err := f.show(strings.ToLower(first[:10]))
	f.check(err)
	f.equal(output, rawOutput)
	for _, want := range []string{first, `printf '\x1b[31m'`, "exit code:  7", "class:      transient"} {
		if !strings.Contains(details, want) {
			t.Errorf("no %q in:\n%s", want, details)
		}
	}
	for id, want := range map[string]string{first[:3]: "more than one", "": "no attempt", "%": "no attempt", "7Z": "no attempt", first + "0": "no attempt"} {
		if _, _, err := f.show(id); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", id, err, want)
		}
	}
	f.check(os.Remove(f.logPath(first)))
	if _, details, _ := f.show(first); !strings.Contains(details, "(missing)") {
		t.Errorf("a lost log is not mentioned:\n%s", details)
	}
	for _, id := range []string{i.ID, strings.ToLower(i.ID[:20])} {
		if _, details, err := f.show(id); err != nil || !strings.Contains(details, "attempt:    2") {
			t.Errorf("by the job's id %s: %v\n%s", id, err, details)
		}
	}
	i = named("silent")
	i.Logs = false
	if _, details, _ := f.show(f.job(i, noon, passed)[0]); !strings.Contains(details, "not recorded") {
		t.Errorf("the lack of a log is not mentioned:\n%s", details)
	}
}

func TestLastResult(t *testing.T) {
	again, gaveUp, running := failed(history.Continuing), failed(history.GaveUp), history.Outcome{}
	stopped := history.Outcome{EndReason: history.EndStopped, State: history.Canceled}
	for _, test := range []struct {
		want     string
		ago      time.Duration
		attempts []history.Outcome
	}{
		{"succeeded", time.Hour, []history.Outcome{again, again, passed}},
		{"failed", time.Hour, []history.Outcome{again, gaveUp}},
		{"waiting", time.Hour, []history.Outcome{again}},
		{"failing", time.Hour, []history.Outcome{again, again}},
		{"failing", time.Hour, []history.Outcome{again, again, stopped}},
		{"failing", 0, []history.Outcome{again, again, running}},
		{"running", time.Hour, []history.Outcome{again, again, running}},
		{"canceled", time.Hour, []history.Outcome{stopped}},
	} {
		f := newFixture(t)
		f.job(named("job"), time.Now().Add(1000*time.Hour), passed) // from a wrong clock
		f.job(named("job"), time.Now().Add(-test.ago), test.attempts...)
		f.check(f.store.Job(named("job"), nil).Skip(history.SkipOverlap, time.Now().Add(10*time.Second)))
		if line := f.stats("", true); !strings.Contains(line, `"last_result":"`+test.want) {
			t.Errorf("want %s: %s", test.want, line)
		}
	}
}
