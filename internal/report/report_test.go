package report

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"retry/internal/history"
	"retry/internal/history/joblock"
)

// A recorder fills a store with jobs whose attempts take 1s and wait 2s.
type recorder struct {
	t     *testing.T
	store *history.Store
	clock time.Time
	since time.Time // of the next page
}

func newRecorder(t *testing.T) *recorder {
	s, err := history.Open(t.TempDir())
	r := &recorder{t: t, store: s, clock: time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)}
	r.check(err)
	t.Cleanup(func() { r.check(s.Close()) })
	return r
}

func (r *recorder) check(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

// job records one that passes at its last attempt. The name doubles as every
// other text, and an empty output means that none is recorded.
func (r *recorder) job(name string, attempts int, output string) {
	r.jobThatEnds(history.Succeeded, name, name, attempts, output)
}

// jobThatEnds records one whose attempts fail by a rule, but for the last if the job succeeds.
func (r *recorder) jobThatEnds(state history.State, name, rule string, attempts int, output string) {
	claim, err := r.store.Claim(r.t.Context(), joblock.Request{Name: name})
	r.check(err)
	defer claim.Release()
	j := r.store.Job(history.JobInfo{ID: name + r.clock.String(), Name: name, Command: name, Logs: output != "", Keep: &history.Keep{}}, claim)
	for n := 1; n <= attempts; n++ {
		run, err := j.Begin(n, r.clock)
		r.check(err)
		fmt.Fprint(run, output)
		o := history.Outcome{EndReason: history.EndSuccess, State: history.Succeeded}
		if n < attempts || state != history.Succeeded {
			o = history.Outcome{EndReason: history.EndFailed, ExitCode: 7, Class: name, Reason: cmp.Or(rule, "exit_code"), Rule: rule,
				NextRetryAt: r.clock.Add(3 * time.Second)}
		}
		if n == attempts {
			o.State = state
		}
		o.EndedAt = r.clock.Add(time.Second)
		r.check(run.End(o))
		r.clock = r.clock.Add(3 * time.Second)
	}
	r.check(j.Close())
}

// page renders the report and checks that it has these parts, in order.
func (r *recorder) page(name string, parts ...string) string {
	r.t.Helper()
	var b strings.Builder
	r.check(Write(&b, r.store, history.Selection{Name: name, Since: r.since, Now: r.clock}))
	rest := b.String()
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			r.t.Fatalf("%q is missing or out of order", part)
		}
	}
	return b.String()
}

func TestEmpty(t *testing.T) {
	newRecorder(t).page("", "Nothing has been recorded", "</html>")
}

func TestFlakiestFirstWithTimelineAndOutput(t *testing.T) {
	r := newRecorder(t)
	r.job("calm", 1, "fine\n")
	r.job("flaky", 2, "10%\r100%\r\n\x1b[1;31mboom\x1b[0m\n")
	r.page("", "Nothing is failing", "All jobs", ">flaky</a>", ">calm</a>",
		">recovered<", `class="bad" href=`, `class="wait" style="flex:2000"`, `class="ok" href=`,
		"Attempt 1", "exit 7", "then waited 2.0s", "<pre>100%\nboom</pre>", "Attempt 2",
		">first try<", "<pre>fine</pre>", "Nothing was left out")
	if strings.Contains(r.page("calm", "Retry report: calm"), "boom") {
		t.Error("the name does not filter")
	}
}

func TestMarkupStaysTextAndNothingIsFetched(t *testing.T) {
	r := newRecorder(t)
	const wild = `"'></pre></title><marquee>&amp;` + "\x00\u202e"
	r.job(wild, 2, wild+"\xff")
	r.jobThatEnds(history.GaveUp, wild, wild, 2, wild)
	page := r.page(wild, `&lt;marquee&gt;&amp;amp;\x00\u202e\xff`)
	for _, bad := range []string{"<marquee", `"'>`, "\x00", "\u202e", "\xff", "<script", " src=", "url(", "@import"} {
		if strings.Contains(page, bad) {
			t.Errorf("the page contains %q", bad)
		}
	}
	for _, link := range regexp.MustCompile(`href="([^"]*)"`).FindAllStringSubmatch(page, -1) {
		if id, local := strings.CutPrefix(link[1], "#"); link[1] != "data:," && (!local || !strings.Contains(page, `id="`+id+`"`)) {
			t.Errorf("%s leads nowhere on the page", link[0])
		}
	}
}

func TestSaysWhatItLeftOut(t *testing.T) {
	r := newRecorder(t)
	r.job("a", firstAttempts+lastAttempts+3, strings.Repeat("123456789\n", 1000))
	for range leastJobs + 1 {
		r.job("a", 1, "")
	}
	for i := range maxNames + 1 {
		r.job(fmt.Sprint("z", i), 1, "")
	}
	r.page("", "Left out: 2 less flaky names.", "Output was not recorded", ">recovered<",
		"Left out: the first 5910 bytes of output.", "Attempt 5<", "Left out: 3 attempts.", "Attempt 9<",
		"Left out: 2 more jobs.", "this page leaves out details")
}

func TestReadsBackOnlyAsFarAsItShows(t *testing.T) {
	r := newRecorder(t)
	for range sharedJobs + 1 {
		r.job("flaky", 3, "")
	}
	page := r.page("", "Left out: everything before the latest 600 attempts.")
	if whole := strings.Count(page, "Attempt 1<"); whole != sharedJobs {
		t.Errorf("%d jobs are shown from their start, want %d", whole, sharedJobs)
	}
}

func TestSizeIsBounded(t *testing.T) {
	r := newRecorder(t)
	// Quotes grow the most when they are escaped.
	for i := range 2 {
		for range 20 {
			r.job(fmt.Sprint(i, strings.Repeat(`"`, maxFieldBytes)), firstAttempts+lastAttempts, strings.Repeat(`"`, failedTailBytes))
		}
	}
	r.job("calm", 1, "")
	page := r.page("", "the output, because the page is full", "these jobs, because the page is full", "</html>")
	if len(page) > 5<<20 {
		t.Fatalf("the page has %d bytes", len(page))
	}
}

func TestOpensWithWhatIsFailingAndWhy(t *testing.T) {
	r := newRecorder(t)
	r.job("backup", 1, "")
	for range 12 {
		r.jobThatEnds(history.GaveUp, "backup", "", 1, "one\ntwo\nthree\n\nno such bucket\n")
	}
	r.jobThatEnds(history.Continuing, "service", "", 20, "")
	r.jobThatEnds(history.GaveUp, "fetch", "network", 2, "")
	for _, name := range []string{"fetch", "push", "push"} {
		r.jobThatEnds(history.Succeeded, name, "network", 3, "")
	}
	r.page("", "Covers <b>1 Mar 2026, 12:00</b> to <b>1 Mar 2026, 12:02</b>",
		"Failing now", ">service<", "its last 20 attempts failed", ">backup<", "its last 12 jobs failed", "<pre>two\nthree\nno such bucket\n</pre></div>\n</li>\n</ul>",
		"by time lost", "exit 7", ">service<", "58.0s", "0 of 1 job<",
		"network", ">push</a>, <a", ">fetch<", "22.0s", `"Failed attempts">8<`, "3 of 4 jobs", "75%",
		"exit 7", ">backup<", "12.0s", "not retried",
		"All jobs", ">service<", `bad">failing<`, ">backup<", `bad">failed<`, ">push<",
		"<section", ">service<", `bad">failing<`)
}

func TestAJobThatStaysSkippedIsFailing(t *testing.T) {
	r := newRecorder(t)
	r.check(r.store.Job(history.JobInfo{ID: "id", Name: "backup"}, nil).Skip(history.SkipFailedBefore, r.clock))
	r.page("", "Failing now", ">backup<", "gave up, and has not run", "--reset")
}
