//go:build compat && unix

package compat

import (
	"os"
	"path/filepath"
	"testing"
)

// A storedCall is shell text for one version, and what it must print.
type storedCall struct {
	version version
	text    string
	want    string
}

// playCalls runs the calls in one directory, which has the given retry.toml. They share one store.
func playCalls(t *testing.T, config string, calls ...storedCall) {
	t.Parallel()
	box := sandbox{t: t, home: t.TempDir()}
	if err := os.Mkdir(filepath.Join(box.home, workDir), 0o755); err != nil {
		t.Fatal(err)
	}
	box.execute(writeConfig(config), candidate)
	for i, call := range calls {
		box.execute(call.text, call.version)
		if got := box.read("stdout"); got != call.want {
			t.Fatalf("call %d under %s: %s\nprinted %q, want %q\n%s", i+1, call.version, call.text, got, call.want, box.read("stderr"))
		}
	}
}

func TestASuccessOfTheSecondReleaseCountsOnce(t *testing.T) {
	const config = `
		[defaults]
		attempts = 1
		[tasks.login]
		run = "test ! -e locked"
		[tasks.charge]
		needs = "login"
		resume = true
		run = "echo charge"
		[tasks.mail]
		needs = "charge"
		run = "echo mail; false"
`
	playCalls(t, config,
		storedCall{second, "retry --task mail", "charge\nmail\n"},
		storedCall{candidate, "touch locked; retry --task mail; rm locked", ""}, // it does not get as far as charge
		storedCall{candidate, "retry --task mail", "mail\n"},
		storedCall{candidate, "retry --task mail", "charge\nmail\n"},
	)
}

const buildAndDeploy = `
	[defaults]
	resume = true
	stop_on = 1
	[tasks.build]
	run = 'echo "build ${PWD##*/}"'
	[tasks.deploy]
	needs = "build"
	run = 'test -z "$KILL" || kill -9 $PPID; test -n "$HEALTHY"; echo deploy'
`

func TestAStoredChainOfALinkedFileContinuesOnlyInItsProject(t *testing.T) {
	t.Parallel()
	const (
		link   = "mkdir one two; ln -s ../retry.toml one; ln -s ../retry.toml two"
		deploy = "; retry --reset deploy; retry --task deploy"
	)
	for _, release := range []version{second, third} {
		for name, calls := range map[string][]storedCall{
			"the project comes first": {
				{release, "cd one" + deploy, "build one\n"},
				{candidate, "cd one" + deploy, ""},
				{candidate, "cd two" + deploy, "build two\n"},
			},
			"other projects come first": {
				{release, "cd two; export HEALTHY=1" + deploy, "build two\ndeploy\n"},
				{release, "cd one" + deploy, "build one\n"},
				{candidate, "cd two" + deploy, "build two\n"},
				{candidate, ":" + deploy, "build work\n"},
				{candidate, "cd one; export HEALTHY=1" + deploy, "deploy\n"},
			},
			"the target's own project": {
				{release, ":" + deploy, "build work\n"},
				{candidate, "cd one" + deploy, "build one\n"},
				{candidate, "cd two" + deploy, "build two\n"},
				{candidate, ":" + deploy, ""},
			},
			"another project has built since": {
				{release, "cd one" + deploy, "build one\n"},
				{release, "cd two; retry --task build", "build two\n"},
				{candidate, "cd two" + deploy, "build two\n"},
				{candidate, "cd one" + deploy, ""},
			},
			"the project is gone": {
				{release, "cd two; export HEALTHY=1" + deploy, "build two\ndeploy\n"},
				{release, "cd one" + deploy + "; rm retry.toml", "build one\n"},
				{candidate, "cd two" + deploy, "build two\n"},
			},
		} {
			t.Run(string(release)+"/"+name, func(t *testing.T) {
				playCalls(t, buildAndDeploy, append([]storedCall{{release, link, ""}}, calls...)...)
			})
		}
	}
}

// The kill leaves the placeholder of deploy, which a release must not take for a success.
func TestAReleaseContinuesAChainOfTheCandidate(t *testing.T) {
	t.Parallel()
	for _, release := range []version{second, third} {
		t.Run(string(release), func(t *testing.T) {
			playCalls(t, buildAndDeploy,
				storedCall{candidate, "KILL=1 retry --task deploy", "build work\n"},
				storedCall{release, "HEALTHY=1 retry --task deploy", "deploy\n"},
				storedCall{release, "retry --task deploy", "build work\n"},
				storedCall{candidate, "retry --reset deploy; HEALTHY=1 retry --task deploy", "deploy\n"},
			)
		})
	}
}
