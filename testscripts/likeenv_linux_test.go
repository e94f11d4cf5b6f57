//go:build !portable

package testscripts

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

// differences lists every way in which retry may differ from env. Each key starts a row of the table in docs/process.md,
// and its pattern matches "place / probe / fact".
var differences = map[string]*regexp.Regexp{
	"Variables":                    regexp.MustCompile(`/ variable RETRY_(ATTEMPT|JOB_ID|LAST_)`),
	"The process group":            regexp.MustCompile(`^(plain|watched|PID 1|GitHub Actions) /.*/ leads a process group`),
	"Stdin":                        regexp.MustCompile(`/ socket / kind of descriptor 0`),
	"Watched output":               regexp.MustCompile(`watched.*/ (kind of descriptor [12]$|variable (GIT_)?PAGER)`),
	"A closed descriptor":          regexp.MustCompile(`/ closed / stdin is open`),
	"Ignored signals":              regexp.MustCompile(`/ ignoring others / SigIgn`),
	"Signals that stay with retry": regexp.MustCompile(`/ (PIPE|PROF|URG|CHLD|32|33|34) /`),
	"USR1 and USR2":                regexp.MustCompile(`/ USR[12] / (runs|status|died)`),
	"Dying as PID 1":               regexp.MustCompile(`PID 1.*/ died`),
}

// place is where a probe runs, and how retry is called there.
type place struct {
	name                             string
	terminal, watched, pid1, actions bool
}

var places = []place{
	{name: "plain"},
	{name: "watched", watched: true},
	{name: "terminal", terminal: true},
	{name: "terminal, watched", terminal: true, watched: true},
	{name: "PID 1", pid1: true},
	{name: "PID 1, terminal, watched", pid1: true, terminal: true, watched: true},
	{name: "GitHub Actions", actions: true},
	{name: "GitHub Actions, terminal, watched", actions: true, terminal: true, watched: true},
}

// facts is what a command and its caller saw, by name.
type facts map[string]string

// comparison runs probes in one place, each under env and then under retry.
type comparison struct {
	*fixture
	place
	seen *sync.Map // the differences that have been seen
}

func TestLikeEnv(t *testing.T) {
	t.Parallel()
	var seen sync.Map
	var finished atomic.Int32
	t.Cleanup(func() {
		manual, _ := os.ReadFile("../docs/process.md")
		complete := int(finished.Load()) == len(places)
		for name := range differences {
			if !strings.Contains(string(manual), "\n| "+name+" |") {
				t.Errorf("docs/process.md does not state the difference %q", name)
			}
			if _, found := seen.Load(name); complete && !found {
				t.Errorf("the difference %q is allowed, but no longer shows", name)
			}
		}
	})
	for _, p := range places {
		t.Run(p.name, func(t *testing.T) {
			c := comparison{newFixture(t), p, &seen}
			if p.pid1 {
				c.unshare("--pid --fork --mount-proc")
			}
			if p.actions {
				c.enterStep()
				c.compareStepScripts()
			}
			c.compareCallerScripts()
			c.compareFatalSignals()
			c.compareHandledSignals()
			finished.Add(1)
		})
	}
}

func (c comparison) wrapper(isRetry bool) string {
	switch {
	case !isRetry:
		return "env"
	case c.watched:
		return "retry -qd0 --classify --"
	}
	return "retry -qd0 --"
}

// allows returns the difference that covers a fact, or nothing.
func (c comparison) allows(probe, fact string) string {
	for _, name := range slices.Sorted(maps.Keys(differences)) {
		if differences[name].MatchString(c.name + " / " + probe + " / " + fact) {
			return name
		}
	}
	return ""
}

func (c comparison) compare(probe string, underEnv, underRetry facts) {
	c.Helper()
	all := maps.Clone(underEnv)
	maps.Copy(all, underRetry)
	for fact := range all {
		if underEnv[fact] == underRetry[fact] {
			continue
		}
		if name := c.allows(probe, fact); name != "" {
			c.seen.Store(name, true)
		} else {
			c.Errorf("%s: %s is %q under env, and %q under retry", probe, fact, underEnv[fact], underRetry[fact])
		}
	}
}

// launch removes the files of the previous script and starts a new one. env never runs as PID 1, which ignores signals.
func (c comparison) launch(script string, asPID1 bool, stdin *os.File) *shell {
	for _, name := range []string{"facts", "ready", "runs", "signals", "sink"} {
		c.write(name, "")
	}
	if c.actions {
		c.resetStepFiles()
	}
	if asPID1 {
		script = "mount -t proc proc /proc || exit; " + script
	}
	s := c.shell("ulimit -c 0; " + script)
	if asPID1 {
		s.SysProcAttr.Cloneflags = syscall.CLONE_NEWUSER | syscall.CLONE_NEWPID | syscall.CLONE_NEWNS
		s.SysProcAttr.UidMappings = []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}
		s.SysProcAttr.GidMappings = []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}}
	}
	if stdin != nil {
		s.ExtraFiles = []*os.File{stdin}
	}
	if c.place.terminal {
		return s.startAtTerminal().shell
	}
	return s.start()
}

// callerScripts are scripts in which "run" starts the wrapped probe, and "left" reports what the caller can still read.
var callerScripts = map[string]string{
	"inherited":            `run`,
	"null":                 `run </dev/null`,
	"closed":               `run <&-`,
	"directory":            `run <.`,
	"file":                 `{ read; run; left; } <lines`,
	"writable file":        `{ read; run; left; } <>lines`,
	"removed file":         `cp lines copy; { rm copy; run; left; } <copy`,
	"here-document":        `{ run; left; } <<<$'a\nb'`,
	"pipe":                 `cat lines | { read; run; left; }`,
	"empty pipe":           `true | { run; left; }`,
	"pipe by name":         `cat lines | { run /dev/stdin; left; }`,
	"FIFO":                 `rm -f fifo; mkfifo fifo; cat lines >fifo & { run; left; } <fifo`,
	"socket":               `{ run; left; } <&3 3<&-`,
	"extra file":           `{ run; left <&8; } 8<lines 9>>sink`,
	"extra file by name":   `{ run /dev/fd/7; left <&7; } 7<lines`,
	"extra pipe":           `cat lines | { run </dev/null; left <&8; } 8<&0`,
	"extra pipes by name":  `cat lines | { run /dev/fd/7 /proc/self/fd/70 </dev/null; left <&7; } 7<&0 70< <(echo z)`,
	"extra pipe to write":  `run 9>&1 >/dev/null | cat >sink`,
	"outputs joined":       `run >sink 2>&1`,
	"outputs into a pipe":  `run 2>&1 | cat >sink`,
	"limits":               `ulimit -Sn 321; ulimit -Ss 4096; umask 027; run`,
	"ignoring HUP and INT": `trap '' HUP INT TSTP TTOU; run`,
	"ignoring others":      `trap '' TERM PIPE; run`,
}

// observer records what the Go runtime would hide or change, and then executes the probe.
const observer = `test "$RETRY_ATTEMPT" = 1 || {
	while read -r name value; do
		case $name in SigIgn: | SigBlk: | Umask:) echo "$name $value" ;; esac
	done </proc/self/status
	echo "limits: $(ulimit -a | cksum)"
	test -e /dev/stdin && echo "stdin is open: yes"
} >>facts
exec helper probe "$@"`

func (c comparison) compareCallerScripts() {
	c.write("lines", "one\ntwo\nthree\nfour\n")
	c.write("observer", observer)
	for name, script := range callerScripts {
		c.compare(name, c.runCallerScript(script, false), c.runCallerScript(script, true))
	}
}

func (c comparison) runCallerScript(script string, isRetry bool) facts {
	wrapper := c.wrapper(isRetry)
	if c.pid1 {
		wrapper = "unshare --map-root-user --pid --fork --mount-proc " + wrapper
	}
	socket, peer, err := socketPair()
	c.must(err)
	defer socket.Close()
	_, err = peer.WriteString(c.read("lines"))
	c.must(err)
	peer.Close()
	c.launch(`run() { `+wrapper+` sh observer "$@"; echo "status: $?" >>facts; }
		left() { echo "left for the caller:" $(cat) >>facts; }
		`+script+`
		echo the end`, false, socket).ends("exit 0")
	c.await("stdout", "the end")

	seen := facts{"stdout": c.read("stdout"), "stderr": c.read("stderr"), "other output": c.read("sink")}
	for line := range strings.Lines(c.read("facts")) {
		name, value, _ := strings.Cut(line, ": ")
		seen[name] = value
	}
	if seen["status"] != "78\n" {
		c.Errorf("the probe did not finish in %q: %q", script, seen)
	}
	if c.actions {
		maps.Copy(seen, c.stepFileFacts())
	}
	delete(seen, "variable _") // the shell sets it to the program that it ran
	return seen
}

const lastSignal = 64

func signalName(sig syscall.Signal) string {
	if name := unix.SignalName(sig); name != "" {
		return strings.TrimPrefix(name, "SIG")
	}
	return fmt.Sprint(int(sig))
}

func stops(sig syscall.Signal) bool { return sig >= syscall.SIGSTOP && sig <= syscall.SIGTTOU }

// compareFatalSignals sends each signal to a command that has no handler for it.
// Those that stop a process have tests of their own: the kernel drops them in a session's first group.
func (c comparison) compareFatalSignals() {
	for sig := syscall.Signal(1); sig <= lastSignal; sig++ {
		// From outside its namespace, PID 1 gets only KILL and the signals that it handles.
		if stops(sig) || c.pid1 && sig >= 32 && sig <= 34 {
			continue
		}
		harmless := slices.Contains([]string{"CHLD", "CONT", "URG", "WINCH"}, signalName(sig)) || c.inheritsIgnored(sig)
		underEnv := c.signalOnce(sig, false, harmless)
		kept := c.allows(signalName(sig), "") != ""
		c.compare(signalName(sig), underEnv, c.signalOnce(sig, true, harmless || kept))
	}
}

// inheritsIgnored reports whether the tests were started ignoring sig, as make starts them with 32 and 33.
func (c comparison) inheritsIgnored(sig syscall.Signal) bool {
	status, err := os.ReadFile("/proc/self/status")
	c.must(err)
	_, rest, _ := strings.Cut(string(status), "SigIgn:")
	var ignored uint64
	_, err = fmt.Sscanf(rest, "%x", &ignored)
	c.must(err)
	return ignored&(1<<(sig-1)) != 0
}

// signalOnce waits for the signal to end the command or, if the command may survive it, asks the command to exit.
func (c comparison) signalOnce(sig syscall.Signal, isRetry, maySurvive bool) facts {
	s := c.launch(`rm -f fifo; mkfifo fifo; exec 7<>fifo; exec `+c.wrapper(isRetry)+` sh -c '
		echo run >>runs; test "${RETRY_ATTEMPT-1}" = 1 || exit 78
		echo ready >ready; read word <&7; exit 78'`, c.pid1 && isRetry, nil)
	c.await("ready", "ready")
	fifo, err := os.OpenFile(c.path("fifo"), os.O_RDWR, 0)
	c.must(err)
	defer fifo.Close()
	s.signal(sig)
	if maySurvive {
		_, err = fifo.WriteString("\n")
		c.must(err)
	}
	s.ending()
	status := s.ProcessState.Sys().(syscall.WaitStatus)
	code := status.ExitStatus()
	if status.Signaled() {
		code = 128 + int(status.Signal())
	}
	return facts{"status": fmt.Sprint(code), "died": fmt.Sprint(status.Signaled()), "runs": c.read("runs"), "stderr": c.read("stderr")}
}

// compareHandledSignals sends every signal, in turn, to one command that counts them.
func (c comparison) compareHandledSignals() {
	var signals []syscall.Signal
	for sig := syscall.Signal(1); sig < lastSignal; sig++ {
		// CONT also follows the signals that end a job.
		if !stops(sig) && sig != syscall.SIGKILL && sig != syscall.SIGCONT && c.allows(signalName(sig), "") == "" {
			signals = append(signals, sig)
		}
	}
	c.compare("handled", c.countSignals(signals, false), c.countSignals(signals, true))
}

func (c comparison) countSignals(signals []syscall.Signal, isRetry bool) facts {
	c.need("perl")
	c.write("counter", `use Config; my @names = split ' ', $Config{sig_name};
		open my $list, '>>', 'signals' or die; select $list; $| = 1;
		for my $number (@ARGV) { $SIG{$names[$number]} = sub { print "<$number>" } }
		$SIG{RTMAX} = sub { exit 78 };
		print "ready"; select undef, undef, undef, 0.01 while 1`)
	numbers := strings.Trim(fmt.Sprintf("%d", signals), "[]")
	s := c.launch("exec "+c.wrapper(isRetry)+" perl counter "+numbers, c.pid1 && isRetry, nil)
	c.await("signals", "ready")
	for _, sig := range signals {
		s.signal(sig)
		c.await("signals", fmt.Sprintf("<%d>", sig))
	}
	s.signal(lastSignal)
	return facts{"ending": s.ending(), "signals": c.read("signals")}
}
