package history

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestRowIsCommittedBeforeTheAttemptEnds(t *testing.T) {
	dir := t.TempDir()
	run, err := newJob(t, open(t, dir), info("job")).Begin(1, time.Now())
	check(t, err)
	reader := openExisting(t, dir)
	equal(t, "meanwhile", listed(t, reader, ""), "running")
	check(t, run.End(passed()))
	equal(t, "afterwards", ask(t, reader, "SELECT end_reason FROM runs"), "success")
}

func TestJobWithoutLogs(t *testing.T) {
	s := open(t, t.TempDir())
	i := info("job")
	i.Logs = false
	id := record(t, s, i, time.Now(), passed())[0]
	equal(t, "log_path is null", ask(t, s, "SELECT log_path IS NULL FROM runs"), "1")
	equal(t, "output", shown(t, s, id), "")
}

func TestIDsAscendWhateverTheClockDoes(t *testing.T) {
	j := newJob(t, open(t, t.TempDir()), info("job"))
	now := time.Now()
	var ids []string
	for n, offset := range []time.Duration{0, 0, 0, 0, -time.Hour, time.Hour, 0} {
		ids = append(ids, attempt(t, j, n+1, now.Add(offset), "", failed(Continuing)))
	}
	if !slices.IsSorted(ids) {
		t.Fatal(ids)
	}
}

func TestAnyNameIsOnlyAName(t *testing.T) {
	s := open(t, t.TempDir())
	for _, name := range []string{"../../up", "/abs", "it's; --", "%", "NUL", "a\x00b", "a\x00c", "\xff", strings.Repeat("long", 5000)} {
		record(t, s, resumable(name), time.Now(), failed(GaveUp))
		equal(t, "rows", listed(t, s, name), "failed")
		equal(t, "failed", progress(t, s, name).Failed, true)
	}
	equal(t, "files beside the store", len(filesIn(t, s, "..")), 1)
}

func progress(t *testing.T, s *Store, name string) Progress {
	t.Helper()
	p, err := s.Resume(name, 0)
	check(t, err)
	return p
}

func TestResumeContinuesTheJob(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir)
	equal(t, "an unknown name", progress(t, s, "job").JobID, "")
	i, at := resumable("job"), time.Date(2030, 1, 1, 0, 0, 0, 123456789, time.UTC)
	o := failed(Continuing)
	o.Loop = Loop{Step: 4, Streak: 2, Waits: make([]time.Duration, maxWaits+1)}
	o.Loop.Waits[maxWaits] = time.Second
	j := newJob(t, s, i)
	first := attempt(t, j, 1, at, "", o)
	check(t, j.Finish(Canceled, 130))
	check(t, s.Close())

	s = open(t, dir)
	record(t, s, info("job"), at, passed())
	check(t, newJob(t, s, resumable("job")).Skip("overlap", at))
	o.Loop.Waits = o.Loop.Waits[1:]
	want := Progress{JobID: i.ID, Attempts: 1, Loop: o.Loop, NextRetryAt: at.Add(3 * time.Second),
		ExitCode: 7, Class: "transient", Reason: "exit_code"}
	if got := progress(t, s, "job"); !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v\nwant %+v", got, want)
	}

	run, err := newJob(t, s, i).Begin(2, at.Add(time.Minute))
	check(t, err)
	want = Progress{JobID: i.ID, Attempts: 2, Loop: o.Loop, Interrupted: true}
	if got := progress(t, s, "job"); !reflect.DeepEqual(got, want) {
		t.Fatalf("during an attempt: got %+v\nwant %+v", got, want)
	}
	check(t, run.End(passed()))
	equal(t, "chain", ask(t, s, "SELECT retry_of_run_id FROM runs WHERE retry_attempt = 1"), first)
	equal(t, "after a success", progress(t, s, "job").JobID, "")
}

func TestFailedStateLastsUntilReset(t *testing.T) {
	s := open(t, t.TempDir())
	i := resumable("job")
	record(t, s, i, time.Now().Add(-time.Hour), failed(Continuing))
	check(t, newJob(t, s, i).Finish(GaveUp, 124))
	equal(t, "row", ask(t, s, "SELECT job_state, next_retry_at FROM runs"), "gave_up|")

	record(t, s, keeping("job", Keep{Age: time.Minute}), time.Now(), passed())
	if p := progress(t, s, "job"); !p.Failed || p.Status != 124 || p.Attempts != 1 {
		t.Fatalf("after retention: %+v", p)
	}
	for name, want := range map[string]bool{"job": true, "jbo": false} {
		found, err := s.Reset(name)
		check(t, err)
		equal(t, "Reset found "+name, found, want)
	}
	equal(t, "after Reset", progress(t, s, "job").JobID, "")
	equal(t, "rows", ask(t, s, "SELECT end_reason FROM runs"), "success")
}

func TestResetCuresUnreadableState(t *testing.T) {
	s := open(t, t.TempDir())
	record(t, s, resumable("job"), time.Now(), failed(GaveUp))
	check(t, s.db.exec("UPDATE resume SET progress = 'what'"))
	_, err := s.Resume("job", 0)
	equal(t, "unreadable", errors.Is(err, ErrUnreadable), true)
	_, err = s.Reset("job")
	check(t, err)
	equal(t, "job", progress(t, s, "job").JobID, "")
}

func TestOnlyTheCommandsFailureSticks(t *testing.T) {
	for fault, want := range map[Fault]string{CommandFailed: "2 true", CannotRepeat: "2 false", CannotRun: "1 false"} {
		s := open(t, t.TempDir())
		last := failed(GaveUp)
		last.Fault = fault
		record(t, s, resumable("job"), time.Now(), failed(Continuing), last)
		p := progress(t, s, "job")
		equal(t, "attempts, and whether it stays failed", fmt.Sprint(p.Attempts, p.Failed), want)
	}
}
