//go:build linux

package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/ncruces/go-sqlite3"
)

// fillStore creates a history with the given program, fills it with jobs under 100 names, and returns its directory.
// They are spread evenly over the last 28 days, so retention deletes none of them.
// One row in ten is a failure that a retry fixes in the next row.
func (b *bench) fillStore(program string, rows int) string {
	dir := filepath.Join(b.dir, fmt.Sprint(filepath.Base(program), "-", rows))
	b.time(timedCommand{argv: []string{program, "--record", "--state-dir", dir, "true"}})
	db, err := sqlite3.Open(filepath.Join(dir, "history.db"))
	if b.check(err); err != nil {
		return dir
	}
	b.check(errors.Join(db.Exec(fmt.Sprintf(`
		WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %[1]d),
			attempts(i, failed, retried, at) AS (SELECT i, i %% 10 = 1, i %% 10 = 2,
				strftime('%%Y-%%m-%%dT%%H:%%M:%%fZ', julianday() - 28.0 * (%[1]d - i) / %[1]d) FROM n)
		INSERT INTO runs (id, job_id, name, retry_attempt, started_at, ended_at, exit_code, end_reason, job_state)
		SELECT printf('%%026d', i), printf('%%026d', i - retried), 'job' || ((i - 1) / 10 %% 100), retried, at, at,
			failed, iif(failed, 'failed', 'success'), iif(failed, NULL, 'succeeded')
		FROM attempts`, rows)), db.Close()))
	return dir
}

func (b *bench) history() {
	const rounds = 501
	b.compare(rounds,
		timedCommand{name: "`retry true`", argv: []string{b.retry, "true"}},
		timedCommand{name: "`retry --record true`", argv: []string{b.retry, "--record", "true"}, target: 2},
	)
	// A failure to record is only a warning, and would make the measurement look fast.
	b.time(pipeline("", `test "$($retry --runs --json --limit 0 | wc -l)" = `+strconv.Itoa(rounds), 0))
	// A recorded failure also consults the catalogue.
	failure := []string{"-n1", "cat", "no-such-file"}
	b.compare(rounds,
		timedCommand{name: "`retry -n1 cat no-such-file`", argv: append([]string{b.retry}, failure...), status: 1},
		timedCommand{name: "the same with `--record`", argv: append([]string{b.retry, "--record"}, failure...), status: 1, target: 2},
	)
	small, large := b.fillStore(b.retry, 100_000), b.fillStore(b.retry, 1_000_000)
	for _, work := range []struct {
		name string
		args []string
	}{{"`--record`", []string{"--record", "--name", "job7", "true"}}, {"`--runs`", []string{"--runs"}}} {
		b.compare(201,
			timedCommand{name: work.name + " with 100,000 rows", argv: append([]string{b.retry, "--state-dir", small}, work.args...)},
			timedCommand{name: work.name + " with 1,000,000 rows", argv: append([]string{b.retry, "--state-dir", large}, work.args...), target: 1.5},
		)
	}
	b.time(pipeline("", `$retry --runs --json --limit 1 --state-dir `+large+` | grep job7 | grep '[.]log"'`, 0))

	releasedStore := b.fillStore(b.released, 1_000_000)
	for _, view := range [][]string{{"--stats"}, {"--report", "report.html"}} {
		current := append([]string{b.retry, "--state-dir", large}, view...)
		since := func(age string) timedCommand {
			return timedCommand{name: "with `--since " + age + "`", argv: slices.Concat(current, []string{"--since", age}), target: 1.2}
		}
		b.compare(7,
			timedCommand{name: "`" + view[0] + "` with 1,000,000 rows, last release", argv: append([]string{b.released, "--state-dir", releasedStore}, view...)},
			timedCommand{name: "the same, now", argv: current, target: 1.2},
			since("1h"), since("7d"), since("1y"),
		)
	}
}
