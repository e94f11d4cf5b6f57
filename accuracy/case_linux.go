package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	// attempts is enough for a guess to repeat even if the tool's first output differs from its later ones.
	attempts = "3"
	// attemptTimeout stops a tool that never ends. Such a case is reported and not counted.
	attemptTimeout = "3m"
)

// A scenario is one way to use a tool. It is run once for each of its faults.
// In script, files and served, $URL, $HOST and $PORT stand for the server, and $WAIT for a timeout in seconds.
// $HOME is the working directory, which each case has for itself.
type scenario struct {
	tool   string // the row of the table, and the program that must be installed
	needs  string // the programs that must be installed, if they are not just the tool
	quick  bool   // it belongs to the quick subset
	script string // for sh
	files  files  // written to the directory first
	served files  // URL paths that work, such as an index, so that the fault hits a later request; "" is a 404
	sample string // what a working server would send for the request that fails
	faults []fault

	// site is everything that a working server has. If it is set, the script must succeed against it before it is measured.
	site files

	// hides names the rules that are true whatever the fault is, because the tool prints a symptom and not the cause.
	hides string
}

// files maps a path to its content.
type files map[string]string

func (s scenario) missingPrograms() (missing []string) {
	for program := range strings.FieldsSeq(cmp.Or(s.needs, s.tool)) {
		if _, err := exec.LookPath(program); err != nil {
			missing = append(missing, program)
		}
	}
	return missing
}

type testCase struct {
	scenario scenario
	fault    fault
}

// A result is what happened in one case.
type result struct {
	Tool, Script, Fault string
	Temporary           bool
	Attempts            []attempt
	FalseCause          string // the log message that states one
	Broken              string // why the case could not be measured
}

// An attempt is one line of retry's log, with the output that came before it.
type attempt struct {
	Event      string `json:"event"`
	Message    string `json:"message"`
	ExitCode   int    `json:"exit_code"`
	Reason     string `json:"reason"`
	Rule       string `json:"rule"`
	StopReason string `json:"stop_reason"`
	Output     string `json:"output"`
}

func (c testCase) run(retry string) result {
	r := result{Tool: c.scenario.tool, Script: c.scenario.script, Fault: c.fault.name, Temporary: c.fault.temporary}
	output, err := c.execute(retry)
	r.Attempts = parseAttempts(output)
	if len(r.Attempts) == 0 {
		r.Broken = fmt.Sprintf("retry logged no attempt (%v): %s", err, output)
	}
	for _, a := range r.Attempts {
		if a.Reason == "timeout" {
			r.Broken = "the tool did not end within " + attemptTimeout
		}
		if !c.causeIsTrue(a) {
			r.FalseCause = a.Rule + ": " + a.Message
		}
	}
	return r
}

// execute returns the output of the tool and the log of retry, in the order in which they were written.
func (c testCase) execute(retry string) (string, error) {
	home, err := os.MkdirTemp("", "retry-accuracy-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(home)
	if err := os.Mkdir(filepath.Join(home, "tmp"), 0o700); err != nil {
		return "", err
	}
	server, err := startServer(c.scenario, c.fault)
	if err != nil {
		return "", err
	}
	defer server.close()

	for name, content := range c.scenario.files {
		path := filepath.Join(home, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return "", err
		}
		content = strings.ReplaceAll(server.expand(content), "$HOME", home)
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			return "", err
		}
	}
	command := exec.Command(retry, "--classify", "-n", attempts, "-d", "0", "--cap", "1ms", "-t", attemptTimeout,
		"--log-format", "json", "--", "sh", "-c", server.expand(c.scenario.script))
	command.Dir = home
	command.Env = environment(home, c.fault.clientTimeout())
	output, err := command.CombinedOutput()
	return string(output), err
}

// environment gives the tools a home of their own. It keeps them from the user's settings, from
// prompts, and from update checks and other requests that are not part of the case.
func environment(home, wait string) []string {
	return []string{
		"PATH=" + os.Getenv("PATH"),
		"RUSTUP_HOME=" + cmp.Or(os.Getenv("RUSTUP_HOME"), filepath.Join(os.Getenv("HOME"), ".rustup")),
		"HOME=" + home, "TMPDIR=" + filepath.Join(home, "tmp"), "XDG_RUNTIME_DIR=" + home, "LANG=C.UTF-8", "CI=true",
		"GIT_CONFIG_NOSYSTEM=1", "GIT_TERMINAL_PROMPT=0", "GIT_HTTP_LOW_SPEED_LIMIT=1", "GIT_HTTP_LOW_SPEED_TIME=" + wait,
		"PIP_CONFIG_FILE=/dev/null", "PIP_DISABLE_PIP_VERSION_CHECK=1", "PIP_RETRIES=0", "PIP_TIMEOUT=" + wait,
		"UV_NO_CONFIG=1", "UV_PYTHON_DOWNLOADS=never", "UV_HTTP_RETRIES=0", "UV_HTTP_TIMEOUT=" + wait,
		"npm_config_update_notifier=false", "npm_config_audit=false", "npm_config_fetch_retries=0", "npm_config_fetch_timeout=" + wait + "000",
		"GOTOOLCHAIN=local", "GOSUMDB=off", "GOPROXY=off", "GOFLAGS=-modcacherw",
		"CARGO_NET_RETRY=0", "CARGO_HTTP_TIMEOUT=" + wait, "BUNDLE_RETRY=0", "BUNDLE_TIMEOUT=" + wait, "BUNDLE_PATH=vendor",
		"MAVEN_OPTS=-XX:TieredStopAtLevel=1 -Duser.home=" + home, "COMPOSER_ALLOW_SUPERUSER=1",
		"AWS_EC2_METADATA_DISABLED=true", "AWS_ACCESS_KEY_ID=demo", "AWS_SECRET_ACCESS_KEY=demo",
		"AWS_DEFAULT_REGION=us-east-1", "AWS_MAX_ATTEMPTS=1",
		"GH_NO_UPDATE_NOTIFIER=1", "GH_TOKEN=demo", "CHECKPOINT_DISABLE=1",
	}
}

func parseAttempts(output string) (all []attempt) {
	var toolOutput strings.Builder
	for line := range strings.Lines(output) {
		var a attempt
		if json.Unmarshal([]byte(line), &a) != nil || !strings.HasPrefix(a.Event, "job.") {
			toolOutput.WriteString(line)
			continue
		}
		a.Output = toolOutput.String()
		toolOutput.Reset()
		all = append(all, a)
	}
	return all
}

// succeeded reports whether the tool did not notice the fault, as when curl saves an error page.
func (r result) succeeded() bool { return r.Attempts[len(r.Attempts)-1].Event == "job.succeeded" }

// stoppedAt returns the number of the attempt that retry took for a permanent failure, or 0.
func (r result) stoppedAt() int {
	if r.Attempts[len(r.Attempts)-1].StopReason != "non_retryable" {
		return 0
	}
	return len(r.Attempts)
}
