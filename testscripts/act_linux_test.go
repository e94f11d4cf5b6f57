package testscripts

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// actLine is a line of "act --json".
type actLine struct {
	StepID  []string `json:"stepID"`
	Command string   `json:"command"`
	Content string   `json:"content"`
}

// actFlags make act run a job on this machine, without Docker.
const actFlags = "workflow_dispatch --json -P ubuntu-latest=-self-hosted --no-cache-server"

func needAct(t *testing.T) string {
	act := os.Getenv("ACT")
	if act == "" {
		t.Skip(`"make test-action" runs this`)
	}
	return act
}

// The workflow checks outputs by itself. What only the runner sees is checked here.
func TestActionUnderAct(t *testing.T) {
	act := needAct(t)
	f := newFixture(t)
	caches, err := exec.Command("go", "env", "GOMODCACHE", "GOCACHE").Output()
	f.must(err)
	modules, builds, _ := strings.Cut(strings.TrimSpace(string(caches)), "\n")

	// With no network, the modules can only come from the cache, which building these tests has filled.
	run := exec.CommandContext(t.Context(), "unshare", "--net", "--map-root-user", act,
		"-W", ".github/workflows/action.yml", "--matrix", "os:ubuntu-latest")
	run.Args = append(run.Args, strings.Fields(actFlags)...)
	run.Dir = ".."
	run.Env = append(f.env, "PATH="+os.Getenv("PATH"), "GOMODCACHE="+modules, "GOCACHE="+builds, "ACT_DISABLE_VERSION_CHECK=1")
	log, err := run.CombinedOutput()
	if err != nil {
		t.Fatalf("act: %v\n%s", err, log)
	}

	var got []string
	for text := range bytes.Lines(log) {
		var line actLine
		if json.Unmarshal(text, &line) != nil || !slices.Contains([]string{"notice", "warning", "error", "summary"}, line.Command) {
			continue
		}
		if len(line.StepID) < 2 { // act reads the summary again when the action has ended
			continue
		}
		headline, _, _ := strings.Cut(strings.TrimSpace(line.Content), "\n")
		got = append(got, strings.TrimSpace(line.StepID[0]+" "+line.Command+" "+headline))
	}
	want := []string{
		"recovery warning", "recovery warning",
		"recovery summary **retry:** `printf` took 3 attempts, and the step succeeded.",
		"timeout warning", "timeout error",
		"timeout summary **retry:** `sleep` took 2 attempts, and the step failed with exit code 124.",
		"failure warning", "failure warning", "failure error",
		"failure summary **retry:** `exit` took 3 attempts, and the step failed with exit code 7.",
		"quotes warning",
		"quotes summary **retry:** `it's \"$(touch ran)\"` took 2 attempts, and the step succeeded.",
		"nick-fields warning", "nick-fields error",
		"nick-fields summary **retry:** `exit` took 2 attempts, and the step failed with exit code 127.",
		"multi-line warning", "multi-line warning", "multi-line error", // the unfinished value is removed from two files
	}
	if !slices.Equal(got, want) {
		t.Errorf("the runner was told:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestActionUnderActDownloadsItsRelease(t *testing.T) {
	act := needAct(t)
	f := newFixture(t)
	f.need("curl")
	commit := f.fetchAction(tagRelease, "fetched")
	server := f.serveRelease(releasedRetry(commit))
	f.linkPrograms(installerPrograms + " bash cksum cp curl cut") // but no Go, and no retry
	pinned := releaseRepository + "@" + commit
	f.write("workflow.yml", `
on: workflow_dispatch
jobs:
  job:
    runs-on: ubuntu-latest
    steps:
      - uses: `+pinned+`
        with: { run: 'test $RETRY_ATTEMPT = 2', delay: 0 }
      - run: retry --version
`)
	f.run(fmt.Sprintf(`PATH=$PWD/bin ACT_DISABLE_VERSION_CHECK=1 %q %s -W workflow.yml --local-repository "%s=$PWD/fetched" --env GITHUB_SERVER_URL=%s >&2`,
		act, actFlags, pinned, server.URL), 0)
	if got := server.requestsFor(releaseArchive); got != 1 {
		t.Errorf("the archive was requested %d times", got)
	}
}

// This follows the advice that the Action and its manual give to the users of PowerShell.
func TestActionUnderActRetriesPowerShell(t *testing.T) {
	act := needAct(t)
	f := newFixture(t)
	f.need("pwsh")
	step := f.part(projectFile(t, "docs/action.md"), `^  run: (retry pwsh .*)$`)
	f.write("build.ps1", `Add-Content "$env:HOME/attempts" $env:RETRY_ATTEMPT; sh -c 'exit 7'; exit $LASTEXITCODE`)
	f.write("workflow.yml", `
on: workflow_dispatch
jobs:
  job:
    runs-on: ubuntu-latest
    steps:
      - shell: pwsh
        working-directory: `+f.dir+`
        run: `+step+"\n")
	f.env = append(f.env, "DOTNET_ROOT="+os.Getenv("DOTNET_ROOT"), "RETRY_CLI_DELAY=0", "ACT_DISABLE_VERSION_CHECK=1")
	f.run(fmt.Sprintf(`unshare --net --map-root-user %q %s -W workflow.yml >&2`, act, actFlags), 1)
	f.expect("attempts", "1\n2\n3\n")
	f.await("stderr", "attempt 3/3 failed")
}
