//go:build unix

package testscripts

import (
	"strings"
	"testing"
)

// These tests remove the columns that the second release did not have. testscripts/compat runs the real releases.

const threeTasks = `
	[defaults]
	resume = true
	attempts = 1
	[tasks.build]
	run = "echo build >>ran"
	[tasks.test]
	needs = "build"
	run = "echo test >>ran"
	[tasks.deploy]
	needs = "test"
	run = "false"
`

// storeWithoutDefinitions leaves a chain in which build and test have finished.
func (f *fixture) storeWithoutDefinitions() {
	f.write("retry.toml", threeTasks)
	f.run("retry --task deploy; retry --reset deploy && : >ran", 0)
	f.query("ALTER TABLE chains DROP definition")
	f.query("ALTER TABLE chains DROP task_file")
}

func TestAChainThatWasStoredWithoutDefinitionsContinues(t *testing.T) {
	f := newFixture(t)
	f.storeWithoutDefinitions()
	f.run("retry --task deploy", 1)
	f.expect("ran", "")
	f.write("retry.toml", strings.Replace(threeTasks, "echo test", "echo edited", 1))
	f.run("retry --task deploy", 1)
	f.expect("ran", "edited\n")
}

func TestAnOldSuccessCountsOnceIfOnlyATaskWithoutResumeIsLeft(t *testing.T) {
	f := newFixture(t)
	f.storeWithoutDefinitions()
	f.write("retry.toml", threeTasks+"resume = false")
	f.run("retry --task deploy", 1)
	f.expect("ran", "")
	f.run("retry --task deploy", 1)
	f.expect("ran", "build\ntest\n")
}

func TestAStoredChainWithNothingLeftToRunStartsAgain(t *testing.T) {
	f := newFixture(t)
	f.storeWithoutDefinitions()
	f.write("retry.toml", strings.Replace(threeTasks, `run = "false"`, "", 1))
	f.run("retry --task deploy", 0)
	f.expect("ran", "build\ntest\n")
}
