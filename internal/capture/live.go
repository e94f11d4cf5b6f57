package capture

import (
	"slices"
	"sync"
	"time"

	"retry/internal/pattern"
)

const (
	// matchGrace is how long a command may take to exit by itself after a match.
	matchGrace = time.Second
	// searchInterval is how long new output may wait to be searched. A search reads up to a whole window of the
	// scanner again, so it must be rare compared with the windows of a fast stream.
	searchInterval = 40 * time.Millisecond
	// suspendedAfter is how late a timer must be to show that retry was suspended, as by Ctrl-Z, and the command with it.
	suspendedAfter = 250 * time.Millisecond
)

// Live says which of Watch.Patterns end a command that is still running. The zero Live has none.
type Live struct {
	Failure []*pattern.Pattern // one match is enough
	Success []*pattern.Pattern // all must match, and later output starts the time to exit again
}

// IsSet reports whether any pattern can end the command.
func (l Live) IsSet() bool { return len(l.Failure)+len(l.Success) > 0 }

// A liveSearch searches the output while the command runs. It works on the goroutines of a timer,
// so that a reader that blocks the output cannot block it too.
type liveSearch struct {
	capture   *Capture
	graceOver chan struct{}

	mu        sync.Mutex // guards what follows, and the scanners and cleaners of the pipes
	timer     *time.Timer
	timerRuns bool
	dueAt     time.Time
	resumedAt time.Time // when retry was last seen to continue after being suspended
	hasNew    bool      // output has come since the last search
	stopped   bool

	succeeded, failed bool
	failedAt          time.Duration // on the clock of runningTime
	waited            time.Duration // for our own reader
	waitingSince      time.Time     // zero unless output is being written to that reader
}

// GraceOver is closed when a pattern of Watch.Live has matched, and the command has had its time to exit.
// Any goroutine may call it.
func (c *Capture) GraceOver() <-chan struct{} { return c.live.graceOver }

// HasMatched reports whether the output so far has a match for Watch.Live. Any goroutine may call it.
func (c *Capture) HasMatched() bool {
	c.live.mu.Lock()
	defer c.live.mu.Unlock()
	return c.live.search()
}

// Seal keeps what the command writes from now on out of what is judged. It is still forwarded, held and logged.
// Any goroutine may call it.
func (c *Capture) Seal() {
	for _, pipe := range c.pipes {
		pipe.seal()
	}
}

// scan gives a pipe's scanner the next piece of output.
func (s *liveSearch) scan(pipe *outputPipe, data []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	pipe.scanner.Add(pipe.cleaner.Clean(data))
	if s.graceOver != nil {
		s.hasNew = true
		s.tickSoon(searchInterval)
	}
}

func (s *liveSearch) tickSoon(after time.Duration) {
	if !s.timerRuns && !s.stopped {
		s.dueAt = time.Now().Add(after)
		s.timer, s.timerRuns = time.AfterFunc(after, s.tick), true
	}
}

func (s *liveSearch) tick() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.timerRuns = false
	if time.Since(s.dueAt) > suspendedAfter {
		s.resumedAt = time.Now()
	}
	if s.stopped || !s.search() {
		return
	}
	used := s.capture.Silence()
	if s.failed {
		used = s.runningTime() - s.failedAt
	}
	used = min(used, time.Since(s.resumedAt))
	if used < matchGrace {
		s.tickSoon(min(matchGrace-used+time.Millisecond, searchInterval))
		return
	}
	s.stopped = true
	close(s.graceOver)
}

// search reports whether there has been a match.
func (s *liveSearch) search() bool {
	if s.hasNew && !s.failed && !s.stopped {
		s.hasNew = false
		watch := s.capture.watch
		var found []*pattern.Pattern
		for _, pipe := range s.capture.pipes {
			found = append(found, pipe.scanner.Peek(pipe.cleaner.HoldsLineEnd())...)
		}
		isFound := func(p *pattern.Pattern) bool { return slices.Contains(found, p) }
		isMissing := func(p *pattern.Pattern) bool { return !isFound(p) }
		s.succeeded = len(watch.Live.Success) > 0 && !slices.ContainsFunc(watch.Live.Success, isMissing)
		s.failed, s.failedAt = slices.ContainsFunc(watch.Live.Failure, isFound), s.runningTime()
	}
	return s.succeeded || s.failed
}

// runningTime is the time since the start, without the time spent waiting for our own reader.
func (s *liveSearch) runningTime() time.Duration {
	now := s.waitingSince
	if now.IsZero() {
		now = time.Now()
	}
	return now.Sub(s.capture.started) - s.waited
}

// pauseClock stops the clock of runningTime until resume is called.
func (s *liveSearch) pauseClock() (resume func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.waitingSince = time.Now()
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.waited += time.Since(s.waitingSince)
		s.waitingSince = time.Time{}
	}
}

// stop ends the search, and reports whether it has found a failure. After it, the scanners belong to the caller alone.
func (s *liveSearch) stop() (failed bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stopped = true
	if s.timerRuns {
		s.timer.Stop()
	}
	return s.failed
}
