package view

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ncruces/go-sqlite3"

	"retry/internal/history"
	"retry/internal/history/joblock"
)

func TestMain(m *testing.M) {
	time.Local = time.UTC
	m.Run()
}

// A fixture is a store whose attempts take a second, and wait two if their job goes on.
type fixture struct {
	*testing.T
	store *history.Store
	dir   string

	since, now time.Time // of the next view
}

func newFixture(t *testing.T) fixture {
	f := fixture{T: t, dir: t.TempDir(), now: time.Now()}
	var err error
	f.store, err = history.Open(f.dir)
	f.check(err)
	t.Cleanup(func() { f.check(f.store.Close()) })
	return f
}

func (f fixture) check(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f fixture) equal(got, want string) {
	f.Helper()
	if got != want {
		f.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func named(name string) history.JobInfo {
	return history.JobInfo{ID: history.NewID(time.Now(), ""), Name: name, Logs: true, Keep: &history.Keep{}}
}

var passed = history.Outcome{EndReason: history.EndSuccess, State: history.Succeeded}

func failed(state history.State) history.Outcome {
	return history.Outcome{ExitCode: 7, Class: "transient", Reason: "exit_code", EndReason: history.EndFailed, State: state}
}

const rawOutput = "\x1b[31m\xff\x00"

// job records one, and returns the ids of its attempts. An attempt with the zero Outcome stays running.
func (f fixture) job(info history.JobInfo, at time.Time, outcomes ...history.Outcome) (ids []string) {
	f.Helper()
	claim, err := f.store.Claim(f.Context(), joblock.Request{Name: info.Name})
	f.check(err)
	f.Cleanup(claim.Release)
	j := f.store.Job(info, claim)
	for n, o := range outcomes {
		run, err := j.Begin(n+1, at)
		f.check(err)
		fmt.Fprint(run, rawOutput)
		o.EndedAt = at.Add(time.Second)
		at = at.Add(3 * time.Second)
		if o.State == history.Continuing {
			o.NextRetryAt = at
		}
		if o.EndReason == history.StillRunning {
			f.Cleanup(func() { f.check(run.End(passed)) })
		} else {
			f.check(run.End(o))
		}
	}
	f.check(j.Close())
	for a, err := range f.store.Attempts(info.Name, 0, history.Brief) {
		f.check(err)
		if a.JobID == info.ID {
			ids = slices.Insert(ids, 0, a.ID)
		}
	}
	return ids
}

func (f fixture) sql(script string) {
	f.Helper()
	conn, err := sqlite3.Open(filepath.Join(f.dir, "history.db"))
	f.check(err)
	f.check(errors.Join(conn.Exec(script), conn.Close()))
}

func (f fixture) logPath(id string) string { return filepath.Join(f.dir, "logs", id+".log") }

func (f fixture) runs(name string, limit int, asJSON bool) string {
	f.Helper()
	var out strings.Builder
	f.check(Runs(&out, f.store, history.Selection{Name: name, Since: f.since}, limit, asJSON))
	return out.String()
}

func (f fixture) stats(name string, asJSON bool) string {
	f.Helper()
	var out strings.Builder
	f.check(Stats(&out, f.store, history.Selection{Name: name, Since: f.since, Now: f.now}, asJSON))
	return out.String()
}

func (f fixture) show(id string) (output, details string, err error) {
	var out, about strings.Builder
	err = Show(&out, &about, f.store, id, f.now)
	return out.String(), about.String(), err
}
