package history

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"retry/internal/history/joblock"
	"retry/internal/history/logfile"

	"github.com/ncruces/go-sqlite3"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
	}
}

func wantError(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Fatalf("got error %v, want one with %q", err, words)
	}
}

func open(t testing.TB, dir string) *Store {
	t.Helper()
	s, err := Open(dir)
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func openExisting(t testing.TB, dir string) *Store {
	t.Helper()
	s, err := OpenExisting(dir)
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func info(name string) JobInfo {
	return JobInfo{ID: NewID(time.Now(), ""), Name: name, Logs: true, Keep: &Keep{}}
}

func resumable(name string) JobInfo {
	i := info(name)
	i.Resumable = true
	return i
}

func keeping(name string, keep Keep) JobInfo {
	i := info(name)
	i.Keep = &keep
	return i
}

func passed() Outcome { return Outcome{EndReason: EndSuccess, State: Succeeded} }

func failed(state State) Outcome {
	return Outcome{ExitCode: 7, Class: "transient", Reason: "exit_code", EndReason: EndFailed, State: state, Status: 7}
}

var noon = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)

func claimed(t testing.TB, s *Store, name string, mode joblock.Overlap) *joblock.Claim {
	t.Helper()
	claim, err := s.Claim(t.Context(), joblock.Request{Name: name, Mode: mode})
	check(t, err)
	t.Cleanup(claim.Release)
	return claim
}

func newJob(t testing.TB, s *Store, i JobInfo) *JobWriter {
	t.Helper()
	return s.Job(i, claimed(t, s, i.Name, joblock.Allow))
}

// attempt records one that takes a second and, if it fails and the job goes on,
// is followed by a wait of two. It returns the id.
func attempt(t testing.TB, j *JobWriter, number int, at time.Time, output string, o Outcome) string {
	t.Helper()
	run, err := j.Begin(number, at)
	check(t, err)
	_, err = run.Write([]byte(output))
	check(t, err)
	o.EndedAt = at.Add(time.Second)
	if o.State == Continuing {
		o.NextRetryAt = at.Add(3 * time.Second)
	}
	check(t, run.End(o))
	return run.id
}

// record records a whole job and returns the ids of its attempts.
func record(t testing.TB, s *Store, i JobInfo, at time.Time, outcomes ...Outcome) (ids []string) {
	t.Helper()
	j := newJob(t, s, i)
	for n, o := range outcomes {
		ids = append(ids, attempt(t, j, n+1, at.Add(time.Duration(n)*3*time.Second), "output\n", o))
	}
	check(t, j.Close())
	j.claim.Release()
	return ids
}

// ask returns the result of a query with | between columns and ; between rows.
func ask(t testing.TB, s *Store, sql string) string {
	t.Helper()
	var rows []string
	check(t, s.db.query(sql, nil, func(row *sqlite3.Stmt) {
		var cells []string
		for i := range row.ColumnCount() {
			cells = append(cells, row.ColumnText(i))
		}
		rows = append(rows, strings.Join(cells, "|"))
	}))
	return strings.Join(rows, ";")
}

// fill inserts n finished jobs of one attempt that ran long ago.
func fill(t testing.TB, s *Store, name string, n int) {
	t.Helper()
	check(t, s.db.exec(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i+1 FROM n WHERE i < ?)
		INSERT INTO runs (id, job_id, name, retry_attempt, started_at, ended_at, exit_code, end_reason, job_state)
		SELECT printf('%026d', i), printf('%026d', i), ?, 0, '2020-01-01T00:00:00.000Z', '2020-01-01T00:00:01.000Z',
		0, 'success', 'succeeded' FROM n`, number(n), text(name)))
}

// shown returns the output of an attempt.
func shown(t testing.TB, s *Store, id string) string {
	t.Helper()
	a, err := s.Find(id)
	check(t, err)
	if a.LogPath == "" {
		return ""
	}
	output, _, err := logfile.Tail(a.LogPath, 1<<20)
	check(t, err)
	return string(output)
}

// results returns how the attempts of a name ended, newest first.
func results(s *Store, name string) (string, error) {
	var all []string
	for a, err := range s.Attempts(name, 0, Full) {
		if err != nil {
			return "", err
		}
		all = append(all, a.Result())
	}
	return strings.Join(all, " "), nil
}

func listed(t testing.TB, s *Store, name string) string {
	t.Helper()
	all, err := results(s, name)
	check(t, err)
	return all
}

// filesIn returns the names in a directory of the store, but for those that all jobs share.
func filesIn(t testing.TB, s *Store, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Join(s.dir, dir))
	check(t, err)
	for _, entry := range entries {
		if entry.Name() != "gate" && entry.Name() != "writing" {
			names = append(names, entry.Name())
		}
	}
	return names
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
	return string(content)
}
