//go:build unix

package testscripts

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// recipeCommand returns the command of the recipe that holds the text and shows its output.
func (f *fixture) recipeCommand(text string) string {
	return f.part(f.recipe(text), `^\$ (.*)`)
}

func TestRecipeForACommandThatHangs(t *testing.T) {
	f := newExampleFixture(t)
	f.write("java.txt", "#!/bin/sh\necho $$ >pid\nexec sleep 600\n")
	f.write("jstack.txt", `#!/bin/sh
		until test -s pid; do sleep 0.01; done
		test "$1" = "$(cat pid)" && kill -0 "$1" && echo "the stacks of a running program"`)
	f.run("cp java.txt java; cp jstack.txt jstack; chmod +x java jstack", 0)
	f.run(strings.Replace(f.recipeCommand("jstack"), "-t 3s", "-t 10ms", 1), 124)
	f.await("stderr", "the stacks of a running program")
}

func TestRecipeForAServerThatKeepsCrashing(t *testing.T) {
	f := newFixture(t)
	f.need("python3")
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	f.must(err)
	defer taken.Close()
	port := strconv.Itoa(taken.Addr().(*net.TCPAddr).Port)
	f.run("RETRY_CLI_DELAY=0 "+strings.Replace(f.recipeCommand("--max-restarts"), "8000", port, 1), 1)
	f.await("stderr", "Address already in use")
	f.logged("stderr", "attempt stop_reason", "1 -", "2 -", "3 max_restarts")
}

// The substitute prints Jest's summary and then hangs, as Jest does with an open handle.
func TestRecipeForATestRunnerThatDoesNotExit(t *testing.T) {
	t.Parallel()
	for suites, status := range map[string]int{"2 passed": 0, "1 failed, 1 passed": 1, "2 passed\nCannot log after tests are done": 1} {
		t.Run(suites, func(t *testing.T) {
			f := newExampleFixture(t)
			f.write("jest.txt", "#!/bin/sh\necho 'Test Suites: "+suites+", 2 total'\necho 'Ran all test suites.'\nexec sleep 600\n")
			f.run("cp jest.txt npx; chmod +x npx; RETRY_CLI_ATTEMPTS=1 "+f.recipeCommand("npx jest"), status)
			f.logged("stderr", "stopped_on_match", "true")
		})
	}
}

func TestRecipeForAServerThatStopsAnswering(t *testing.T) {
	f := newFixture(t)
	f.need("python3", "curl")
	free, err := net.Listen("tcp", "127.0.0.1:0")
	f.must(err)
	port := strconv.Itoa(free.Addr().(*net.TCPAddr).Port)
	f.must(free.Close())
	// The probe writes down which process has answered it.
	local := strings.NewReplacer("8000'", port+"; echo $RETRY_PID >answered-$RETRY_ATTEMPT'", "8000", port, "4s", "8s")
	job := f.start("exec " + local.Replace(f.recipeCommand("--probe")))
	frozen := f.awaitPID("answered-1")
	f.must(syscall.Kill(frozen, syscall.SIGSTOP))
	f.awaitPID("answered-2")
	job.signal(syscall.SIGTERM)
	job.ending()
	f.logged("stderr", "reason", "stall", "signal")
	if running(frozen) {
		t.Error("the frozen server is still there")
	}
}

func TestRecipeForANightlyJob(t *testing.T) {
	f := newFixture(t)
	f.need("curl")
	requests := make(chan string, 10)
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body) // a short body fails the comparison
		requests <- r.URL.Path + " " + string(body)
	}))
	defer server.Close()
	f.env = append(f.env, "ALERT_URL="+server.URL+"/alert", "PING_URL="+server.URL+"/ping")
	f.write("backup.txt", "#!/bin/sh\ntest -e disk || { echo 'no backup disk' >&2; exit 3; }\n")
	f.run("cp backup.txt backup.sh; chmod +x backup.sh", 0)
	night := func(status int, wantStart string) {
		f.run(strings.Replace(f.recipe("PING_URL"), "-d 5m", "-d 0", 1), status)
		if len(requests) != 1 {
			t.Fatalf("%d requests, want one that starts with %q", len(requests), wantStart)
		}
		if got := <-requests; !strings.HasPrefix(got, wantStart) {
			t.Errorf("the server got %q, want %q", got, wantStart)
		}
	}
	night(3, "/alert backup failed: exit code 3\nno backup disk\n")
	f.write("disk", "")
	night(0, "/ping ")
	f.run(`rm "$XDG_STATE_HOME"/retry/history.db*; seq 1000 >"$XDG_STATE_HOME/retry/history.db"`, 0)
	night(125, "/alert backup failed: ")
}
