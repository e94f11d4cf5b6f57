//go:build unix

package process

import (
	"slices"
	"syscall"
	"time"
)

const (
	// No system call waits for processes that are not our children, so the tree is checked
	// repeatedly. The pause between checks doubles from firstPause up to longestPause.
	firstPause, longestPause = time.Millisecond, 50 * time.Millisecond
	// killTimeout is how long a process may outlive KILL, as one stuck on a dead disk does.
	killTimeout = 10 * time.Second
)

// End stops the command and all that it started. It sends Spec.EndSignal and CONT, and KILL after grace.
// If the command has already exited, what it left running first gets leftoverDelay to exit by itself.
// It returns when the processes are gone, or when it is clear that some cannot be stopped.
// Unless beforeSignal is nil, it is called at the last moment before the first signal.
func (p *Process) End(grace time.Duration, beforeSignal func()) EndResult {
	p.ended = !p.reaped()
	t := newTree(p)
	t.beforeSignal = beforeSignal
	if !p.ended && t.awaitEmpty(leftoverDelay, func([]entry) bool { return true }) == nil {
		return EndResult{Doubtful: t.doubtful}
	}
	return t.end(grace)
}

// endLater notes what a command that has exited has left running, and returns a function that stops it.
func (p *Process) endLater() func(grace time.Duration) EndResult {
	t := newTree(p)
	t.members()
	// By then the id of the group may belong to another program, so each process is found and signaled by itself.
	t.ownGroup = false
	return t.end
}

func (t *tree) end(grace time.Duration) EndResult {
	if grace > 0 && t.askToExit(grace) {
		return EndResult{Doubtful: t.doubtful}
	}
	var result EndResult
	left := t.awaitEmpty(killTimeout, func(members []entry) bool {
		result.Killed = true
		t.signal(members, syscall.SIGKILL)
		return slices.ContainsFunc(members, func(e entry) bool { return !send(e.pid, 0) })
	})
	for _, e := range left {
		result.Survivors = append(result.Survivors, e.pid)
	}
	result.Doubtful = t.doubtful
	return result
}

// askToExit makes sure that each member gets the end signal once, and reports whether all exit within grace.
func (t *tree) askToExit(grace time.Duration) (gone bool) {
	members := t.members()
	targets, delegations := t.planSignal(members, t.endSignal)
	if !t.claimEndSignal() {
		group := t.group()
		targets = slices.DeleteFunc(targets, func(e entry) bool { return e.group == group })
	}
	t.signal(targets, t.endSignal)
	t.signal(members, syscall.SIGCONT)
	left := t.awaitEmpty(grace, func(members []entry) bool {
		delegations = completeDelegations(delegations, members, t.endSignal)
		return true
	})
	return left == nil
}

// signal sends sig once to each member. The command's own group gets it in one call,
// which also reaches a process that was started after the table was read.
func (t *tree) signal(members []entry, sig syscall.Signal) {
	if t.beforeSignal != nil {
		t.beforeSignal()
		t.beforeSignal = nil
	}
	if slices.ContainsFunc(members, t.inOwnGroup) {
		sendGroup(t.pid, sig)
	}
	for _, e := range members {
		if !t.inOwnGroup(e) {
			send(e.pid, sig)
		}
	}
}

// awaitEmpty checks the tree until it is empty, the limit has passed, or keepWaiting returns false.
// It returns what is left.
func (t *tree) awaitEmpty(limit time.Duration, keepWaiting func(members []entry) bool) []entry {
	start := time.Now()
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		members := t.members()
		if len(members) == 0 {
			// The table is not read in one instant: a process whose parent died meanwhile may have been missed.
			members = t.members()
			if len(members) == 0 {
				return nil
			}
		}
		left := limit - time.Since(start)
		if !keepWaiting(members) || left <= 0 {
			return members
		}
		exited := t.exited
		if t.reaped() {
			exited = nil
		}
		select {
		case <-exited:
		case <-time.After(min(pause, left)):
		}
	}
}

// EndsBySignal says that a command that End ends gets a signal, and can answer it with an exit code of its own.
const EndsBySignal = true
