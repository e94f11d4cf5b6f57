package catalogue

import (
	"testing"

	"retry/classify/internal/catalogue/rules"
)

func TestWhichErrorEndedTheScript(t *testing.T) {
	const (
		curl404  = "curl: (22) The requested URL returned error: 404\n"
		curl401  = "curl: (22) The requested URL returned error: 401\n"
		rm       = "rm: cannot remove 'old': No such file or directory\n"
		refusal  = "Error response from daemon: manifest unknown\n"
		fullDisk = "cp: error writing 'a': No space left on device\n"
		unknown  = "error: backend went away\n"
		noInput  = "\ngzip: stdin: unexpected end of file\ntar: Child returned status 1\ntar: Error is not recoverable: exiting now\n"
	)
	for _, c := range []struct {
		name, output string
		status       int
		want         string
	}{
		{"a helper, a step and an error", curl404 + "Installing from the registry instead\n" + unknown, 1, ""},
		{"the same with curl's status", curl404 + "Installing from the registry instead\n" + unknown, 22, ""},
		{"curl and an error", curl404 + unknown, 1, ""},
		{"wget and an error", "2024-01-02 03:04:05 ERROR 404: Not Found.\n" + unknown, 1, ""},
		{"rm and an error", rm + unknown, 1, ""},
		{"git describe and an error", "fatal: No names found, cannot describe anything.\ndev\n" + unknown, 1, ""},
		{"a missing command and an error", "sh: 1: demo: not found\npanic: oh\n", 1, ""},
		{"a helper and a program's last words", curl404 + "deploy: backend went away\n", 1, ""},
		{"a step and a crash", refusal + "Building\nSegmentation fault\n", 1, ""},
		{"any error, a step and an error", refusal + "[2/3] Building demo\n" + unknown, 1, ""},
		{"a step with an address", refusal + "==> Pulling https://example.com/demo\n" + unknown, 1, ""},
		{"a step in a log", refusal + "12:00:01 INFO: running the migrations\n" + unknown, 1, ""},
		{"a traced step", refusal + "+ ./deploy\n" + unknown, 1, ""},
		{"a helper and a wrong hash", curl404 + "Downloading demo\nIncorrect hash for demo\nDone\n", 1, "bad-download"},
		{"what follows is judged", curl404 + "Error: unknown flag: --timeot\n", 1, "usage"},
		{"what follows is a guess", rm + "Error: the group was not found\n", 1, "not-found"},
		{"what follows is a helper too", rm + curl404, 22, "http-4xx"},
		{"an outage still counts", "Connection reset by peer\nBuilding\nError: unknown flag: --timeot\n", 1, "connection-lost"},

		{"a bare status and an error", "error: GET https://example.com/a.sig - 404\n" + unknown, 1, ""},
		{"a step and the name of an error", curl404 + "Downloading the list\nreadList: TruncatedArchive\nCall stack:\n", 1, "bad-download"},

		{"no step and no helper", refusal + unknown, 1, "image-missing"},
		{"a step and no error", curl404 + "Installing demo\n", 1, "http-4xx"},
		{"a clean-up is no step", refusal + "Cleaning up\n" + unknown, 1, "image-missing"},
		{"a traced message is no step", refusal + "+ echo 'Error: oh'\nError: oh\n", 1, "image-missing"},
		{"a warning is no error", curl404 + "warning: cannot clean up\n", 1, "http-4xx"},
		{"make's report", curl404 + "make[1]: *** [a] Error 22\nmake: *** [all] Error 2\n", 2, "http-4xx"},
		{"Docker's report", curl404 + `ERROR: failed to solve: process "/bin/sh -c a" did not complete successfully: exit code: 22`, 1, "http-4xx"},
		{"npm's report", curl404 + "npm error code 22\nnpm error path /src\nnpm error command failed\n", 22, "http-4xx"},
		{"tar got nothing", curl404 + noInput, 2, "http-4xx"},
		{"tar got half, in a later step", curl404 + "Trying the mirror\n" + noInput, 2, "bad-archive"},
		{"tar got a page", curl404 + "gzip: stdin: not in gzip format\ntar: Child returned status 1\n", 2, "bad-archive"},
		{"the body of the answer", curl404 + `{"error": "no luck"}`, 22, "http-4xx"},
		{"curl's own explanation", "curl: (60) SSL certificate problem: self-signed certificate\n" +
			"curl failed to verify the legitimacy of the server and therefore could not\nestablish a secure connection to it. To learn\n" +
			"how to fix it, please visit the web page mentioned above.\n", 60, "tls-certificate"},
		{"a status in a wrapped line", "demo: cannot download the list: HTTP code\n404\n", 1, "http-4xx"},
		{"an outage in a wrapped line", "error: demo not found, status code:\n  503\n", 1, "http-5xx"},
		{"another status in a wrapped line", "error: lost the worker, exit status\n401\n", 1, ""},
		{"a number in a line of its own", "error: the upload failed with HTTP in use. Files left:\n404\n", 1, ""},
		{"a full disk", fullDisk + "Installing demo\n" + unknown, 1, "disk-full"},
		{"a used-up quota", "Error: daily quota exceeded\nInstalling demo\n" + unknown, 1, "daily-quota"},

		{"curl under xargs", curl404, 123, "http-4xx"},
		{"curl and another program's status", curl404, 3, ""},

		{"a refused notification", "upload: unexpected EOF\n" + curl401, 22, "hang-up"},
		{"a refused clean-up", "write: broken pipe\nAn error occurred (AccessDenied) when calling Delete\n", 1, "hang-up"},
		{"a notification after no connection", "TypeError: fetch failed\n" + curl401, 1, "unreachable"},
		{"a notification after a damaged download", "Downloading demo\nError: checksum mismatch\n" + curl401, 22, "bad-download"},
		{"a notification after any error", unknown + curl401, 1, ""},
		{"a notification after a mistake", "Error: unknown flag: --timeot\n" + curl401, 1, "usage"},
		{"the same with curl's status", unknown + curl401, 22, "http-4xx"},
		{"a body before curl's error", "<html>Error: no luck</html>\n" + curl404, 1, "http-4xx"},
		{"refusals on both sides", curl404 + "upload: unexpected EOF\n" + curl401, 22, "hang-up"},
		{"a refusal explains what follows", "error: RPC failed; HTTP 403\nfatal: the remote end hung up unexpectedly\n", 128, "http-4xx"},
		{"a program explains itself", "error sending request\nCaused by: invalid peer certificate\n", 1, "tls-certificate"},
	} {
		for _, lookUp := range []func(*Output, int) *rules.Rule{(*Output).Rule, (*Output).CautiousRule} {
			got := ""
			if rule := lookUp(NewOutput([]byte(c.output)), c.status); rule != nil {
				got = rule.Name
			}
			if got != c.want {
				t.Errorf("%s: got %q, want %q", c.name, got, c.want)
			}
		}
	}
}

func TestABareOrWrappedStatusIsARefusalOnlyAtTheEnd(t *testing.T) {
	for _, refusal := range []string{"error: GET https://a.example/x - 404\n", "Error: request failed with status code\n  404\n\n"} {
		if got := nameFor(refusal); got != "http-4xx" {
			t.Errorf("%q: got %q, want http-4xx", refusal, got)
		}
		for _, next := range []string{
			"Fetching https://b.example/x", "Falling back to the mirror", "Cloning into 'a'...", "building from source",
			"lost connection", "unexpected EOF", "transfer stalled", "error: something broke", "Terminated", "Killed", "will retry",
		} {
			if got := nameFor(refusal + next); got == "http-4xx" {
				t.Errorf("%q is a refusal", refusal+next)
			}
		}
	}
}

func TestBareStatusAfterAnAddress(t *testing.T) {
	for output, want := range map[string]string{
		"error: GET https://pkgs.example.com/a.tgz - 408":  "http-retryable",
		"https://pkgs.example.com/a.tgz -> 502, giving up": "http-5xx",
		"Error: https://pkgs.example.com/a.tgz (503)":      "http-5xx",
		"GET https://pkgs.example.com/a.tgz 503 12ms":      "http-5xx",
		"GET pkgs.example.com/a.tgz 429":                   "rate-limit",
		"Saved https://pkgs.example.com/a.tgz (503 kB)":    "",
		"Saved https://pkgs.example.com/a.tgz - 503 bytes": "",
		"Saved https://pkgs.example.com/a.tgz - 503.2 kB":  "",
		"Saved https://pkgs.example.com/a.tgz - 503,200":   "",
		`URL:https://pkgs.example.com/a [503] -> "a"`:      "",
	} {
		if got := nameFor(output); got != want {
			t.Errorf("%q: got %q, want %q", output, got, want)
		}
	}
}
