//go:build unix

package testscripts

import (
	"syscall"
	"testing"
)

// The task "pause" takes no lock of its own, so it holds the first call between two tasks that do.
func TestAQueuedCallCannotOvertakeAChain(t *testing.T) {
	t.Parallel()
	for name, key := range map[string]string{"resume": "resume = true", "queue": `on_overlap = "queue"`} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.write("retry.toml", `
				[tasks.login]
				run = "echo login >>ran"
				[tasks.build]
				needs = "login"
				run = "echo build >>ran"
				`+key+`
				[tasks.pause]
				needs = "build"
				run = "if mkdir paused; then echo pause >>ran; until test -e go; do sleep 0.01; done; fi"
				[tasks.deploy]
				needs = "pause"
				run = "echo deploy >>ran"
				`+key)
			first := f.start("exec retry --task deploy")
			f.await("ran", "pause")
			second := f.start("exec retry --task deploy 2>second")
			f.await("second", `"event":"waiting"`)
			f.run("retry --task deploy --max-time 100ms", 124)
			f.write("go", "")
			first.ends("exit 0")
			second.ends("exit 0")
			f.expect("ran", "login\nbuild\npause\ndeploy\nlogin\nbuild\ndeploy\n")
		})
	}
}

func TestACallDoesNotWaitForAServiceThatAllowsOverlap(t *testing.T) {
	t.Parallel()
	for _, mode := range []string{"allow", "terminate"} {
		t.Run(mode, func(t *testing.T) {
			f := newFixture(t)
			f.write("retry.toml", `
				[tasks.build]
				resume = true
				run = "echo build >>ran"
				[tasks.serve]
				needs = "build"
				service = true
				on_overlap = "`+mode+`"
				run = "echo serve >>ran; until test -e go; do sleep 0.01; done; exit 78"`)
			first := f.start("exec retry --task serve")
			f.await("ran", "serve")
			second := f.start("exec retry --task serve")
			f.await("ran", "build\nserve\nbuild\nserve\n")
			f.write("go", "")
			second.ends("exit 78")
			first.ending()
		})
	}
}

func TestSuccessesInARowDoNotCountForANewBuild(t *testing.T) {
	f := newFixture(t)
	f.write("retry.toml", `
		[defaults]
		resume = true
		[tasks.build]
		run = "echo build >>ran"
		[tasks.test]
		needs = "build"
		consecutive = 2
		run = "echo test >>ran"`)
	first := f.start("exec retry --task test -d 1h 2>first")
	f.await("first", "job.attempt_passed")
	first.signal(syscall.SIGTERM)
	first.ends("terminated")
	f.run("retry --reset build && retry --task test --max-delay 1ms", 0)
	f.expect("ran", "build\ntest\nbuild\ntest\ntest\n")
}

// awaitFile is shell text that waits for a file.
func awaitFile(name string) string { return "until test -e " + name + "; do sleep 0.01; done" }

func TestASuccessIsNotRememberedIfANeededTaskRanMeanwhile(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ buildKeys, packKeys, other, want string }{
		"direct":            {"", `needs = "build"`, "build", "pack\n"},
		"through a login":   {"", `needs = "login"`, "build", "pack\n"},
		"another state_dir": {`state_dir = "apart"`, `needs = "build"`, "build", "pack\n"},
		"only a login":      {"", `needs = "login"`, "login --resume=false", ""},
		"not needed":        {"", `needs = "build"`, "lint", ""},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.write("retry.toml", `
				[defaults]
				resume = true
				attempts = 1
				[tasks.build]
				run = "true"
				`+c.buildKeys+`
				[tasks.lint]
				run = "true"
				[tasks.login]
				needs = "build"
				resume = false
				run = "true"
				[tasks.pack]
				run = "echo pack >>ran; `+awaitFile("go")+`"
				`+c.packKeys+`
				[tasks.deploy]
				needs = "pack"
				run = "test -e healthy"`)
			first := f.start("exec retry --task deploy")
			f.await("ran", "pack")
			f.run("retry --task "+c.other+" && touch go", 0)
			first.ends("exit 1")
			f.run(": >ran; touch healthy; retry --reset deploy && retry --task deploy", 0)
			f.expect("ran", c.want)
			f.expectRows("SELECT chain FROM chains")
		})
	}
}

func TestASuccessIsNotRememberedIfItsInputCameFromAnOlderBuild(t *testing.T) {
	t.Parallel()
	for other, want := range map[string]string{"build": "pack\n", "lint": ""} {
		t.Run(other, func(t *testing.T) {
			f := newFixture(t)
			f.write("retry.toml", `
				[defaults]
				resume = true
				attempts = 1
				[tasks.build]
				run = "true"
				[tasks.lint]
				run = "true"
				[tasks.sign]
				needs = "build"
				resume = false
				run = "echo sign >signing; `+awaitFile("go")+`"
				[tasks.pack]
				needs = "sign"
				run = "echo pack >>ran"
				[tasks.deploy]
				needs = "pack"
				run = "test -e healthy"`)
			first := f.start("exec retry --task deploy")
			f.await("signing", "sign")
			f.run("retry --task "+other+" && touch go", 0)
			first.ends("exit 1")
			f.run(": >ran; touch healthy; retry --reset deploy && retry --task deploy", 0)
			f.expect("ran", want)
		})
	}
}

func TestASuccessIsNotRememberedIfANeededTaskWasStillRunning(t *testing.T) {
	f := newFixture(t)
	f.write("retry.toml", `
		[defaults]
		resume = true
		attempts = 1
		[tasks.build]
		run = 'test -z "$SLOW" || { echo build >>ran; `+awaitFile("built")+`; }'
		[tasks.login]
		needs = "build"
		resume = false
		run = "echo login >>ran; `+awaitFile("go")+`"
		[tasks.pack]
		needs = "login"
		run = "echo pack >>ran"
		[tasks.deploy]
		needs = "pack"
		run = "test -e healthy"`)
	first := f.start("exec retry --task deploy")
	f.await("ran", "login")
	second := f.start("SLOW=1 exec retry --task build")
	f.await("ran", "build")
	f.write("go", "")
	first.ends("exit 1")
	f.write("built", "")
	second.ends("exit 0")
	f.run(": >ran; touch healthy; retry --reset deploy && retry --task deploy", 0)
	f.expect("ran", "login\npack\n")
}

func TestSuccessesInARowDoNotCountForABuildThatRanMeanwhile(t *testing.T) {
	f := newFixture(t)
	f.write("retry.toml", `
		[defaults]
		resume = true
		[tasks.build]
		run = "true"
		[tasks.test]
		needs = "build"
		consecutive = 2
		run = "echo test >>ran; `+awaitFile("go")+`"`)
	first := f.start("exec retry --task test -d 1h 2>first")
	f.await("ran", "test")
	f.run("retry --task build && touch go", 0)
	f.await("first", "job.attempt_passed")
	first.signal(syscall.SIGKILL)
	first.ends("killed")
	f.run("retry --task test --max-delay 1ms", 0)
	f.expect("ran", "test\ntest\ntest\n")
}

func TestTheLockIsReleasedBeforeATaskWithUnlimitedAttempts(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		keys, tasks string
		sideBySide  bool
	}{
		"unlimited":                      {`attempts = "unlimited"`, "--task worker", true},
		"until_failure":                  {"until_failure = true", "--task worker", true},
		"max_time":                       {`max_time = "1h"`, "--task worker", true},
		"max_time before a queue":        {`max_time = "1h"`, "--task worker --task report", false},
		"unlimited and max_time":         {"attempts = 'unlimited'\nmax_time = '1h'", "--task worker --task report", true},
		"limited":                        {"attempts = 5", "--task worker", false},
		"unlimited, but with no overlap": {"attempts = 'unlimited'\non_overlap = 'queue'", "--task worker", false},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.write("retry.toml", `
				[tasks.migrate]
				on_overlap = "queue"
				run = "echo migrate >>ran"
				[tasks.report]
				on_overlap = "queue"
				run = "true"
				[tasks.worker]
				needs = "migrate"
				stop_on = 9
				run = "echo worker >>ran; `+awaitFile("go")+`; exit 9"
				`+c.keys)
			first := f.start("exec retry " + c.tasks)
			f.await("ran", "worker")
			second := f.start("exec retry " + c.tasks + " 2>second")
			if c.sideBySide {
				f.await("ran", "migrate\nworker\nmigrate\nworker\n")
			} else {
				f.await("second", `"event":"waiting"`)
				f.expect("ran", "migrate\nworker\n")
			}
			f.write("go", "")
			first.ends("exit 9")
			second.ends("exit 9")
		})
	}
}

func TestTheWaitForAChainIsNoPartOfALoginsOwnLimit(t *testing.T) {
	f := newFixture(t)
	write := func(defaults, loginKeys string) {
		f.write("retry.toml", `
			[policies.brief]
			max_time = "100ms"
			[defaults]
			`+defaults+`
			[tasks.login]
			run = "true"
			`+loginKeys+`
			[tasks.deploy]
			needs = "login"
			on_overlap = "queue"
			run = "echo deploy >>ran; `+awaitFile("go")+`"`)
	}
	write("", `max_time = "1h"`)
	first := f.start("exec retry --task deploy")
	f.await("ran", "deploy")

	write("", `max_time = "3s"`)
	patient := f.start("exec retry --task deploy 2>patient")
	f.await("patient", `"event":"waiting"`)
	// This call starts later, so the limit of the other has passed once it has ended.
	f.run("retry --task deploy --max-time 3s", 124)
	f.run("RETRY_CLI_MAX_TIME=100ms retry --task deploy", 124)
	for _, c := range [][2]string{{`max_time = "100ms"`, ""}, {"", `policy = "brief"`}, {"", "max_time = '100ms'\non_overlap = 'queue'"}} {
		write(c[0], c[1])
		f.run("retry --task deploy", 124)
	}
	f.write("go", "")
	first.ends("exit 0")
	patient.ends("exit 0")
	f.expect("ran", "deploy\ndeploy\n")
}
