//go:build unix

package testscripts

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// A modelTask is a task in the file, and what the history should know of it.
type modelTask struct {
	name    string
	needs   []*modelTask // earlier tasks
	resume  bool
	version [3]int // of the command, the variables and the directory

	finishedAs map[string][3]int // by the name of a chain, the version with which it has finished there
	unfinished bool              // it has started, and has not succeeded since
	outdated   bool              // a task that it needs has started after it
	gaveUp     bool
}

func (t *modelTask) dependsOn(other *modelTask) bool {
	return slices.ContainsFunc(t.needs, func(need *modelTask) bool { return need == other || need.dependsOn(other) })
}

// chainModel states the rules for chains of tasks in the simplest way.
type chainModel []*modelTask

func randomChain(random *rand.Rand) (m chainModel) {
	for i := range 3 + random.IntN(3) {
		t := &modelTask{name: fmt.Sprint("t", i), resume: random.IntN(4) > 0, finishedAs: map[string][3]int{}}
		for _, earlier := range m {
			if random.IntN(2) == 0 {
				t.needs = append(t.needs, earlier)
			}
		}
		m = append(m, t)
	}
	return m
}

// modelScript is what each task runs. The variables name the task to which something happens.
const modelScript = `
	echo $1 >>../ran
	case $1 in
	"$KILL") kill -9 $PPID ;;
	"$CANCEL") trap 'exit 0' TERM; kill $PPID; while :; do sleep 0.01; done ;;
	"$OVERLAP") rm ../once 2>/dev/null && FAIL= KILL= CANCEL= retry --task $OTHER ;;
	esac
	test "$FAIL" != $1`

// file has a group "all".
func (m chainModel) file() string {
	names := func(tasks []*modelTask) (list string) {
		for _, t := range tasks {
			list += fmt.Sprintf("%q,", t.name)
		}
		return "[" + list + "]"
	}
	text := "[defaults]\nattempts = 99\nstop_on = 1\n[tasks.all]\nneeds = " + names(m) + "\n"
	for _, t := range m {
		text += fmt.Sprintf("[tasks.%s]\nneeds = %s\nresume = %t\n", t.name, names(t.needs), t.resume)
		text += fmt.Sprintf("run = ['sh', '../task.sh', '%s', '%d']\n", t.name, t.version[0])
		text += fmt.Sprintf("env = { V = %d }\ndir = 'dir%d'\n", t.version[1], t.version[2])
	}
	return text
}

// callEvents says at which task something happens during a call. A nil field means that it does not happen.
type callEvents struct {
	fails, kills    *modelTask
	cancels         *modelTask // it handles TERM, and exits with 0
	canceledBefore  *modelTask // TERM arrives after the task before it, while the call waits for its lock
	overlaps, other *modelTask // while the first one runs, another call runs the chain of the second
}

// A modelCall is one run of retry.
type modelCall struct {
	callEvents
	file  chainModel
	name  string // of the chain
	tasks []*modelTask

	failed, skipped, succeeded map[*modelTask]bool

	ran       string // the names of the tasks that have run, one a line
	status    int
	wasQueued bool // it has come as far as canceledBefore
}

// call follows a call for the given task, or for all tasks if that is nil.
func (m chainModel) call(goal *modelTask, events callEvents) *modelCall {
	c := &modelCall{
		callEvents: events, file: m, name: "all", tasks: m,
		failed: map[*modelTask]bool{}, skipped: map[*modelTask]bool{}, succeeded: map[*modelTask]bool{},
	}
	if goal != nil {
		c.name, c.tasks = goal.name, goal.plan(nil)
	}
	for pending := c.tasks; len(pending) > 0; {
		t := pending[0]
		blocked := slices.ContainsFunc(t.needs, func(need *modelTask) bool { return c.failed[need] })
		if !blocked && t == c.canceledBefore {
			c.status, c.wasQueued = 128+int(syscall.SIGTERM), true
			return c
		}
		if !blocked && t.resume {
			if repeat := c.tasksToRepeat(t); len(repeat) > 0 {
				pending = slices.Concat(repeat, pending)
				continue
			}
		}
		pending = pending[1:]
		version, finished := t.finishedAs[c.name]
		switch {
		case blocked, t.gaveUp:
			c.failed[t] = true
		case finished && version == t.version && !t.unfinished:
			c.skipped[t] = true
		case !c.run(t, len(pending) > 0):
			return c
		}
		c.afterTask(t)
	}
	return c
}

// plan appends what t needs, and then t.
func (t *modelTask) plan(tasks []*modelTask) []*modelTask {
	if slices.Contains(tasks, t) {
		return tasks
	}
	for _, need := range t.needs {
		tasks = need.plan(tasks)
	}
	return append(tasks, t)
}

// tasksToRepeat returns the skipped tasks that another call has made this chain forget, and the tasks that need them.
func (c *modelCall) tasksToRepeat(next *modelTask) (repeat []*modelTask) {
	for _, t := range c.tasks[:slices.Index(c.tasks, next)] {
		if _, finished := t.finishedAs[c.name]; c.skipped[t] && !finished || slices.ContainsFunc(repeat, t.dependsOn) {
			c.skipped[t] = false
			repeat = append(repeat, t)
		}
	}
	return slices.DeleteFunc(repeat, func(t *modelTask) bool { return c.failed[t] })
}

// run reports whether the call goes on after the task.
func (c *modelCall) run(t *modelTask, tasksAreLeft bool) bool {
	c.ran += t.name + "\n"
	c.start(t)
	switch t {
	case c.kills:
		c.status = 128 + int(syscall.SIGKILL)
		return false
	case c.cancels:
		if tasksAreLeft {
			c.status = cmp.Or(c.status, 128+int(syscall.SIGTERM))
		}
		return false
	case c.overlaps:
		c.overlaps = nil
		c.ran += c.file.call(c.other, callEvents{}).ran
	}
	c.failed[t] = t == c.fails
	t.gaveUp = t.resume && c.failed[t]
	t.unfinished = t.gaveUp
	if t.resume && !c.failed[t] && !t.outdated {
		t.finishedAs[c.name] = t.version
	}
	return true
}

func (c *modelCall) start(t *modelTask) {
	if !t.resume {
		return
	}
	t.unfinished, t.outdated = true, false
	maps.DeleteFunc(t.finishedAs, func(chain string, version [3]int) bool { return chain == c.name || version != t.version })
	for _, other := range c.file {
		if other.dependsOn(t) {
			clear(other.finishedAs)
			other.outdated = true
		}
	}
}

// afterTask ends the chain if t is its last task with resume, and all of those have succeeded or are remembered.
func (c *modelCall) afterTask(t *modelTask) {
	c.succeeded[t] = !c.failed[t]
	if c.failed[t] {
		c.status = 1
	}
	resumable := slices.DeleteFunc(slices.Clone(c.tasks), func(t *modelTask) bool { return !t.resume })
	if !t.resume || t != resumable[len(resumable)-1] {
		return
	}
	if slices.ContainsFunc(resumable, func(t *modelTask) bool { return !c.succeeded[t] }) &&
		slices.ContainsFunc(resumable, func(t *modelTask) bool { _, finished := t.finishedAs[c.name]; return !finished }) {
		return
	}
	for _, t := range c.tasks {
		delete(t.finishedAs, c.name)
	}
}

func (m chainModel) reset(t *modelTask) {
	for _, other := range m {
		if other == t || t.dependsOn(other) && other.gaveUp {
			clear(other.finishedAs)
			other.gaveUp, other.unfinished = false, false
		}
	}
}

func TestChainsFollowTheirModel(t *testing.T) {
	t.Parallel()
	const series, stepsEach = 8, 40
	for seed := range uint64(series) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			f := newFixture(t)
			f.run("mkdir dir0 dir1", 0)
			random := rand.New(rand.NewPCG(seed, 0))
			m := randomChain(random)
			steps := []string{m.file()}
			f.write("task.sh", modelScript)
			f.write("retry.toml", m.file())
			for range stepsEach {
				steps = append(steps, m.playRandomStep(f, random))
				if t.Failed() {
					t.Fatalf("after these steps:\n%s", strings.Join(steps, "\n"))
				}
			}
		})
	}
}

// playRandomStep does one thing to both the model and retry, compares them, and says what it did.
func (m chainModel) playRandomStep(f *fixture, random *rand.Rand) string {
	task := m[random.IntN(len(m))]
	switch choice := random.IntN(10); {
	case choice < 1:
		task.version[random.IntN(len(task.version))] ^= 1
		f.write("retry.toml", m.file())
		return fmt.Sprint("edit ", task.name, task.version)
	case choice < 4:
		if stuck := slices.IndexFunc(m, func(t *modelTask) bool { return t.gaveUp }); stuck >= 0 && choice > 1 {
			task = m[stuck]
		}
		m.reset(task)
		f.run("retry --reset "+task.name, 0)
		return "reset " + task.name
	}
	return m.playCall(f, m.randomEvents(random))
}

func (m chainModel) randomEvents(random *rand.Rand) (e callEvents) {
	pick := func() *modelTask { return m[random.IntN(len(m))] }
	if random.IntN(4) == 0 {
		e.fails = pick()
	}
	switch task := pick(); random.IntN(6) {
	case 0:
		e.kills = task
	case 1, 2:
		e.cancels = task
	case 3:
		if task.resume { // so it queues
			e.canceledBefore = task
		}
	}
	// The other call must not need the running task, or the two would wait for each other.
	running := 1 + random.IntN(len(m)-1)
	if other := m[random.IntN(running)]; e.canceledBefore == nil && random.IntN(3) > 0 {
		e.overlaps, e.other = m[running], other
	}
	return e
}

func (m chainModel) playCall(f *fixture, e callEvents) string {
	name := func(t *modelTask) string { return cmp.Or(t, &modelTask{}).name }
	call := fmt.Sprintf("env FAIL=%s KILL=%s CANCEL=%s OVERLAP=%s OTHER=%s retry --task all",
		name(e.fails), name(e.kills), name(e.cancels), name(e.overlaps), name(e.other))
	want := m.call(nil, e)
	f.write("ran", "")
	f.write("once", "")
	if want.wasQueued {
		f.cancelBefore(e.canceledBefore.name, call)
		call += ", canceled before " + e.canceledBefore.name
	} else {
		f.run(call+"; exit $?", want.status)
	}
	f.expect("ran", want.ran)
	return call
}

// cancelBefore holds the lock of a task, and sends TERM to the call once it waits for that lock.
func (f *fixture) cancelBefore(task, call string) {
	f.write("held", "")
	f.write("queued", "")
	holder := f.start("exec retry --record --name " + task + " sh -c 'echo held >held; exec sleep 600'")
	f.await("held", "held")
	queued := f.start("exec " + call + " 2>queued")
	f.await("queued", `"event":"waiting"`)
	for _, each := range []*shell{queued, holder} {
		each.signal(syscall.SIGTERM)
		each.ends("terminated")
	}
}
