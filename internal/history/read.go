package history

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"time"

	"github.com/ncruces/go-sqlite3"

	"retry/internal/display"
)

// readBatch is how many rows are read at a time. No lock is held between
// batches, so a slow reader of the output holds up nobody.
const readBatch = 500

// Detail says how much of each row to read.
type Detail int

const (
	Brief Detail = iota // all but RetryOf, Class, LogPath, Command and TaskFile
	Full
)

// A rowReader turns rows into attempts.
type rowReader struct {
	store  *Store
	detail Detail
	ends   map[string]Outcome // of rows that are open although their job is gone
}

func (s *Store) rowReader(detail Detail) (rowReader, error) {
	ends, err := s.recoverCrashed()
	return rowReader{s, detail, ends}, err
}

// each calls visit, while it returns true, for the rows that the clauses select.
func (r rowReader) each(clauses string, args []value, visit func(Attempt) bool) error {
	db := r.store.db
	rule, taskFile := "rule", "task_file"
	if db != nil && db.applied < 2 {
		rule, taskFile = "NULL", "NULL"
	}
	columns := "id, job_id, name, retry_attempt, started_at, ended_at, end_reason, next_retry_at, job_state, exit_code, reason, " + rule
	if r.detail == Full {
		columns += ", retry_of_run_id, class, log_path IS NOT NULL, command, " + taskFile
	}
	return db.queryWhile("SELECT "+columns+" FROM runs "+clauses, args, func(row *sqlite3.Stmt) bool { return visit(r.scan(row)) })
}

func (r rowReader) scan(row *sqlite3.Stmt) Attempt {
	a := Attempt{
		ID: row.ColumnText(0), JobID: row.ColumnText(1), Name: row.ColumnText(2), Number: row.ColumnInt(3) + 1,
		StartedAt: columnTime(row, 4), EndedAt: columnTime(row, 5), EndReason: columnWord(row, 6, EndSuccess, EndFailed),
		NextRetryAt: columnTime(row, 7), JobState: columnWord(row, 8, Succeeded, GaveUp),
	}
	if row.ColumnType(9) != sqlite3.NULL {
		a.ExitCode = new(row.ColumnInt(9))
	}
	if a.EndReason != EndSuccess {
		a.Reason = row.ColumnText(10)
		a.Rule = row.ColumnText(11)
	}
	if r.detail == Full {
		a.RetryOf = row.ColumnText(12)
		a.Class = row.ColumnText(13)
		if row.ColumnBool(14) && isID(a.ID) {
			a.LogPath = r.store.logPath(a.ID)
		}
		a.Command = row.ColumnText(15)
		a.TaskFile = row.ColumnText(16)
	}
	if end, known := r.ends[a.ID]; known && a.EndReason == StillRunning {
		a.endWith(end)
	}
	return a
}

// columnWord reads a text, and allocates no memory if it is one of the common words.
func columnWord[Word ~string](row *sqlite3.Stmt, column int, common ...Word) Word {
	raw := row.ColumnRawText(column)
	for _, word := range common {
		if string(raw) == string(word) {
			return word
		}
	}
	return Word(raw)
}

func (a *Attempt) endWith(o Outcome) {
	a.EndReason = o.EndReason
	if o.EndReason == EndCrashed {
		return
	}
	a.EndedAt = o.EndedAt
	a.ExitCode = new(o.ExitCode)
	a.Class = o.Class
	a.Reason = o.Reason
	a.Rule = o.Rule
	a.NextRetryAt = o.NextRetryAt
	a.JobState = o.State
}

// A Selection is the part of a history that a view shows.
type Selection struct {
	Name  string    // empty for all names
	Since time.Time // the start of the period, or zero for the whole history; see [Attempt.InPeriod]
	Now   time.Time // its location decides where a day starts
}

// A Query says which rows of a selection to read. A field that is zero does not restrict them.
type Query struct {
	Selection
	FirstID string // of the oldest row to look at
	Limit   int
	Detail  Detail
}

// clauses selects the query's rows whose ids sort before the given one, newest first.
// It includes every open row, because only the reader knows whether that attempt still runs.
func (q Query) clauses(before string) (string, []value) {
	clauses, args := "WHERE id < ?", []value{text(before)}
	require := func(condition, arg string) {
		if arg != "" {
			clauses += " AND " + condition
			args = append(args, text(arg))
		}
	}
	require("name = ?", q.Name)
	require("id >= ?", q.FirstID)
	require("(end_reason IS NULL OR coalesce(ended_at, started_at) >= ?)", FormatTime(q.Since))
	return clauses + " ORDER BY id DESC", args
}

// Attempts is Select for the rows of a name, or of all if it is empty.
func (s *Store) Attempts(name string, limit int, detail Detail) iter.Seq2[Attempt, error] {
	return s.Select(Query{Selection: Selection{Name: name}, Limit: limit, Detail: detail})
}

// Select yields the rows of a query, newest first. An error is the last thing yielded.
func (s *Store) Select(q Query) iter.Seq2[Attempt, error] {
	return func(yield func(Attempt, error) bool) {
		rows, err := s.rowReader(q.Detail)
		var batch []Attempt
		for before, seen := afterEveryID, 0; err == nil; before = batch[len(batch)-1].ID {
			size := readBatch
			if q.Limit > 0 {
				size = min(size, q.Limit-seen)
			}
			clauses, args := q.clauses(before)
			batch = batch[:0]
			err = rows.each(clauses, args, func(a Attempt) bool {
				if a.InPeriod(q.Since) {
					batch = append(batch, a)
				}
				return len(batch) < size
			})
			for _, a := range batch {
				if !yield(a, nil) {
					return
				}
			}
			seen += len(batch)
			if len(batch) < size || seen == q.Limit {
				break
			}
		}
		if err != nil {
			yield(Attempt{}, s.explain("read", err))
		}
	}
}

// These errors of Find say that the text is not the id of one attempt or job.
var (
	ErrUnknownID   = errors.New("no attempt or job has the id")
	ErrAmbiguousID = errors.New("more than one attempt or job has an id that starts with")
)

// Find returns the attempt whose id starts with idPrefix, in either case, or else the last attempt of the job whose id does.
func (s *Store) Find(idPrefix string) (Attempt, error) {
	rows, err := s.rowReader(Full)
	prefix := strings.ToUpper(idPrefix)
	bounds := []value{text(prefix), text(prefix + afterEveryID)}
	var found []Attempt
	if err == nil {
		err = rows.each("WHERE id >= ? AND id < ? ORDER BY id", bounds, func(a Attempt) bool {
			found = append(found, a)
			return len(found) < 2
		})
	}
	if err == nil && len(found) == 0 {
		// Jobs have no index, which would slow every write for this alone. A recent one is met soon.
		err = rows.each("WHERE job_id >= ? AND job_id < ? ORDER BY id DESC", bounds, func(a Attempt) bool {
			if len(found) == 0 || a.JobID != found[0].JobID {
				found = append(found, a)
			}
			return len(found) < 2 && a.JobID != prefix
		})
	}
	switch {
	case err != nil:
		return Attempt{}, s.explain("read", err)
	case len(found) == 0 || prefix == "":
		return Attempt{}, fmt.Errorf("%w %q", ErrUnknownID, idPrefix)
	case len(found) > 1:
		return Attempt{}, fmt.Errorf("%w %q, such as %s and %s; give more of the id",
			ErrAmbiguousID, idPrefix, display.Line(found[0].ID), display.Line(found[1].ID))
	}
	return found[0], nil
}
