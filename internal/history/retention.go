package history

import (
	"time"

	"retry/internal/history/logfile"

	"github.com/ncruces/go-sqlite3"
)

const (
	// One tidying looks at no more than this many rows for each of the two
	// limits, and expires the rows of no more than this many names.
	pruneRows  = 500
	pruneNames = 8

	// A job that goes on and on tidies this often, not only when it ends.
	tidyEveryRows = 100
	tidyEvery     = time.Minute
)

// An expiredRow is a row that retention removes.
type expiredRow struct {
	id     string
	hasLog bool
}

func (j *JobWriter) retentionIsOverdue() bool {
	return j.untidied >= tidyEveryRows || time.Since(j.retentionAppliedAt) >= tidyEvery
}

func (j *JobWriter) applyRetention() error {
	s := j.store
	if s.db == nil || s.db.damage != nil || s.locked || s.db.applied < len(s.db.steps) {
		return nil // whatever found that out has said so
	}
	defer s.waiter.limitTo(partOf(j.info.MaxTime, plainShare, shortLockTimeout))()
	j.untidied = 0
	j.retentionAppliedAt = time.Now()
	if err := s.recoverCrashedIfDue(j.claim); err != nil {
		return err
	}
	rows, err := j.findOwnExpired(j.retentionAppliedAt)
	if err == nil && len(rows) > 0 {
		err = s.write(false, func() error { return s.remove(rows) })
	}
	if err != nil || len(rows) >= pruneRows { // that was enough work for one job
		return err
	}
	return s.pruneByAge(j.retentionAppliedAt)
}

// findOwnExpired returns the rows that both the job's limit and the stored limit of its name would delete.
func (j *JobWriter) findOwnExpired(now time.Time) ([]expiredRow, error) {
	s, name := j.store, j.info.Name
	stored, err := s.readKeep(name)
	if err != nil {
		return nil, err
	}
	own := Keep{Age: defaultAge}
	if j.info.Keep != nil {
		own = *j.info.Keep
	}
	ageMS := max(stored.ageMS, own.ageMS())
	count := max(stored.count, own.Count)

	switch {
	case stored == (storedKeep{}), own == (Keep{}): // one of them keeps everything
		return nil, nil
	case count > 0:
		return s.findSurplus(name, count, j.skipped, ageMS, now)
	case ageMS >= stored.sharedAgeMS(): // pruneByAge applies such a limit
		return nil, nil
	}
	found, err := s.findExpired(name, ageMS, now.UnixMilli(), pruneRows)
	return found.rows, err
}

const (
	selectNewestSurplus = `SELECT id FROM runs
		WHERE name = ? AND id >= ? AND id < ? AND (end_reason IS 'skipped') = ? ORDER BY id DESC LIMIT 1 OFFSET ?`
	selectSurplus = `SELECT id, log_path IS NOT NULL FROM runs
		WHERE name = ? AND id >= ? AND id <= ? AND (end_reason IS 'skipped') = ?
		AND end_reason IS NOT NULL AND coalesce(ended_at, started_at) <= ? ORDER BY id LIMIT ?`
)

// findSurplus returns the rows of a name that are not among its newest count, and that are older than ageMS unless that is 0.
//
// It looks either at attempts or at skipped rows, because a job that is skipped every minute must not push out
// the attempts that show why. Rows that are dated in the future must not do so either, and are counted separately.
func (s *Store) findSurplus(name string, count int, skipped bool, ageMS int64, now time.Time) (rows []expiredRow, err error) {
	kind := 0
	if skipped {
		kind = 1
	}
	lastID, lastEnd := afterEveryID, afterEveryID // which sorts after every time too
	if ageMS > 0 {
		cutoff := time.UnixMilli(now.UnixMilli() - ageMS)
		lastID, lastEnd = firstIDAfter(cutoff), FormatTime(cutoff)
	}
	future := firstIDAfter(now)
	for _, ids := range [][2]string{{"", future}, {future, afterEveryID}} {
		var newest string
		args := []value{text(name), text(ids[0]), text(ids[1]), number(kind), number(count)}
		if err := s.db.query(selectNewestSurplus, args, func(row *sqlite3.Stmt) { newest = row.ColumnText(0) }); err != nil {
			return nil, err
		}
		if newest == "" {
			continue
		}
		args = []value{text(name), text(ids[0]), text(min(newest, lastID)), number(kind), text(lastEnd), number(pruneRows)}
		err := s.db.query(selectSurplus, args, func(row *sqlite3.Stmt) {
			rows = append(rows, expiredRow{row.ColumnText(0), row.ColumnBool(1)})
		})
		if err != nil {
			return nil, err
		}
	}
	return rows, nil
}

const selectDueNames = "SELECT name FROM retention WHERE due_ms <= ? ORDER BY due_ms"

// pruneByAge deletes the rows of any name that are older than both its stored age and the default.
func (s *Store) pruneByAge(now time.Time) error {
	var names []string
	err := s.db.queryWhile(selectDueNames, []value{number(now.UnixMilli())}, func(row *sqlite3.Stmt) bool {
		names = append(names, row.ColumnText(0))
		return len(names) < pruneNames
	})
	if err != nil || len(names) == 0 {
		return err
	}
	return s.write(false, func() error {
		for _, name := range names {
			if err := s.expire(name, now.UnixMilli(), pruneRows/len(names)); err != nil {
				return err
			}
		}
		return nil
	})
}

// expire removes up to limit of a name's rows that are too old, and notes when to look again.
func (s *Store) expire(name string, nowMS int64, limit int) error {
	keep, err := s.readKeep(name)
	if err != nil || keep.ageMS <= 0 {
		return err
	}
	found, err := s.findExpired(name, keep.sharedAgeMS(), nowMS, limit)
	if err != nil {
		return err
	}
	if err := s.remove(found.rows); err != nil {
		return err
	}
	if !found.othersRemain {
		return s.forgetKeep(name)
	}
	return s.db.exec("UPDATE retention SET due_ms = ? WHERE name = ?", number(found.dueMS), text(name))
}

// An expiry is what an age limit means for the rows of one name.
type expiry struct {
	rows         []expiredRow
	othersRemain bool
	dueMS        int64 // the earliest that one of the others can expire
}

const selectOldest = `SELECT id, log_path IS NOT NULL, end_reason IS NULL, started_at, coalesce(ended_at, started_at)
	FROM runs WHERE name = ? ORDER BY id`

// findExpired finds up to limit rows of a name that ended more than ageMS ago.
func (s *Store) findExpired(name string, ageMS, nowMS int64, limit int) (expiry, error) {
	found := expiry{dueMS: nowMS + ageMS}
	err := s.db.queryWhile(selectOldest, []value{text(name)}, func(row *sqlite3.Stmt) bool {
		earliest := columnTime(row, 3).UnixMilli() + ageMS
		expiresAt := columnTime(row, 4).UnixMilli() + ageMS
		running := row.ColumnBool(2)
		switch {
		case earliest > nowMS+ageMS: // dated in the future, which says nothing about the later rows
			found.othersRemain = true
		case earliest > nowMS, len(found.rows) == limit: // the later rows can wait
			found.othersRemain = true
			found.dueMS = min(found.dueMS, max(earliest, nowMS))
			return false
		case running:
			found.othersRemain = true
		case expiresAt > nowMS:
			found.othersRemain = true
			found.dueMS = min(found.dueMS, expiresAt)
		default:
			found.rows = append(found.rows, expiredRow{row.ColumnText(0), row.ColumnBool(1)})
		}
		return true
	})
	return found, err
}

// remove deletes each log before its row, so that a kill orphans no file. The
// path is made from the id, never taken from the row.
func (s *Store) remove(rows []expiredRow) error {
	for _, row := range rows {
		if row.hasLog && isID(row.id) {
			if err := logfile.Remove(s.logPath(row.id)); err != nil {
				return err
			}
		}
		if err := s.db.exec("DELETE FROM runs WHERE id = ?", text(row.id)); err != nil {
			return err
		}
	}
	return nil
}
