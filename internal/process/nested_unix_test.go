//go:build unix

package process

import (
	"os"
	"testing"
)

// Signal 0 is never delivered, so this process can stand for the command.
func TestOneReadOfTheTableDoesNotShowThatACommandOutlivedItsRetry(t *testing.T) {
	command := entry{pid: os.Getpid(), started: 2}
	delegations := []delegation{{retry: entry{pid: os.Getpid(), started: 1}, command: command, recipients: []entry{command}}}
	for read, want := range []int{1, 0} {
		delegations = completeDelegations(delegations, []entry{command}, 0)
		if len(delegations) != want {
			t.Fatalf("after read %d, %d delegations are open; want %d", read+1, len(delegations), want)
		}
	}
}
