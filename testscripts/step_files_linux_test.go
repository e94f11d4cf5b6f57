//go:build !portable

package testscripts

import (
	"os"
	"strings"
	"testing"
)

// Each open during a repair breaks its lease, and Linux then sends retry a signal.
func TestARepairsLeaseDisturbsNobody(t *testing.T) {
	f := newFixture(t)
	old := "OLD=" + strings.Repeat("x", 1<<20) + "\n" // makes each repair take a while
	f.write("old", old)
	f.run("cp old env", 0) // a fork of this process could keep the file open for writing
	f.env = append(f.env, "GITHUB_ACTIONS=true", "GITHUB_ENV="+f.path("env"))
	job := f.start(`exec retry -qd0 -n100 sh -c 'trap "echo signal" IO; echo text >>"$GITHUB_ENV"; echo $RETRY_ATTEMPT >last; exit 3'`)
	for reading := true; reading; {
		file, err := os.Open(f.path("env"))
		f.must(err)
		f.must(file.Close())
		select {
		case <-job.exited:
			reading = false
		default:
		}
	}
	job.ends("exit 3")
	f.expect("last", "100\n")
	f.expect("stdout", "")
	f.expect("env", old)
}

// The writer has the file open only for a moment each time, so a search for writers can miss it.
func TestARepairLosesNoLineOfAWriterThatComesAndGoes(t *testing.T) {
	f := newFixture(t)
	f.env = append(f.env, "GITHUB_ACTIONS=true", "GITHUB_ENV="+f.path("env"))
	f.run(`: >env
		{ i=0; until test -e stop; do i=$((i+1)); echo K=$i >>env; done; seq -f K=%.0f $i >want; } &
		retry -qd0 -n100 sh -c 'echo text >>"$GITHUB_ENV"; exit 3'
		touch stop; wait; grep -vx text env | cmp - want`, 0)
}
