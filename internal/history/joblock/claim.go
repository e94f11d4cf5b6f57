package joblock

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"retry/internal/history/statefile"
)

// Overlap says what to do when a job of the same name is running.
type Overlap int

const (
	Allow     Overlap = iota // go ahead
	Skip                     // give up with ErrBusy
	Queue                    // wait for it
	Terminate                // ask it to end, and wait for it
)

var (
	// ErrBusy is the result of a claim with Skip on a name that is in use.
	ErrBusy = errors.New("a job of that name is running")
	// ErrParent is the result of a claim with Queue behind a job that has started this process and does not end.
	ErrParent = errors.New("it is queued behind the retry that started it, whose job has the same name and has not ended")
)

// maxMarkerTries bounds how often a new marker may be lost to a sweep, which
// cannot tell a file that is not yet locked from one that no longer is.
const maxMarkerTries = 100

// A Request describes a job that wants to run.
type Request struct {
	Name   string
	Mode   Overlap
	Origin string // where the job is defined, for other jobs to see; may be empty

	// OnConflict, if not nil, is told the origin of each running job that the Mode is about to be applied to.
	OnConflict func(origin string)

	// OnParentConflict returns how long a Queue may wait for a job that has started this process. If it is nil, there is no wait.
	OnParentConflict func() time.Duration

	// Stop, if not nil, is called at most once, on another goroutine and possibly
	// before Claim returns, when another process asks this job to end.
	Stop func()
}

// A Claim shows other processes that a job is running.
type Claim struct {
	request  Request
	dir      Dir
	marker   Marker
	lock     *os.File      // nil once released
	listener *stopListener // nil if the job cannot be stopped
	tookOver bool

	notesStart, notesEnd int64 // offsets in the marker's file
}

// Claim marks a job as running, after dealing with others of its name.
// If ctx ends first, its error is returned as it is.
func (d Dir) Claim(ctx context.Context, r Request) (*Claim, error) {
	c := &Claim{request: r, dir: d}
	var err error
	if r.Mode == Allow {
		err = c.mark()
	} else {
		err = c.markAlone(ctx)
	}
	if err != nil {
		return nil, err
	}
	if r.Stop != nil {
		c.listener = listenForStop(c.marker, r.Stop)
	}
	return c, nil
}

// Owner returns what tells this claim from every other of its name.
func (c *Claim) Owner() string { return c.marker.owner }

// TookOver reports whether another job was asked to end for this one.
func (c *Claim) TookOver() bool { return c.tookOver }

// Release ends the claim, and leaves its marker behind if that has notes. Further calls do nothing.
func (c *Claim) Release() {
	if c == nil || c.lock == nil {
		return
	}
	if c.notesEnd > c.notesStart {
		c.lock.Close()
	} else {
		discardLock(c.lock)
	}
	if c.listener != nil {
		c.listener.close()
	}
	c.lock, c.listener = nil, nil
}

// mark makes the claim's marker.
func (c *Claim) mark() error {
	for range maxMarkerTries {
		c.marker = c.dir.Marker(c.request.Name, newOwner())
		var err error
		if c.lock, err = statefile.Create(c.marker.lockPath(), os.O_RDWR|os.O_EXCL); err != nil {
			return err
		}
		locked, err := tryLockFile(c.lock, exclusive)
		if locked {
			if _, err := os.Lstat(c.marker.lockPath()); err == nil {
				c.writeOrigin()
				return nil
			}
		}
		c.Release()
		if err != nil {
			return err
		}
	}
	return errors.New("its lock files keep vanishing")
}

func (c *Claim) markAlone(ctx context.Context) error {
	for {
		others, err := c.markUnlessRunning(ctx)
		if err != nil || len(others) == 0 {
			return err
		}
		if parent := slices.IndexFunc(others, c.queuesBehindParent); parent >= 0 {
			if err := c.awaitParent(ctx, others[parent]); err != nil {
				return err
			}
			continue
		}
		if c.request.OnConflict != nil {
			for _, m := range others {
				c.request.OnConflict(m.origin())
			}
		}
		switch c.request.Mode {
		case Skip:
			return ErrBusy
		case Terminate:
			c.tookOver = true
			err = stopAll(ctx, others)
		default:
			err = awaitAll(ctx, others)
		}
		if err != nil {
			return err
		}
	}
}

// markUnlessRunning either marks the job or returns the running ones of its name.
func (c *Claim) markUnlessRunning(ctx context.Context) (others []Marker, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	gate, err := c.dir.Gate(ctx)
	if err != nil {
		return nil, err
	}
	defer gate.Close()
	if others, err = c.dir.running(c.request.Name); err != nil || len(others) > 0 {
		return others, err
	}
	return nil, c.mark()
}

func awaitAll(ctx context.Context, jobs []Marker) error {
	for _, m := range jobs {
		if err := m.await(ctx); err != nil {
			return err
		}
	}
	return nil
}
