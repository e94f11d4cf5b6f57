// Package history is the database of attempts: its schema, its rows, the state
// that lets a job resume, and retention.
//
// Any number of processes may share a store, and any of them may be killed at
// any moment. Within a process a Store, with its claims, jobs and runs, is for
// one goroutine at a time; only [AttemptWriter.Write] may be called beside the others.
// docs/storage.md describes the files and the schema.
package history

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"retry/internal/history/joblock"
)

const (
	databaseFile = "history.db"
	logsDir      = "logs"
	locksDir     = "locks"
)

// A Store is an open history directory.
type Store struct {
	dir    string
	db     *database // nil if OpenExisting found none, or Open found it locked
	locks  joblock.Dir
	waiter waiter
	locked bool // the last write gave up waiting
	lastID string
}

// DefaultDir returns the directory of the user's own history.
func DefaultDir() (string, error) {
	// The XDG specification says to ignore a relative path.
	if base := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(base) {
		return filepath.Join(base, "retry"), nil
	}
	if base := os.Getenv("LocalAppData"); runtime.GOOS == "windows" && base != "" {
		return filepath.Join(base, "retry"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("cannot find a directory for the history: %w; set --state-dir", err)
	}
	switch runtime.GOOS {
	case "darwin":
		return filepath.Join(home, "Library", "Application Support", "retry"), nil
	case "windows":
		return filepath.Join(home, "AppData", "Local", "retry"), nil
	}
	return filepath.Join(home, ".local", "state", "retry"), nil
}

// Open opens the store in dir for recording, and creates or upgrades it.
// If it is locked, that is left to the first write.
func Open(dir string) (*Store, error) {
	s, err := newStore(dir)
	if err != nil {
		return nil, err
	}
	defer s.waiter.limitTo(shortLockTimeout)()
	err = s.connect()
	s.locked = isBusy(err)
	if err != nil && !s.locked {
		_ = s.Close()
		return nil, s.explain("open", err)
	}
	s.waiter.writerFlag = s.locks.WriterFlag()
	return s, nil
}

// connect makes sure that the database is open, and has the current tables.
func (s *Store) connect() error {
	if s.db == nil {
		err := checkHeader(s.databasePath())
		if errors.Is(err, fs.ErrNotExist) {
			err = s.create()
		}
		if err == nil {
			s.db, err = openDatabase(s.databasePath(), connectReadWrite, &s.waiter)
		}
		if err != nil {
			return err
		}
	}
	return s.db.upgrade()
}

// write runs change in a transaction on the current tables. A durable one also survives a power cut.
func (s *Store) write(durable bool, change func() error) error {
	err := s.connect()
	if err == nil {
		err = s.db.setDurable(durable)
	}
	if err == nil {
		err = s.db.write(change)
	}
	s.locked = isBusy(err)
	return err
}

// OpenExisting opens the store in dir for the views and for Reset. A missing
// store reads as empty and is not created, and an older one is read as it is.
// One that cannot be written to can still be read.
func OpenExisting(dir string) (*Store, error) {
	s, err := newStore(dir)
	if err != nil {
		return nil, err
	}
	err = checkHeader(s.databasePath())
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	if err == nil {
		s.db, err = openDatabase(s.databasePath(), connectReadWrite, &s.waiter)
		if isReadOnly(err) || isFull(err) {
			s.db, err = openReadOnly(s.databasePath(), &s.waiter)
		}
	}
	if err != nil {
		return nil, s.explain("open", err)
	}
	return s, nil
}

func newStore(dir string) (*Store, error) {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot open the history in %q: %w", dir, err)
	}
	return &Store{dir: abs, locks: Locks(abs), waiter: waiter{limit: longLockTimeout}}, nil
}

// Locks returns where the jobs of the store in dir keep their locks.
func Locks(dir string) joblock.Dir { return joblock.Dir(filepath.Join(dir, locksDir)) }

// Dir returns the store's directory as an absolute path.
func (s *Store) Dir() string { return s.dir }

// Missing reports whether OpenExisting found no history.
func (s *Store) Missing() bool { return s.db == nil }

// Claim marks a job as running in this store; see [joblock.Dir.Claim]. Release it after
// the job's Close: an attempt that is still open reads as crashed from then on.
func (s *Store) Claim(ctx context.Context, r joblock.Request) (*joblock.Claim, error) {
	claim, err := s.locks.Claim(ctx, r)
	if errors.Is(err, joblock.ErrBusy) || errors.Is(err, joblock.ErrParent) || errors.Is(err, ctx.Err()) {
		return claim, err
	}
	return claim, s.explain("take a lock in", err)
}

// Close closes the database.
func (s *Store) Close() error {
	defer s.waiter.writerFlag.Close()
	if s.db == nil {
		return nil
	}
	err := s.db.close()
	s.db = nil
	return s.explain("close", err)
}

func (s *Store) databasePath() string { return filepath.Join(s.dir, databaseFile) }

// logPath returns where the output of the attempt with a valid id belongs.
func (s *Store) logPath(id string) string { return filepath.Join(s.dir, logsDir, id+".log") }
