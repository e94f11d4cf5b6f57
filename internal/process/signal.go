package process

import (
	"maps"
	"slices"
	"strings"
	"syscall"
)

// Action is what a signal that is sent to retry does.
type Action int

// The actions of --on-signal, in the order of ActionNames.
const (
	Stop  Action = iota // to the command's group, and the job ends
	Drain               // to the command alone, and the job ends
	Pass                // to the command alone, and the job goes on
)

// ActionNames returns the actions that a user can choose.
func ActionNames() []string { return []string{"stop", "drain", "pass"} }

// Actions is the actions that a user has chosen.
type Actions map[syscall.Signal]Action

// ActionsVariable shows the chosen actions in the command's environment. From it, an outer retry learns
// which processes will get a signal that it sends to this one.
const ActionsVariable = "RETRY_SIGNAL_ACTIONS"

// endsLeftoversItem says in ActionsVariable that the retry stops what its command leaves running.
const endsLeftoversItem = "leftovers=end"

// actionItem says in ActionsVariable that the user has chosen action for sig.
func actionItem(sig syscall.Signal, action Action) string {
	return SignalName(sig) + "=" + ActionNames()[action]
}

// Variable returns the entry of ActionsVariable, whose value is like "SIGHUP=pass,SIGTERM=drain".
func (a Actions) Variable(endsLeftovers bool) string {
	var items []string
	for _, sig := range slices.Sorted(maps.Keys(a)) {
		items = append(items, actionItem(sig, a[sig]))
	}
	if endsLeftovers {
		items = append(items, endsLeftoversItem)
	}
	return ActionsVariable + "=" + strings.Join(items, ",")
}

// Passes reports whether the user has said that sig does not end the job.
func (a Actions) Passes(sig syscall.Signal) bool {
	action, chosen := a[sig]
	return chosen && action == Pass
}

// IsStopRequest reports whether sig is one of the four signals that end a job unless the user says otherwise.
func IsStopRequest(sig syscall.Signal) bool {
	return sig == syscall.SIGINT || sig == syscall.SIGTERM || sig == syscall.SIGHUP || sig == syscall.SIGQUIT
}
