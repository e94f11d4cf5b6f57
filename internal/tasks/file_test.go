package tasks

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"retry/internal/settings"
)

func save(t testing.TB, content string) string {
	path := filepath.Join(t.TempDir(), "größe.toml")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// describe loads a file and returns what its first task would do, or the error without the directory.
func describe(t *testing.T, content string) string {
	table, path := settings.NewTable(), save(t, content)
	f, err := Load(path, table)
	if err != nil {
		return strings.ReplaceAll(err.Error(), filepath.Dir(path)+string(filepath.Separator)+"größe.toml", "file")
	}
	jobs, err := f.Invocations(table, []string{f.Tasks[0].Name}, settings.Sources{})
	if err != nil {
		t.Fatal(err)
	}
	task, o := jobs[0].Task, jobs[0].Options
	return fmt.Sprintf("%s %q%q %d %v %v %v %v", task.Name, task.Shell, task.Argv,
		o.Loop.MaxAttempts, o.Loop.Schedule.Delay, o.Loop.Schedule.Delays, o.Loop.Schedule.Cap, o.Rules.StopOn)
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestAFileAsPeopleSaveIt(t *testing.T) {
	const clean = "[policies.slow]\nmax_delay = 9\n[tasks.\"prüfen 🚀\"]\npolicy = 'slow'\nrun = '''\necho ä\necho b\n'''\n"
	const want = `prüfen 🚀 "echo ä\necho b\n"[] 3 1s [] 9s []`
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, content := range map[string]string{
		"clean": clean, "byte-order mark": "\ufeff" + clean, "CRLF": crlf, "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"blank lines":      "\n \t\n" + strings.Replace(clean, "\n", "  \n\n", 1) + "\n\n",
		"letter case":      strings.NewReplacer("policies.slow", "Policies.SLOW", "max_delay", "Max-Delay", "tasks", "TASKS", "run", "Run").Replace(clean),
		"UTF-16":           inUTF16("\ufeff"+crlf, binary.LittleEndian),
		"UTF-16 big":       inUTF16("\ufeff"+clean, binary.BigEndian),
		"UTF-16, unmarked": inUTF16(clean, binary.LittleEndian),
	} {
		if got := describe(t, content); got != want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestValuesAsPeopleTypeThem(t *testing.T) {
	for line, want := range map[string]string{
		`delay = 2`: "3 2s [] 5m0s []", `delay = 2.5`: "3 2.5s [] 5m0s []", `retry_delay = "2s"`: "3 2s [] 5m0s []",
		`delay = 1e2`: "3 1m40s [] 5m0s []", `max_retry_delay = 1_000`: "3 1s [] 16m40s []", `delays = [1, "2m"]`: "3 1s [1s 2m0s] 5m0s []",
		`stop_on = 78`: "3 1s [] 5m0s [{78 78}]", `stop_on = [64, 78]`: "3 1s [] 5m0s [{64 64} {78 78}]",
		`stop_on = "64,78"`: "3 1s [] 5m0s [{64 64} {78 78}]", `stop_on = []`: "3 1s [] 5m0s []",
		`max_attempts = 5`: "5 1s [] 5m0s []", `max_retries = 5`: "6 1s [] 5m0s []", `retry_attempts = 0`: "1 1s [] 5m0s []",
	} {
		if got := describe(t, "[tasks.a]\nrun = ['sleep', 1.10]\n"+line); got != `a ""["sleep" "1.10"] `+want {
			t.Errorf("%s: %s", line, got)
		}
	}
}

func TestEnvAsPeopleTypeIt(t *testing.T) {
	for lines, want := range map[string][]string{
		"":                                       {"Shared=1"},
		"env = {}":                               {"Shared=1"},
		"env = { A = 'x y', Shared = '' }":       {"Shared=", "A=x y"},
		"Env.no_proxy = 'a'\nENV.NO-proxy = 'b'": {"Shared=1", "no_proxy=a", "NO-proxy=b"},
		"[tasks.a.env]\nV = 3.10\nN = 1_000\nB = false": {"Shared=1", "V=3.10", "N=1000", "B=false"},
		"env = { ID = 12e34, MASK = 0xFF, S = 'a_b' }":  {"Shared=1", "ID=12e34", "MASK=0xFF", "S=a_b"},
		"env = ['A=b=c', 'E=']":                         {"Shared=1", "A=b=c", "E="},
		"env = { 'a.b' = '~/$HOME', run = 'x' }":        {"Shared=1", "a.b=~/$HOME", "run=x"},
	} {
		table := settings.NewTable()
		f, err := Load(save(t, "[defaults.env]\nShared = 1\n[tasks.a]\nrun = 'true'\n"+lines), table)
		if err != nil {
			t.Fatal(err)
		}
		jobs, err := f.Invocations(table, []string{"a"}, settings.Sources{})
		if err != nil {
			t.Fatal(err)
		}
		if got := effectiveEnv(jobs[0].Options.Env); !slices.Equal(got, want) {
			t.Errorf("%q: the job gets %q", lines, got)
		}
		var listed []string
		for _, a := range f.EnvAndDir(f.Tasks[0], true) {
			listed = append(listed, a.Values...)
		}
		if !slices.Equal(listed, want) {
			t.Errorf("%q: a dry run lists %q", lines, listed)
		}
	}
}

// effectiveEnv joins a job's lists of variables. A later entry replaces an earlier one of the same name.
func effectiveEnv(lists [][]string) (env []string) {
	for _, entry := range slices.Concat(lists...) {
		name, _, _ := strings.Cut(entry, "=")
		if at := slices.IndexFunc(env, func(earlier string) bool { return strings.HasPrefix(earlier, name+"=") }); at >= 0 {
			env[at] = entry
		} else {
			env = append(env, entry)
		}
	}
	return env
}

func TestMistakesNameTheLineAndTheCause(t *testing.T) {
	for lines, want := range map[string]string{
		"atempts = 3":                         `file:3: unknown key "atempts"; did you mean "attempts"?`,
		"delay = '0,5'":                       `file:3: delay "0,5": write 0.5`,
		"delay = nan":                         `file:3: delay "nan": not a duration`,
		"delay = 2s":                          `file:3: not valid TOML: strings must be quoted; durations are written as in "2s"`,
		"delay =\u00a02":                      "file:3: not valid TOML: unexpected U+00A0; the line contains a no-break",
		"[tasks.größe]":                       "file:3: not valid TOML: unexpected U+00F6 'ö'; a name needs quotes",
		"name = 'unfinished":                  "file:3: not valid TOML",
		"stop_on = [1,\n2":                    "file:4: not valid TOML",
		"delay = [1]":                         "file:3: delay takes one value, not a list",
		"stop_on = [[1]]":                     "file:3: stop_on: a list may contain only text and numbers",
		"timeout = 00:00:30":                  "file:3: timeout: the value is not text, a number, true or false",
		"check = false":                       "file:3: check takes a value, not false",
		"delay = 1\nRetry-Delay = 2":          "file:4: Retry-Delay is already given on line 3",
		"attempts = 1\nmax_retries = 2":       "file:3: attempts cannot be combined with file:4: max_retries",
		"dry_run = true":                      "file:3: dry_run cannot be set in a file",
		"[tasks.a]":                           "file:3: a is already given on line 1",
		"[policies.p]\n[policies.P]":          "file:4: P is already given on line 3",
		"[policies.p]\ndelay = -1":            `file:4: delay "-1": must not be negative`,
		"[policies.p]\npolicy = 'none'":       "file:4: a policy cannot use another",
		"[task.b]":                            `file:3: unknown table "task"; the tables are defaults, policies and tasks; did you mean "tasks"?`,
		"[[tasks]]":                           "file:3: write a table with single brackets",
		"[tasks.b.c]":                         "file:3: tasks.b.c is nested too deeply",
		"[tasks]\nb = 'make'":                 "file:4: tasks.b must be a table",
		"[tasks.b]":                           `file:3: task "b" has no run key`,
		"[tasks.b]\nrun = []":                 "file:4: run must be shell text, or a list",
		"[tasks.b]\nrun = ['', 'x']":          "file:4: run: the value is empty",
		"[tasks.b]\nrun = ['a', \"\\u0000\"]": "file:4: run: it contains a NUL",
		"[defaults]\nneeds = 'a'":             "file:4: needs belongs under [tasks.NAME]",
		"deps = ['b']":                        `file:3: unknown key "deps"; did you mean "needs"?`,
		"depends_on = ['b']":                  `file:3: unknown key "depends_on"; did you mean "needs"?`,
		"dependsOn = ['b']":                   `file:3: unknown key "dependsOn"; did you mean "needs"?`,
		"cwd = 'b'":                           `file:3: unknown key "cwd"; did you mean "dir"?`,
		"working-directory = 'b'":             `file:3: unknown key "working-directory"; did you mean "dir"?`,
		"desc = 'b'":                          `file:3: unknown key "desc"; did you mean "description"?`,
		"shell = 'b'":                         `file:3: unknown key "shell"; did you mean "run"?`,
		"[tasks.a.environment]":               `file:3: unknown key "environment"; did you mean "env"?`,
		"[services.web]":                      `file:3: unknown table "services"; the tables are defaults, policies and tasks; a service is a task with`,
		"[env]":                               "file:3: env must be under [defaults] or [tasks.NAME]",
		"[policies.p.env]":                    "file:3: env belongs under [defaults] or [tasks.NAME]",
		"[policies.p]\ndir = 'x'":             "file:4: dir belongs under [defaults] or [tasks.NAME]",
		"[defaults]\ndescription = 'x'":       "file:4: description belongs under [tasks.NAME]",
		"description = ['x']":                 "file:3: description must be text",
		"env.A = production":                  "file:3: not valid TOML: unexpected character U+0070 'p' at start of value; text needs quotes",
		"```":                                 "file:3: not valid TOML: invalid character at start of key: U+0060 '`'; remove this line",
		"dir = []":                            "file:3: dir must be the path of one directory",
		"dir = ' '":                           `file:3: dir " ": the value is empty`,
		"dir = 'a'\nDir = 'b'":                "file:4: Dir is already given on line 3",
		"env = 'A=b'":                         "file:3: env must be a table",
		"env = ['A']":                         "file:3: env must be a table",
		"env = {A = [1]}":                     "file:3: env: A must be text, a number",
		"env = {A = {b = 1}}":                 "file:3: env: A must be text, a number",
		"env = {a.b = 1}":                     `file:3: env: a name with a dot needs quotes, as in "a.b"`,
		"env = {'A=b' = 1}":                   "file:3: env: a name cannot be empty",
		"env = {A = \"\\u0000\"}":             "file:3: env: the value of A contains a NUL",
		"env.A = 1\nenv.A = 2":                "file:4: A is already given on line 3",
		"[tasks.b]\nneeds = []":               `file:3: task "b" has no run key`,
		"[tasks.b]\nneeds = 'a'\ntimeout = 1": `file:5: timeout has no effect in task "b", which has no run key`,
		"[tasks.b]\nneeds = 'a'\nenv.A = 1":   `file:5: env has no effect in task "b"`,
		"delay = 1\nrestart_delay = 2":        "file:4: restart_delay is already given on line 3",
		"restart_backoff = 'linaer'":          `file:3: restart_backoff "linaer": not one of`,
		"log_on_full = 'rotate'":              `file:3: log_on_full "rotate": not one of kill_task`,
		"log_on_full = 'kill_task'\nlog_max_size = 1\nmax_output = 2": "file:4: log_max_size cannot be combined with file:5: max_output",
		"needs = 'a'":                    "file:3: the tasks form a cycle: a -> a",
		"# gr\xf6\xdfe":                  "file:3: this is not UTF-8 or UTF-16 text",
		strings.Repeat("#", maxFileSize): "file: it is larger than the limit of 1 MiB",
	} {
		if got := describe(t, "[tasks.a]\nrun = 'true'\n"+lines); !strings.HasPrefix(got, want) {
			t.Errorf("%.40q:\ngot  %s\nwant %s", lines, got, want)
		}
	}
}

func FuzzFile(f *testing.F) {
	f.Add("[defaults]\ndelay = 2.5\n[policies.p]\nstop_on = [1, '2-3']\n[tasks]\na = { run = ['x'], needs = 'b' }\nb.run = \"y\"\n")
	f.Add("[defaults.env]\nA = 1\n[tasks]\na = { run = 'x', dir = '~/y', env = ['B=c'] }\nb = { needs = 'a', description = 'z' }\n")
	f.Fuzz(func(t *testing.T, content string) {
		path := save(t, content)
		if _, err := Load(path, settings.NewTable()); err != nil && !strings.HasPrefix(err.Error(), path+":") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

// chain is a file in which each task needs the next two, so that a plan without memory takes exponential time.
func chain(length int) string {
	var file strings.Builder
	for i := range length {
		fmt.Fprintf(&file, "[tasks.t%d]\nrun = 'true'\n", i)
		if i < length-1 {
			fmt.Fprintf(&file, "needs = ['t%d', 't%d']\n", i+1, min(i+2, length-1))
		}
	}
	return file.String()
}

func plan(t testing.TB, path string) []*Task {
	f, err := Load(path, settings.NewTable())
	if err != nil {
		t.Fatal(err)
	}
	ordered, err := f.Plan([]string{"t0"})
	if err != nil {
		t.Fatal(err)
	}
	return ordered
}

func TestTheLongestChain(t *testing.T) {
	if ordered := plan(t, save(t, chain(maxTasks))); len(ordered) != maxTasks || ordered[0].Name != "t9999" || ordered[maxTasks-1].Name != "t0" {
		t.Errorf("%d tasks, starting with %s", len(ordered), ordered[0].Name)
	}
	if got := describe(t, chain(maxTasks+1)); got != "file:30001: the file exceeds the limit of 10,000 tasks" {
		t.Error(got)
	}
}

func BenchmarkPlan(b *testing.B) {
	for _, length := range []int{maxTasks / 10, maxTasks} {
		b.Run(fmt.Sprint(length), func(b *testing.B) {
			for path := save(b, chain(length)); b.Loop(); {
				plan(b, path)
			}
		})
	}
}

// BenchmarkSharedDefaults shows that the memory of a plan does not grow with the size of [defaults] times the tasks.
func BenchmarkSharedDefaults(b *testing.B) {
	var defaults strings.Builder
	fmt.Fprintf(&defaults, "[defaults]\nstop_on = '%s1'\n", strings.Repeat("1,", 1000))
	for i := range 1000 {
		fmt.Fprintf(&defaults, "env.V%d = 1\n", i)
	}
	table := settings.NewTable()
	f, err := Load(save(b, defaults.String()+chain(2000)), table)
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := f.Invocations(table, []string{"t0"}, settings.Sources{}); err != nil {
			b.Fatal(err)
		}
	}
}
