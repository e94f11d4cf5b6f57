package testscripts

import "testing"

func TestLiveStopsACommandAfterAMatch(t *testing.T) {
	f := newFixture(t)
	hang := []string{"helper", "print", "done", "then", "sleep"}
	f.retry(append([]string{"--live", "--expect", "done", "--hold-stdout"}, hang...)...).exits(0)
	f.expect("stdout", printed("done"))
	f.logged("stderr", "exit_code stopped_on_match", "124 true")
	f.retry(append([]string{"-n2", "-d0", "--live", "--fail-if", "done"}, hang...)...).exits(1)
	f.logged("stderr", "reason", "output_match", "output_match")
}

func (f *fixture) useHelperAsShell() {
	f.install(`bin\bash.exe`)
	f.setPath("bin")
	f.env = append(f.env, stepsShellVariable+"=1")
}

func TestProbeSaysWhetherACommandHasStalled(t *testing.T) {
	f := newFixture(t)
	f.useHelperAsShell()
	f.retry("-n1", "--stall-timeout", "4s", "--probe", "exit 1", "helper", "sleep").exits(124)
	f.logged("stderr", "reason", "stall")
	f.retry("-n1", "--stall-timeout", "1s", "--probe", "sleep", "helper", "sleep").exits(124)
	f.mentions("stderr", "took too long")
	f.retry("-n1", "--stall-timeout", "8s", "--probe", "pid probed", "helper", "await", "probed").exits(0)
}

func TestACheckThatCallsItselfIsSkippedWhileItRuns(t *testing.T) {
	f := newFixture(t)
	f.useHelperAsShell()
	f.retry("-q", "--check", "check-again", "helper").exits(0)
	f.mentions("stderr", "still running the same check")
}
