package history

import "time"

// A change is one write of a job. If the database cannot take it, its JSON form is noted in the
// job's marker, where a later retry may find it. Applying it twice does no harm.
type change struct {
	ID    string `json:"id"` // of the row
	JobID string `json:"job_id"`
	Name  []byte `json:"name"` // it need not be UTF-8

	Start *newRow  `json:"start,omitempty"`
	End   *Outcome `json:"end,omitempty"`
	State State    `json:"state,omitempty"` // of the job, if it has ended

	Progress *Progress `json:"progress,omitempty"` // nil unless the job is resumable
	Chain    Chain     `json:"chain,omitzero"`

	Placeholder     Chain `json:"placeholder,omitzero"` // see ChainTask
	addsPlaceholder bool  // only with a Start, which a resumable job never notes for later

	found bool // in the marker of a dead job, so that others may have written since
}

// A newRow is an attempt that starts, or a job that is skipped.
type newRow struct {
	At       time.Time `json:"at"`
	Number   int       `json:"number"`
	RetryOf  string    `json:"retry_of,omitempty"`
	Skipped  string    `json:"skipped,omitempty"` // the reason, if nothing runs
	HasLog   bool      `json:"has_log,omitempty"`
	Command  string    `json:"command,omitempty"`
	TaskFile string    `json:"task_file,omitempty"`
	Owner    string    `json:"owner,omitempty"`
	Keep     *Keep     `json:"keep,omitempty"`
}

const (
	insertRun = `INSERT INTO runs (id, job_id, name, retry_attempt, retry_of_run_id, started_at, ended_at, end_reason,
		log_path, reason, command, task_file, owner) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`
	endRun = `UPDATE runs SET ended_at = ?, exit_code = ?, class = ?, reason = ?, rule = ?, end_reason = ?,
		next_retry_at = ?, job_state = ? WHERE id = ?`
	// A canceled job can be resumed, so its next attempt stays due.
	endJob = "UPDATE runs SET job_state = ?1, next_retry_at = iif(?1 = 'canceled', next_retry_at, NULL) WHERE id = ?2"
)

// apply makes the changes, within a transaction.
func (s *Store) apply(changes []change) error {
	for _, c := range changes {
		var err error
		switch o := c.End; {
		case c.Start != nil:
			err = s.insert(c)
		case o != nil:
			err = s.db.exec(endRun, timeOrNull(o.EndedAt), number(o.ExitCode), textOrNull(o.Class), textOrNull(o.Reason),
				textOrNull(o.Rule), text(string(o.EndReason)), timeOrNull(o.NextRetryAt), textOrNull(string(c.State)), text(c.ID))
		default:
			err = s.db.exec(endJob, textOrNull(string(c.State)), text(c.ID))
		}
		if err == nil && c.Progress != nil {
			err = s.saveProgress(c)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) insert(c change) error {
	row := c.Start
	if err := s.noteKeep(c); err != nil {
		return err
	}
	var endedAt, endReason, logPath value
	if row.Skipped != "" {
		endedAt = timeOrNull(row.At)
		endReason = text(string(EndSkipped))
	}
	if row.HasLog {
		logPath = text(s.logPath(c.ID))
	}
	return s.db.exec(insertRun, text(c.ID), text(c.JobID), text(string(c.Name)), number(row.Number-1),
		textOrNull(row.RetryOf), timeOrNull(row.At), endedAt, endReason, logPath, textOrNull(row.Skipped),
		textOrNull(row.Command), textOrNull(row.TaskFile), textOrNull(row.Owner))
}
