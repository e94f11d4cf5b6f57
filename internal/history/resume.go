package history

import (
	"encoding/json"
	"errors"
	"time"

	"github.com/ncruces/go-sqlite3"
)

// maxWaits bounds the waits that are kept for a job: the latest.
const maxWaits = 100

// Loop is the state of the retry loop. The store only keeps it.
type Loop struct {
	Step   int             `json:"step"`
	Streak int             `json:"streak"`
	Waits  []time.Duration `json:"waits_ns,omitempty"`

	Restarts *int `json:"restarts,omitempty"` // in a row; nil in a state that an older release has saved
}

// Progress is where a resumable job stood. Its JSON form is stored, so the keys
// are part of the schema.
type Progress struct {
	JobID       string    `json:"-"`
	TaskFile    string    `json:"task_file,omitzero"`
	Attempts    int       `json:"attempts"` // begun, whether or not they ended
	Loop        Loop      `json:"loop"`     // as of the last attempt that ended
	NextRetryAt time.Time `json:"next_retry_at,omitzero"`

	// Interrupted means that the last attempt never ended, so that it has no
	// ExitCode, Class or Reason.
	Interrupted bool   `json:"interrupted,omitzero"`
	ExitCode    int    `json:"exit_code"`
	Class       string `json:"class,omitzero"`
	Reason      string `json:"reason,omitzero"`

	// Failed means that the job gave up with Status. It stays so until Reset.
	Failed bool `json:"failed,omitzero"`
	Status int  `json:"status,omitzero"`
}

func (p Progress) failed(status int) Progress {
	p.Failed = true
	p.Status = status
	p.NextRetryAt = time.Time{}
	return p
}

// ErrUnreadable means that a job cannot be resumed until it is reset.
var ErrUnreadable = errors.New("the job's saved state is unreadable")

// Resume returns where the named job stood, or the zero Progress if it is unknown, has succeeded or was reset.
// Call it with the name claimed. It waits for the database as a resumable job with this JobInfo.MaxTime does.
func (s *Store) Resume(name string, maxTime time.Duration) (Progress, error) {
	defer s.waiter.limitTo(partOf(maxTime, resumableShare, longLockTimeout))()
	if err := s.catchUp(); err != nil {
		return Progress{}, err
	}
	p, _, err := s.readProgress(name)
	return p, s.explain("read", err)
}

// catchUp adds the changes that ended jobs could not write, since these may say how a job ended.
func (s *Store) catchUp() error {
	if err := s.connect(); err != nil {
		return s.explain("open", err)
	}
	left, err := s.findUnfinished()
	if err != nil {
		return s.explain("read", err)
	}
	if err := s.commitUnfinished(left); err != nil && len(left.changes) > 0 {
		return s.explain("write to", err)
	}
	return nil
}

// Reset forgets the named job's count, its failed state and that it has finished in a chain, and keeps its rows.
// It reports whether the store knows the name at all.
func (s *Store) Reset(name string) (found bool, err error) {
	if s.db == nil {
		return false, nil
	}
	if _, err := s.recoverCrashed(); err != nil {
		return false, s.explain("read", err)
	}
	err = s.write(true, func() (err error) {
		found, err = s.db.exists(`SELECT 1 FROM resume WHERE name = ?1 UNION ALL SELECT 1 FROM runs WHERE name = ?1
			UNION ALL SELECT 1 FROM chains WHERE task = ?1`, text(name))
		if err != nil {
			return err
		}
		return errors.Join(s.forgetProgress(name), s.db.exec("DELETE FROM chains WHERE task = ?", text(name)))
	})
	return found, s.explain("write to", err)
}

// Stuck reports whether the named job cannot be resumed until it is reset.
func (s *Store) Stuck(name string) (bool, error) {
	p, _, err := s.readProgress(name)
	if errors.Is(err, ErrUnreadable) {
		return true, nil
	}
	return p.Failed, s.explain("read", err)
}

// readProgress returns an empty runID if nothing is stored for the name.
func (s *Store) readProgress(name string) (p Progress, runID string, err error) {
	var stored string
	err = s.db.query("SELECT job_id, run_id, progress FROM resume WHERE name = ?", []value{text(name)},
		func(row *sqlite3.Stmt) {
			p.JobID = row.ColumnText(0)
			runID = row.ColumnText(1)
			stored = row.ColumnText(2)
		})
	if err != nil || runID == "" {
		return Progress{}, "", err
	}
	if json.Unmarshal([]byte(stored), &p) != nil || p.Attempts < 1 {
		return Progress{}, "", ErrUnreadable
	}
	return p, runID, nil
}

func (s *Store) forgetProgress(name string) error {
	return s.db.exec("DELETE FROM resume WHERE name = ?", text(name))
}

// loadProgress picks up the chain of attempts of a resumed job.
func (j *JobWriter) loadProgress() error {
	if j.loaded || !j.info.Resumable {
		return nil
	}
	p, runID, err := j.store.readProgress(j.info.Name)
	if err != nil {
		return err
	}
	if p.JobID == j.info.ID {
		j.progress, j.lastRun = p, runID
	}
	j.loaded = true
	return nil
}

// saveProgress applies the part of a change that is for Resume.
func (s *Store) saveProgress(c change) error {
	name := string(c.Name)
	if c.found {
		current, err := s.db.exists("SELECT 1 FROM resume WHERE name = ? AND run_id = ?", text(name), text(c.ID))
		if err != nil || !current {
			return err
		}
	}
	outdated, err := s.applyPlaceholder(c)
	if err != nil {
		return err
	}
	p, success := *c.Progress, ChainTask{Chain: c.Chain, Name: name}
	if outdated {
		p.Loop.Streak, success = 0, ChainTask{}
	}
	if c.State == Succeeded || p.Attempts == 0 {
		return errors.Join(s.forgetProgress(name), s.saveChainTask(success))
	}
	encoded, err := json.Marshal(p)
	if err != nil {
		return err
	}
	return s.db.exec("REPLACE INTO resume (name, job_id, run_id, progress) VALUES (?, ?, ?, ?)",
		text(name), text(c.JobID), text(c.ID), text(string(encoded)))
}

// Streaks returns the names of the jobs that were interrupted after some successes in a row.
func (s *Store) Streaks() (names []string, err error) {
	err = s.db.query("SELECT name, progress FROM resume", nil, func(row *sqlite3.Stmt) {
		var p Progress
		if json.Unmarshal([]byte(row.ColumnText(1)), &p) == nil && p.Loop.Streak > 0 && !p.Failed {
			names = append(names, row.ColumnText(0))
		}
	})
	return names, s.explain("read", err)
}

// ForgetStreak makes one of those jobs start from the beginning.
func (s *Store) ForgetStreak(name string) error {
	return s.explain("write to", s.write(true, func() error { return s.forgetProgress(name) }))
}
