package job

import (
	"errors"

	"retry/internal/history"
	"retry/internal/history/joblock"
)

// History is a job's settings for the history.
type History struct {
	Record, Resume bool
	Overlap        joblock.Overlap
	StateDir       string        // empty for the default
	Keep           *history.Keep // nil to leave the name's limit as it is
	TaskFile       string        // absolute; empty unless the job is a task
}

// Store returns the history in a state directory, and opens it on first use.
func (h *Host) Store(stateDir string) (*history.Store, error) {
	dir, err := StateDir(stateDir)
	if err != nil {
		return nil, err
	}
	// On FreeBSD, opening a database a second time would release the locks of the first connection.
	for known, store := range h.stores {
		if sameFile(known, dir) {
			return store, nil
		}
	}
	store, err := history.Open(dir)
	if err != nil {
		return nil, err
	}
	h.stores[dir] = store
	return store, nil
}

// StateDir returns the directory of the history: the one that was set, or else the default.
func StateDir(setting string) (string, error) {
	if setting != "" {
		return setting, nil
	}
	return history.DefaultDir()
}

// needsStore reports whether the job cannot work correctly without the history.
func (c *Config) needsStore() bool { return c.Resume || c.Overlap != joblock.Allow }

// stores is the histories that are open, by directory.
type stores map[string]*history.Store

// How many descriptors must be free.
const (
	descriptorsToOpen   = 8  // for the store alone
	descriptorsToRecord = 24 // for the store, a log, watched output and the command
)

var errFewDescriptors = errors.New("cannot use the history, because too few file descriptors are free; raise the limit with ulimit -n")

func (h *Host) prepareHistory(c *Config) error {
	if !c.needsStore() {
		return nil
	}
	if !canOpen(descriptorsToOpen) {
		return errFewDescriptors
	}
	_, err := h.Store(c.StateDir)
	return err
}

func (h *Host) closeStores() {
	for _, store := range h.stores {
		if err := store.Close(); err != nil {
			h.Warn(err.Error())
		}
	}
}
