//go:build unix

package testscripts

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ncruces/go-sqlite3"
)

// query returns the first column of each row, as a user's own SQLite would.
func (f *fixture) query(sql string) (values []string) {
	f.Helper()
	db, err := sqlite3.Open(f.path("state/retry/history.db"))
	f.must(err)
	defer db.Close()
	f.must(db.BusyTimeout(waitTimeout))
	statement, _, err := db.Prepare(sql)
	f.must(err)
	defer statement.Close()
	for statement.Step() {
		values = append(values, statement.ColumnText(0))
	}
	f.must(statement.Err())
	return values
}

func (f *fixture) expectRows(sql string, want ...string) {
	f.Helper()
	if got := f.query(sql); !slices.Equal(got, want) {
		f.Errorf("%s: %q, want %q", sql, got, want)
	}
}

func TestSixtyFourRecordersOnAnEmptyDirectory(t *testing.T) {
	f := newFixture(t)
	f.run(`for i in {1..64}; do retry -qd0 --record --name job$((i % 4)) sh -c 'test $RETRY_ATTEMPT = 2' & done; wait`, 0)
	// On a very busy machine, a job may leave its rows for the next run to store.
	for line := range strings.Lines(f.read("stderr")) {
		if !strings.Contains(line, "saved for later") {
			t.Error(line)
		}
		t.Log(line)
	}
	f.run("retry --runs", 0)
	f.expectRows("SELECT end_reason || count(*) FROM runs GROUP BY end_reason", "failed64", "success64")
	f.expectRows("SELECT count(*) FROM runs a JOIN runs b ON a.retry_of_run_id = b.id AND a.job_id = b.job_id", "64")
}

// withoutCutLines removes the start of each line that KILL has cut off. Linux can end the write of a killed
// process at a page boundary, and the next job's line then follows directly. Any other damage stays in the result.
func withoutCutLines(log string) string {
	var whole strings.Builder
	end := 0
	for line := range strings.Lines(log) {
		end += len(line)
		if boundary := end - end%os.Getpagesize(); boundary > end-len(line) {
			if rest := log[boundary:end]; rest == "" && !strings.HasSuffix(line, "\n") || strings.HasPrefix(rest, `{"level"`) {
				line = rest
			}
		}
		whole.WriteString(line)
	}
	return whole.String()
}

func TestTwoHundredKills(t *testing.T) {
	f := newFixture(t)
	random := rand.New(rand.NewPCG(1, 1))
	const atOnce = 4
	for round := range 200 / atOnce {
		var jobs []*shell
		for i := range atOnce {
			jobs = append(jobs, f.start(fmt.Sprintf(
				`exec retry -n unlimited -d0 --record --name job%d --on-overlap queue --log-file log sh -c 'echo $$ >started%d; exit 1' 2>>errors`, i, round)))
		}
		if round%2 == 1 { // half are killed as they start, half while they are running
			f.await(fmt.Sprint("started", round), "\n")
		}
		for _, job := range jobs {
			time.Sleep(time.Duration(random.IntN(8000)) * time.Microsecond)
			job.signal(syscall.SIGKILL)
		}
		for _, job := range jobs {
			job.ends("killed")
		}
	}
	f.expect("errors", "")

	// No lock is stale.
	f.run(`for i in 0 1 2 3; do retry -q --name job$i --on-overlap queue --max-time 1m true || exit; done; retry --runs --json --limit 0`, 0)
	f.expectRows("PRAGMA integrity_check", "ok")
	ends, err := selectFields(f.read("stdout"), "", "end_reason")
	f.must(err)
	if slices.Contains(ends, "null") || !slices.Contains(ends, "crashed") {
		t.Errorf("want some crashed attempts and no running one, got %v", slices.Compact(slices.Sorted(slices.Values(ends))))
	}
	logged, err := selectFields(withoutCutLines(f.read("log")), "", "job_id attempt")
	f.must(err)
	recorded := f.query("SELECT job_id || ' ' || (retry_attempt + 1) AS attempt FROM runs WHERE end_reason = 'failed' ORDER BY attempt")
	for _, attempt := range logged {
		if _, found := slices.BinarySearch(recorded, attempt); !found {
			t.Fatalf("attempt %s was logged but has no row", attempt)
		}
	}
	if len(logged) == 0 {
		t.Error("no attempt was logged")
	}
}

func TestResumeNeitherRunsEarlyNorCountsAfresh(t *testing.T) {
	f := newFixture(t)
	const job = `exec retry --resume --name job --log-file log --delays 1ms,1s,2ms sh -c '
		echo $RETRY_ATTEMPT $RETRY_LAST_EXIT_CODE >>attempts; exit 3'`
	// The hook holds the job at the start of its second wait.
	retry := f.start(`export RETRY_CLI_ON_RETRY='test $RETRY_ATTEMPT = 1 || { echo $$ >waiting; exec sleep 600; }'; ` + job)
	hook := f.awaitPID("waiting")
	retry.signal(syscall.SIGKILL)
	retry.ends("killed")
	_ = syscall.Kill(hook, syscall.SIGKILL) // on Linux it has died with retry

	f.run(job, 3)
	f.expect("attempts", "1\n2 3\n3 3\n4 3\n")
	f.logged("log", "backoff_schedule", "-", "-", "-", "[1,1000,2]")
	f.expectRows("SELECT count(DISTINCT job_id) FROM runs", "1")
	f.expectRows("SELECT a.started_at >= b.next_retry_at FROM runs a JOIN runs b ON a.retry_of_run_id = b.id", "1", "1", "1")
}

func TestAStoreOfANewerVersionIsLeftAlone(t *testing.T) {
	f := newFixture(t)
	f.run("retry --record true", 0)
	f.query("PRAGMA user_version = 99")
	f.run("retry -q --record sh -c 'exit 78'", 78)
	f.await("stderr", "newer")
	f.run("retry --resume --name job touch ran", 125)
	f.await("stderr", "newer")
	f.expectRows("SELECT count(*) || ' ' || user_version FROM runs, pragma_user_version", "1 99")
}

func TestQueueWaitsItsTurn(t *testing.T) {
	f := newFixture(t)
	f.run(`for i in 1 2 3 4; do retry -q --name job --on-overlap queue -c 'echo in >>turns; sleep 0.05; echo out >>turns' & done; wait`, 0)
	f.expect("turns", strings.Repeat("in\nout\n", 4))
}

func TestTerminateCancelsTheOlderJob(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct{ command, ready, firstRow string }{
		"running":       {`sh -c 'echo ready >&2; exec sleep 600'`, "ready", "stopped"},
		"ignoring TERM": {`--kill-after 10ms sh -c 'trap "" TERM; echo ready >&2; exec sleep 600'`, "ready", "stopped"},
		"waiting":       {`-d 1h false`, "job.retry_scheduled", "failed"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			older := f.start(`exec retry --resume --name job ` + test.command + ` 2>older`)
			f.await("older", test.ready)
			f.run(`retry --resume --name job --on-overlap terminate true`, 0)
			f.logged("stderr", "event attempt", "job.succeeded 1")
			older.ends("terminated")
			f.await("older", "job.canceled")
			f.expectRows("SELECT end_reason FROM runs ORDER BY id", test.firstRow, "success")
		})
	}
}
