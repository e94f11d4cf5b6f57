package history

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ncruces/go-sqlite3"
)

// save commits a change, after the pending ones. If the database cannot take it now, it is saved in the job's lock file
// and becomes pending too. In both cases kept is true. A locked database is not an error yet: Close reports it if it stays locked.
func (j *JobWriter) save(c change) (kept bool, err error) {
	err = j.commit(j.writeTimeout(), c)
	if err == nil {
		return true, nil
	}
	// A resumable attempt must not start uncounted.
	if !isTemporary(err) || j.claim == nil || j.info.Resumable && c.Start != nil {
		return false, j.store.explain("write to", err)
	}
	if line, noteErr := json.Marshal(c); noteErr != nil || j.claim.Note(line) != nil {
		return false, j.store.explain("write to", err)
	}
	j.pending = append(j.pending, c)
	if isBusy(err) {
		return true, nil
	}
	return true, j.store.explainPending(err)
}

func (j *JobWriter) commit(timeout time.Duration, changes ...change) error {
	s := j.store
	defer s.waiter.limitTo(timeout)()
	err := s.write(j.info.Resumable, func() error { return s.apply(slices.Concat(j.pending, changes)) })
	if err == nil {
		j.pending = nil
		j.claim.DropNotes()
	}
	return err
}

// A wait for the database must not be what uses up a job's time. It takes at most this fraction of it.
const resumableShare, plainShare = 2, 100

func partOf(maxTime, share, limit time.Duration) time.Duration {
	if maxTime > 0 {
		return min(maxTime/share, limit)
	}
	return limit
}

// writeTimeout is how long a write may delay the job.
func (j *JobWriter) writeTimeout() time.Duration {
	switch {
	case j.info.Resumable:
		return partOf(j.info.MaxTime, resumableShare, longLockTimeout)
	case j.claim == nil: // it has no lock file for pending changes, and no command to delay
		return finalLockTimeout
	case j.store.locked:
		return 0
	}
	return partOf(j.info.MaxTime, plainShare, shortLockTimeout)
}

// commitPending is the last try to write the pending changes. It keeps waiting while another retry holds the lock or
// other processes are committing. It gives up if another program has left a transaction open.
func (j *JobWriter) commitPending() error {
	s := j.store
	for began := time.Now(); len(j.pending) > 0; {
		before := s.foreignCommits()
		err := j.commit(finalLockTimeout)
		othersAreWriting := isBusy(err) && (errors.Is(err, errBeingCreated) || s.waiter.writerFlag.IsSet() || s.foreignCommits() != before)
		if err != nil && (!othersAreWriting || time.Since(began) > longLockTimeout) {
			return s.explainPending(err)
		}
	}
	return nil
}

// foreignCommits returns a number that changes when another process commits.
func (s *Store) foreignCommits() (count int) {
	defer s.waiter.limitTo(0)()
	_ = s.db.query("PRAGMA data_version", nil, func(row *sqlite3.Stmt) { count = row.ColumnInt(0) }) // then it is 0
	return count
}

func (s *Store) explainPending(err error) error {
	return fmt.Errorf("%w; the record is saved for later, and will be added when the history can be written again", s.explain("write to", err))
}
