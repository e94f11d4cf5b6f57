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
	deferred       []entry // the rest of the command's group, if commandOnly is set
	commandOnly    bool    // the retry's user has chosen that the command alone gets the signal
	endsLeftovers  bool    // and that the retry stops the rest once the command has exited
	retryWasGone   bool    // an earlier read of the table has not shown the retry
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
			delegations = append(delegations, newDelegation(members, nested.entry, command, sig))
		}
	}
	delegated := map[entry]bool{}
	for _, d := range delegations {
		for _, e := range slices.Concat(d.recipients, d.deferred) {
			delegated[e] = true
		}
	}
	others := slices.DeleteFunc(slices.Clone(members), func(e entry) bool { return delegated[e] || slices.Contains(witnesses, e) })
	return append(witnesses, others...), delegations
}

func newDelegation(members []entry, retry, command entry, sig syscall.Signal) delegation {
	d := delegation{retry: retry, command: command, recipients: []entry{command}}
	rest := restOfGroup(members, command)
	choices := choicesIn(slices.Concat(d.recipients, rest))
	chose := func(action Action) bool { return slices.Contains(choices, actionItem(sig, action)) }
	switch {
	case chose(Drain), chose(Pass):
		d.deferred, d.commandOnly, d.endsLeftovers = rest, true, slices.Contains(choices, endsLeftoversItem)
	case chose(Stop), IsStopRequest(sig):
		d.recipients = append(d.recipients, rest...)
	}
	return d
}

// choicesIn returns the items of a nested retry's ActionsVariable. It reads the first of the command's
// processes that has retry's variables, since the command itself may have cleared its environment.
func choicesIn(processes []entry) []string {
	for _, e := range processes {
		env := environOf(e.pid)
		if _, isMarked := valueIn(env, JobVariable); isMarked {
			choices, _ := valueIn(env, ActionsVariable)
			return strings.Split(choices, ",")
		}
	}
	return nil
}

// completeDelegations sends sig to the processes that a nested retry will not send it to, and returns the
// delegations that are still open. There are two kinds of such processes:
//
//   - The command has exited, and it alone has got the signal. So the rest of its group has had no warning.
//     A retry that stops them itself is waited for.
//   - The retry has exited while the supposed command is still running. A retry waits for its command,
//     so that process was something else, such as a daemon from an earlier attempt. The table is not read in one
//     instant, and may show a command that exited just before its retry, so only the next read counts.
func completeDelegations(delegations []delegation, members []entry, sig syscall.Signal) (pending []delegation) {
	running := map[identity]bool{}
	for _, e := range members {
		running[e.identity()] = true
	}
	for _, d := range delegations {
		var missed []entry
		switch {
		case d.endsLeftovers && running[d.retry.identity()]:
			pending = append(pending, d)
		case !running[d.command.identity()] && d.commandOnly && d.command.leadsGroup():
			missed = restOfGroup(members, d.command) // also those that it has started since
		case !running[d.command.identity()]:
			missed = d.deferred
		case d.retryWasGone:
			missed = slices.Concat(d.recipients, d.deferred)
		default:
			d.retryWasGone = !running[d.retry.identity()]
			pending = append(pending, d)
		}
		for _, e := range missed {
			if running[e.identity()] {
				send(e.pid, sig)
			}
		}
	}
	return pending
}

// restOfGroup returns the other members that get a signal when a retry forwards it to the command's group.
func restOfGroup(members []entry, command entry) (found []entry) {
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
		parentJob := jobIn(environOf(parent.pid))
		hasNewJob := func(child entry) bool {
			job := jobIn(environOf(child.pid))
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

// jobIn returns the entry of JobVariable in env, or nothing.
func jobIn(env []string) string {
	if id, set := valueIn(env, JobVariable); set {
		return JobVariable + "=" + id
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
	isNested := jobIn(os.Environ()) != ""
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
