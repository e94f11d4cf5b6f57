package history

import (
	"slices"
	"strings"

	"github.com/ncruces/go-sqlite3"
)

// A Chain says how the success of a resumable task is remembered. With the zero Chain it is not.
// Its JSON form is stored.
type Chain struct {
	Key        string `json:"key"`                 // the same for every call that asks for the same tasks
	Definition string `json:"definition,omitzero"` // a hash of what the task runs; empty if that is unknown
	File       string `json:"file,omitzero"`       // the task file of the call; empty if that is unknown
}

// A ChainTask is a row of the table of chains: a task that has succeeded in a chain that has not finished,
// or the placeholder of a task that is running.
//
// A job writes its placeholder with its first attempt, and its success is remembered only if the placeholder is still there.
// So to forget a task's rows is also to forget the success of a run that is in progress.
type ChainTask struct {
	Chain
	Name string
}

// placeholderSuffix ends the key of a placeholder. No chain has such a key, so no release takes the row for a success.
const placeholderSuffix = " (running)"

// placeholder has the owner of the job's lock in place of a definition, which tells two runs of one task apart.
func (c Chain) placeholder(owner string) Chain {
	return Chain{Key: c.Key + placeholderSuffix, Definition: owner, File: c.File}
}

// IsPlaceholder reports whether the row stands for a task that has started, and not for a success.
func (t ChainTask) IsPlaceholder() bool { return strings.HasSuffix(t.Key, placeholderSuffix) }

// missingChainColumns returns the columns that the table of chains does not have yet. The first write that needs
// them adds them. That is no new version of the schema, since every retry that knows the table works with
// the columns and without them.
func (s *Store) missingChainColumns() ([]string, error) {
	missing := []string{"definition", "task_file"}
	err := s.db.query("SELECT name FROM pragma_table_info('chains')", nil, func(row *sqlite3.Stmt) {
		missing = slices.DeleteFunc(missing, func(name string) bool { return name == row.ColumnText(0) })
	})
	return missing, err
}

func (s *Store) addChainColumns() error {
	missing, err := s.missingChainColumns()
	if err != nil {
		return err
	}
	for _, column := range missing {
		if err := s.db.exec("ALTER TABLE chains ADD " + column + " TEXT"); err != nil {
			return err
		}
	}
	return nil
}

// saveChainTask stores a row, within a transaction.
func (s *Store) saveChainTask(task ChainTask) error {
	if task.Key == "" {
		return nil
	}
	if err := s.addChainColumns(); err != nil {
		return err
	}
	return s.db.exec("REPLACE INTO chains (chain, task, definition, task_file) VALUES (?, ?, ?, ?)", task.values()...)
}

func (t ChainTask) values() []value {
	return []value{text(t.Key), text(t.Name), textOrNull(t.Definition), textOrNull(t.File)}
}

const isThisRow = "chain = ? AND task = ? AND definition IS ? AND task_file IS ?"

// applyPlaceholder writes, keeps or removes the placeholder of a change's job, within a transaction.
// It reports whether the job's successes are outdated, because another call has removed the placeholder.
func (s *Store) applyPlaceholder(c change) (outdated bool, err error) {
	row := ChainTask{Chain: c.Placeholder, Name: string(c.Name)}
	switch {
	case row.Key == "":
		return false, nil
	case c.addsPlaceholder:
		return false, s.saveChainTask(row)
	}
	found, err := s.db.exists("SELECT 1 FROM chains WHERE "+isThisRow, row.values()...)
	if err == nil && c.State != Continuing {
		err = s.db.exec("DELETE FROM chains WHERE "+isThisRow, row.values()...)
	}
	return !found, err
}

// Revision returns a number that changes when another process writes to the store.
// It first adds what ended jobs could not write, so call it before ChainTasks and Streaks.
func (s *Store) Revision() (revision int, err error) {
	if err := s.catchUp(); err != nil {
		return 0, err
	}
	err = s.db.query("PRAGMA data_version", nil, func(row *sqlite3.Stmt) { revision = row.ColumnInt(0) })
	return revision, s.explain("read", err)
}

// ChainTasks returns the rows of all chains whose keys start with keyPrefix.
func (s *Store) ChainTasks(keyPrefix string) (tasks []ChainTask, err error) {
	missing, err := s.missingChainColumns()
	if err != nil {
		return nil, s.explain("read", err)
	}
	columns := "chain, definition, task_file, task"
	for _, column := range missing {
		columns = strings.Replace(columns, column, "NULL", 1)
	}
	err = s.db.query("SELECT "+columns+" FROM chains WHERE instr(chain, ?) = 1", []value{text(keyPrefix)},
		func(row *sqlite3.Stmt) {
			chain := Chain{Key: row.ColumnText(0), Definition: row.ColumnText(1), File: row.ColumnText(2)}
			tasks = append(tasks, ChainTask{Chain: chain, Name: row.ColumnText(3)})
		})
	return tasks, s.explain("read", err)
}

// UpdateChainTasks gives rows new values, all of them or none. It leaves out a row that has changed since it was read.
func (s *Store) UpdateChainTasks(updates map[ChainTask]Chain) error {
	if len(updates) == 0 {
		return nil
	}
	const update = "UPDATE OR REPLACE chains SET chain = ?, task = ?, definition = ?, task_file = ? WHERE " + isThisRow
	err := s.write(true, func() error {
		if err := s.addChainColumns(); err != nil {
			return err
		}
		for old, chain := range updates {
			updated := ChainTask{Chain: chain, Name: old.Name}
			if err := s.db.exec(update, slices.Concat(updated.values(), old.values())...); err != nil {
				return err
			}
		}
		return nil
	})
	return s.explain("write to", err)
}

// ForgetChainTasks removes rows, all of them or none, so that their tasks run again.
func (s *Store) ForgetChainTasks(tasks []ChainTask) error {
	if len(tasks) == 0 {
		return nil
	}
	err := s.write(true, func() error {
		for _, task := range tasks {
			if err := s.db.exec("DELETE FROM chains WHERE chain = ? AND task = ?", text(task.Key), text(task.Name)); err != nil {
				return err
			}
		}
		return nil
	})
	return s.explain("write to", err)
}

// LastAttemptID returns the id of the name's last attempt, or nothing. A skipped job has no attempt.
func (s *Store) LastAttemptID(name string) (id string, err error) {
	err = s.db.query("SELECT id FROM runs WHERE name = ? AND end_reason IS NOT 'skipped' ORDER BY id DESC LIMIT 1", []value{text(name)},
		func(row *sqlite3.Stmt) { id = row.ColumnText(0) })
	return id, s.explain("read", err)
}

// A TaskSuccess is the latest success of a task under one path of a task file.
type TaskSuccess struct{ File, id string }

// TaskSuccesses returns the latest success of the named task for each task file, newest first.
func (s *Store) TaskSuccesses(name string) (successes []TaskSuccess, err error) {
	err = s.db.query(`SELECT task_file, max(id) FROM runs WHERE name = ? AND job_state = 'succeeded' AND task_file NOT NULL
		GROUP BY task_file ORDER BY 2 DESC`, []value{text(name)}, func(row *sqlite3.Stmt) {
		successes = append(successes, TaskSuccess{row.ColumnText(0), row.ColumnText(1)})
	})
	return successes, s.explain("read", err)
}

// HasUnfinishedTaskAfter reports whether a task of the same file has a row after the success, and has not succeeded since.
func (s *Store) HasUnfinishedTaskAfter(success TaskSuccess) (bool, error) {
	found, err := s.db.exists(`SELECT 1 FROM (SELECT max(id), job_state FROM runs WHERE id > ? AND task_file = ? GROUP BY name)
		WHERE job_state IS NOT 'succeeded'`, text(success.id), text(success.File))
	return found, s.explain("read", err)
}
