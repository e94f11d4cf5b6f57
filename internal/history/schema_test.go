package history

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func fixture(t *testing.T, version string) (dir string) {
	dir = t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", version))))
	return dir
}

// The fixture was written by the first release. Never regenerate it.
func TestVersion1Fixture(t *testing.T) {
	s := open(t, fixture(t, "v1"))
	equal(t, "version", ask(t, s, "PRAGMA user_version"), "2")

	const schema = "SELECT sql FROM sqlite_schema ORDER BY name"
	equal(t, "schema", ask(t, s, schema), ask(t, open(t, t.TempDir()), schema))

	var got []string
	for a, err := range s.Attempts("", 0, Full) {
		check(t, err)
		got = append(got, a.Name+" "+a.Result()+" "+shown(t, s, a.ID))
	}
	equal(t, "attempts", strings.Join(got, "|"), "killed crashed start\n[retry: 8 bytes left out]\nend|"+
		"waiting failed output\n|broken skipped |broken failed output\n|flaky success output\n|flaky failed output\n")

	equal(t, "logs, with the killed one joined", len(filesIn(t, s, logsDir)), 5)
	if p := progress(t, s, "broken"); !p.Failed || p.Status != 7 {
		t.Errorf("broken: %+v", p)
	}
	if p := progress(t, s, "killed"); !p.Interrupted {
		t.Errorf("killed: %+v", p)
	}
	p := progress(t, s, "waiting")
	if p.Attempts != 1 || !p.NextRetryAt.Equal(noon.Add(3*time.Hour+3*time.Second)) || p.ExitCode != 7 ||
		p.Class != "transient" || p.Reason != "exit_code" || p.Loop.Step != 1 || p.Loop.Streak != 3 ||
		len(p.Loop.Waits) != 1 {
		t.Errorf("waiting: %+v", p)
	}
	attempt(t, newJob(t, s, JobInfo{ID: p.JobID, Name: "waiting", Resumable: true}), 2, p.NextRetryAt, "", passed())
	equal(t, "chains", ask(t, s, "SELECT count(retry_of_run_id) FROM runs"), "2")
}

// The fixture was written by the first retry with this version. Never regenerate it.
func TestVersion2Fixture(t *testing.T) {
	s := open(t, fixture(t, "v2"))
	var got []string
	for a, err := range s.Attempts("", 0, Full) {
		check(t, err)
		got = append(got, strings.Join([]string{a.Name, a.Result(), a.Rule, a.TaskFile, shown(t, s, a.ID)}, ","))
	}
	equal(t, "attempts", strings.Join(got, "|"), "aside,success,,,|"+
		"deploy,failed,connect,/tmp/project/retry.toml,Connection refused\n|migrate,success,,/tmp/project/retry.toml,")
	finished, err := s.ChainTasks("/tmp/project/retry.toml ")
	check(t, err)
	if len(finished) != 1 || finished[0] != (ChainTask{Chain: Chain{Key: "/tmp/project/retry.toml deploy"}, Name: "migrate"}) {
		t.Errorf("finished: %+v", finished)
	}
	if p := progress(t, s, "deploy"); !p.Failed || p.TaskFile != "/tmp/project/retry.toml" {
		t.Errorf("deploy: %+v", p)
	}
	keep, err := s.readKeep("deploy")
	check(t, err)
	equal(t, "count", keep.count, 5)
}

func TestViewsLeaveAnOlderStoreAsItIs(t *testing.T) {
	s := openExisting(t, fixture(t, "v1"))
	equal(t, "attempts", listed(t, s, ""), "crashed failed skipped failed success failed")
	equal(t, "steps applied", ask(t, s, "SELECT count(*), user_version FROM pragma_user_version, sqlite_schema WHERE type = 'table'"), "3|1")
}

// The first release noted no limit for --keep 0 or a count.
func TestUpgradeGivesNoNameALimit(t *testing.T) {
	s := open(t, fixture(t, "v1"))
	i := info("broken")
	i.Keep = nil
	record(t, s, i, time.Now(), passed())
	check(t, s.pruneByAge(time.Now().Add(1000*day)))
	equal(t, "attempts", listed(t, s, "broken"), "success skipped failed")
}

func TestVersionRisesOnlyOnceAnOlderRetryHasLeft(t *testing.T) {
	dir := fixture(t, "v1")
	older, err := openDatabase(filepath.Join(dir, databaseFile), connectReadWrite, &waiter{limit: longLockTimeout})
	check(t, err)
	older.steps = migrations()[:1]
	const olderWrite = "UPDATE runs SET exit_code = exit_code + 1 WHERE name = 'waiting'"
	check(t, older.write(func() error { return older.exec(olderWrite) }))

	s := open(t, dir)
	o := failed(GaveUp)
	o.Rule = "new"
	for s.db.logPages < foldAtClosePages { // restarting the log writes the version too
		record(t, s, info("job"), time.Now(), o)
	}
	check(t, s.Close())
	check(t, older.write(func() error { return older.exec(olderWrite) }))

	s = open(t, dir)
	check(t, older.close())
	check(t, s.Close())
	equal(t, "afterwards", ask(t, openExisting(t, dir),
		"SELECT user_version, max(exit_code), max(rule) FROM runs, pragma_user_version"), "2|9|new")
}

func TestFailedUpgradeChangesNothing(t *testing.T) {
	s := open(t, used(t))
	s.db.steps = append(migrations(), migration{"ALTER TABLE runs ADD note TEXT; not SQL", "notes"})
	wantError(t, s.db.upgrade(), "syntax error")
	equal(t, "columns", ask(t, s, "SELECT * FROM pragma_table_info('runs') WHERE name = 'note'"), "")
	equal(t, "version", ask(t, open(t, s.dir), "PRAGMA user_version"), "2")
}

func TestUpgradeSurvivesAKill(t *testing.T) {
	for i := range 12 {
		dir := fixture(t, "v1")
		c := startReady(t, "record", dir)
		c.stdin.Close()
		time.Sleep(time.Duration(i*i) * 100 * time.Microsecond) // only varies the moment
		c.kill()
		s := openExisting(t, dir)
		state := ask(t, s, `SELECT integrity_check, user_version, (SELECT count(*) FROM pragma_table_info('runs')),
			(SELECT count(*) FROM runs WHERE name != 'job') FROM pragma_integrity_check, pragma_user_version`)
		if state != "ok|1|16|6" && state != "ok|2|18|6" {
			t.Fatal(state)
		}
	}
}
