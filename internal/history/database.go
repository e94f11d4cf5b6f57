package history

import (
	"cmp"
	"errors"
	"strconv"

	"github.com/ncruces/go-sqlite3"
)

const (
	walSuffix = "-wal"
	shmSuffix = "-shm"

	// A commit only appends to the write-ahead log and flushes nothing. Folding
	// the log into the database takes three flushes, but every process that
	// starts reads all of it. These lengths, in pages, balance the two.
	foldAtClosePages = 100
	foldAtOncePages  = 1000

	// idleLogBytes is the size that a folded log is cut down to.
	idleLogBytes = 1 << 20
)

// A database is a connection with its prepared statements.
type database struct {
	conn       *sqlite3.Conn
	statements map[string]*sqlite3.Stmt
	waiter     *waiter

	steps   []migration // the schema that this program writes
	applied int         // how many of them the tables have had
	version int         // what the file says, which may be less

	logPages  int          // in the write-ahead log after our last commit
	durable   bool         // commits are flushed
	damage    error        // once set, nothing more is written
	unchanged func() error // for a reader that has no locks: whether what it has read still holds
}

func openDatabase(path string, dial func(path string) (*sqlite3.Conn, error), w *waiter) (*database, error) {
	conn, err := dial(path)
	if err != nil {
		return nil, err
	}
	d := &database{conn: conn, statements: map[string]*sqlite3.Stmt{}, waiter: w, steps: migrations()}
	conn.WALHook(func(_ *sqlite3.Conn, _ string, pages int) error {
		d.logPages = pages
		return nil
	})
	_, err = conn.Config(sqlite3.DBCONFIG_NO_CKPT_ON_CLOSE, true)
	if err == nil {
		err = conn.BusyHandler(w.pause)
	}
	if err == nil {
		// On macOS a plain fsync leaves the data in the drive's cache.
		err = conn.Exec("PRAGMA fullfsync = ON; PRAGMA checkpoint_fullfsync = ON")
	}
	if err == nil {
		err = d.readVersion()
	}
	if err != nil {
		_ = d.close()
		return nil, err
	}
	return d, nil
}

func (d *database) close() error {
	if d.version < d.applied && d.applied == len(d.steps) {
		_ = d.upgradeAlone() // or else a later process will
	}
	if d.logPages >= foldAtClosePages && d.damage == nil {
		d.restartLog()
	}
	for _, stmt := range d.statements {
		_ = stmt.Close() // repeats the last error of the statement
	}
	return d.conn.Close()
}

// checkpoint copies the write-ahead log into the database as far as readers allow,
// and reports whether that was all of it. A failure loses nothing.
func (d *database) checkpoint() bool {
	pages, copied, err := d.conn.WALCheckpoint("main", sqlite3.CHECKPOINT_PASSIVE)
	return err == nil && copied == pages
}

// restartLog empties the write-ahead log unless that means waiting. Only a
// write after the checkpoint does so: the next process would not know of the checkpoint.
func (d *database) restartLog() {
	if d.conn.BusyHandler(nil) != nil || !d.checkpoint() {
		return
	}
	d.logPages = 0
	_ = d.write(func() error {
		return d.conn.Exec("PRAGMA journal_size_limit = " + strconv.Itoa(idleLogBytes) + ";" + setVersion(d.version))
	})
}

// setDurable chooses whether commits also survive a power cut.
func (d *database) setDurable(durable bool) error {
	if d.durable == durable {
		return nil
	}
	d.durable = durable
	if durable {
		return d.conn.Exec("PRAGMA synchronous = FULL")
	}
	return d.conn.Exec("PRAGMA synchronous = NORMAL")
}

// write runs change in a transaction.
func (d *database) write(change func() error) error {
	switch {
	case d.damage != nil:
		return d.damage
	case d.logPages >= foldAtOncePages:
		d.checkpoint()
	}
	if err := d.exec("BEGIN IMMEDIATE"); err != nil {
		return err
	}
	d.waiter.writerFlag.Set()
	defer d.waiter.writerFlag.Clear()
	// A newer retry may have migrated the store since we opened it.
	err := d.readVersion()
	if err == nil {
		err = change()
	}
	if err == nil {
		err = d.exec("COMMIT")
	}
	if err != nil && !d.conn.GetAutocommit() {
		err = errors.Join(err, d.exec("ROLLBACK"))
	}
	return err
}

func (d *database) exec(sql string, args ...value) error {
	return d.query(sql, args, func(*sqlite3.Stmt) {})
}

// exists reports whether a query has a row.
func (d *database) exists(sql string, args ...value) (found bool, err error) {
	err = d.queryWhile(sql, args, func(*sqlite3.Stmt) bool {
		found = true
		return false
	})
	return found, err
}

// query calls each for every row. A nil database has none.
func (d *database) query(sql string, args []value, each func(row *sqlite3.Stmt)) error {
	return d.queryWhile(sql, args, func(row *sqlite3.Stmt) bool {
		each(row)
		return true
	})
}

// queryWhile is query, but stops when each returns false.
func (d *database) queryWhile(sql string, args []value, each func(row *sqlite3.Stmt) bool) error {
	if d == nil {
		return nil
	}
	stmt, err := d.prepare(sql, args)
	if err == nil {
		for more := true; more; {
			more = stmt.Step() && each(stmt)
		}
		err = stmt.Err()
		_ = stmt.Reset() // repeats err
	}
	if d.unchanged != nil {
		err = cmp.Or(d.unchanged(), err)
	}
	if err != nil && isDamaged(err) {
		d.damage = err
	}
	return err
}

func (d *database) prepare(sql string, args []value) (*sqlite3.Stmt, error) {
	stmt := d.statements[sql]
	if stmt == nil {
		var err error
		if stmt, _, err = d.conn.Prepare(sql); err != nil {
			return nil, err
		}
		d.statements[sql] = stmt
	}
	for i, arg := range args {
		if err := arg.bind(stmt, i+1); err != nil {
			return nil, err
		}
	}
	return stmt, nil
}
