//go:build unix

// A command may run retry again, directly or through a script or make. The nested retry forwards the signals that
// it gets, so its command would get a signal twice if the outer retry also sent it. Some programs, such as
// Terraform, take a second TERM as an order to quit without cleaning up. This file avoids the second signal.

package process

import (
	"cmp"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"retry/internal/process/sigqueue"
)

// duplicateWindow is how long after a signal a nested retry treats the same signal as a copy of it.
const duplicateWindow = time.Second

// delegation is a signal that is left to a nested retry to forward.
type delegation struct {
	retry, command entry
	recipients     []entry // the command, and the other processes that will get the signal with it
}

// planSignal returns the members to which sig must be sent, in order, and the deliveries left to nested retries.
func (t *tree) planSignal(members []entry, sig syscall.Signal) (targets []entry, delegations []delegation) {
	var witnesses []entry
	for _, nested := range t.nestedRetries(members) {
		// At a terminal, a retry does not forward a signal that its witness already has, so the witness gets it first.
		if at := slices.IndexFunc(nested.children, nested.isWitness); at >= 0 {
			witnesses = append(witnesses, nested.children[at])
			continue
		}
		for _, command := range nested.forwardsTo(sig) {
			delegations = append(delegations, delegation{nested.entry, command, recipients(members, command, sig)})
		}
	}
	delegated := map[entry]bool{}
	for _, d := range delegations {
		for _, e := range d.recipients {
			delegated[e] = true
		}
	}
	others := slices.DeleteFunc(slices.Clone(members), func(e entry) bool { return delegated[e] || slices.Contains(witnesses, e) })
	return append(witnesses, others...), delegations
}

// completeDelegations sends sig for each nested retry that has exited while the supposed command is still running.
// A retry waits for its command, so that process was something else, such as a daemon from an earlier attempt.
// It returns the delegations whose retry is still running.
func completeDelegations(delegations []delegation, members []entry, sig syscall.Signal) (pending []delegation) {
	isRunning := func(e entry) bool {
		return slices.ContainsFunc(members, func(member entry) bool { return member.identity() == e.identity() })
	}
	for _, d := range delegations {
		if isRunning(d.retry) {
			pending = append(pending, d)
			continue
		}
		if !isRunning(d.command) {
			continue
		}
		for _, e := range d.recipients {
			if isRunning(e) {
				send(e.pid, sig)
			}
		}
	}
	return pending
}

// recipients returns the members that get sig when a retry with the default actions forwards it to command.
func recipients(members []entry, command entry, sig syscall.Signal) []entry {
	found := []entry{command}
	if !IsStopRequest(sig) {
		return found
	}
	descendants := map[int]bool{command.pid: true}
	for _, e := range members { // parents come before their children
		if descendants[e.parent] {
			descendants[e.pid] = true
		}
		if e != command && e.group == command.group && (command.leadsGroup() || descendants[e.pid]) {
			found = append(found, e)
		}
	}
	return found
}

// nestedRetry is a retry process among the members of a tree.
type nestedRetry struct {
	entry
	children []entry
}

// nestedRetries returns the members that are retry processes and have children outside the command's own group.
// A retry is recognized by having this program's name, or by having given a child a new job id. Neither sign is
// enough alone: the program may have been renamed, and a child's environment may be empty or hidden.
func (t *tree) nestedRetries(members []entry) (found []nestedRetry) {
	children := map[int][]entry{}
	for _, e := range members {
		if !t.inOwnGroup(e) {
			children[e.parent] = append(children[e.parent], e)
		}
	}
	ownName := programNameOf(os.Getpid())
	for _, parent := range members {
		if len(children[parent.pid]) == 0 {
			continue
		}
		parentJob := t.mark.jobIn(environOf(parent.pid))
		hasNewJob := func(child entry) bool {
			job := t.mark.jobIn(environOf(child.pid))
			return job != "" && job != parentJob && job != t.mark.Job
		}
		if ownName != "" && programNameOf(parent.pid) == ownName || slices.ContainsFunc(children[parent.pid], hasNewJob) {
			found = append(found, nestedRetry{parent, children[parent.pid]})
		}
	}
	return found
}

// isWitness reports whether a child is the retry's groupSignalWitness, which is a cat with no environment.
func (r nestedRetry) isWitness(child entry) bool {
	return child.group == r.group && programNameOf(child.pid) == "cat" && strings.Join(environOf(child.pid), "") == ""
}

// forwardsTo returns the children to which the retry is expected to forward sig: its command, and perhaps a hook.
func (r nestedRetry) forwardsTo(sig syscall.Signal) (commands []entry) {
	if sigqueue.IsReserved(sig) || ignores(r.pid, sig) || send(r.pid, 0) {
		return nil
	}
	oldestFirst := slices.SortedFunc(slices.Values(r.children), func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.started, b.started), cmp.Compare(a.pid, b.pid))
	})
	// The retry has other children too. An orphan that it adopted has the variables of an older child,
	// and a child of a shell that ran "exec retry" has the retry's own.
	seen := map[string]bool{retryVariables(r.pid): true}
	for _, child := range oldestFirst {
		variables := retryVariables(child.pid)
		if r.mayHaveStarted(child, sig) && (variables == "" || !seen[variables]) {
			commands = append(commands, child)
		}
		seen[variables] = true
	}
	if last := len(commands) - 1; last > 0 && commands[last].group == r.group {
		return commands[last:] // the group shows nothing here, and the command is most likely the youngest
	}
	return commands
}

// mayHaveStarted reports whether a child is in a process group in which the retry would send it sig as its command.
func (r nestedRetry) mayHaveStarted(child entry, sig syscall.Signal) bool {
	if child.group == r.group { // the retry is at a terminal, and has no witness
		return !comesFromTerminal(sig)
	}
	retrySession, _ := unix.Getsid(r.pid)
	childSession, _ := unix.Getsid(child.pid)
	return child.leadsGroup() && childSession == retrySession
}

// retryVariables returns the RETRY_ variables of a process, which differ for each attempt and hook.
func retryVariables(pid int) string {
	variables := slices.DeleteFunc(environOf(pid), func(entry string) bool { return !strings.HasPrefix(entry, "RETRY_") })
	slices.Sort(variables)
	return strings.Join(variables, "\x00")
}

// jobIn returns the entry of env that has the same name as m.Job, or nothing.
func (m Mark) jobIn(env []string) string {
	name, _, _ := strings.Cut(m.Job, "=")
	for _, entry := range env {
		if strings.HasPrefix(entry, name+"=") {
			return entry
		}
	}
	return ""
}

// stopRequests is what a Process remembers so that it is not asked to stop twice for one reason.
// The Supervisor's lock guards it.
type stopRequests struct {
	last     syscall.Signal // the last signal that ended the job
	lastTime time.Time

	endSignalForwarded bool // the command's group has got the end signal from outside
	endSignalSent      bool // End has sent the end signal, and no signal from outside has been dropped for that yet
}

// isDuplicate records a signal that ends the job, and reports whether the command has already got it.
// The caller holds the Supervisor's lock.
func (p *Process) isDuplicate(sig syscall.Signal, action Action) bool {
	requests := &p.stopRequests
	// When make or a script gets TERM, it often forwards it to its children, which the outer retry has signaled too.
	isNested := p.mark.jobIn(os.Environ()) != ""
	if isNested && sig == requests.last && time.Since(requests.lastTime) < duplicateWindow {
		return true
	}
	requests.last, requests.lastTime = sig, time.Now()
	if sig != p.endSignal {
		return false
	}
	duplicate := requests.endSignalSent
	requests.endSignalSent = false
	requests.endSignalForwarded = requests.endSignalForwarded || action == Stop
	return duplicate
}

// claimEndSignal reports whether End should send the end signal to the command's group, which may already have it.
func (p *Process) claimEndSignal() bool {
	p.supervisor.mu.Lock()
	defer p.supervisor.mu.Unlock()
	p.stopRequests.endSignalSent = !p.stopRequests.endSignalForwarded
	return p.stopRequests.endSignalSent
}
