package chain

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"retry/internal/history"
	"retry/internal/job"
	"retry/internal/settings"
	"retry/internal/tasks"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestStoredKeysNeverChange(t *testing.T) {
	item := Item{
		Config: &job.Config{Env: [][]string{{"B=2", "A=0"}, {"A=1"}}, Dir: filepath.FromSlash("/my project/sub")},
		Task:   &tasks.Task{Shell: "make"},
	}
	c := Chain{
		File:  &tasks.File{AbsPath: "/my project/retry.toml", Dir: filepath.FromSlash("/my project")},
		Names: []string{"test", "it's", "db:up", "test", "é"}, Items: []Item{item, item},
	}
	if got, want := c.key(), `'/my project/retry.toml' db:up 'it'\''s' test 'é'`; got != want {
		t.Errorf("the key is %s, want %s", got, want)
	}
	if got, want := c.definition(item), "22f7dbae26b8d3c961141f661c9e7939d3257898024f6b3f7b778d2bd787dfa3"; got != want {
		t.Errorf("the definition is %s, want %s", got, want)
	}
}

const threeTasks = `
[defaults]
resume = true
[tasks.build]
run = "build"
[tasks.test]
needs = "build"
run = "test"
[tasks.deploy]
needs = "test"
run = "deploy"
`

// play makes one call for the task deploy, in which that task fails, and returns what would run.
func play(t *testing.T, store *history.Store, text string, alreadyStored ...string) string {
	path := filepath.Join(store.Dir(), "retry.toml")
	check(t, os.WriteFile(path, []byte(text), 0o600))
	table := settings.NewTable()
	file, err := tasks.Load(path, table)
	check(t, err)
	c := Chain{File: file, Names: []string{"deploy"}}
	jobs, err := file.Invocations(table, c.Names, settings.Sources{})
	check(t, err)
	for _, j := range jobs {
		c.Items = append(c.Items, Item{Config: &j.Options.Config, Task: j.Task})
	}
	for _, name := range alreadyStored {
		check(t, store.SaveFinished(history.FinishedTask{Name: name, Chain: history.Chain{Key: c.key()}}))
	}

	saved, err := newSavedTasks(c, func(string) (*history.Store, error) { return store, nil })
	check(t, err)
	var ran []string
	for _, s := range c.Items {
		next, err := saved.beforeItem(s, job.Start{})
		check(t, err)
		if !next.finished {
			ran = append(ran, s.Name)
		}
		if !next.finished && s.Name != "deploy" {
			check(t, store.SaveFinished(history.FinishedTask{Name: s.Name, Chain: next.remember}))
		}
		check(t, saved.afterItem(s, s.Name != "deploy"))
	}
	return strings.Join(ran, " ")
}

func openStore(t *testing.T) *history.Store {
	store, err := history.Open(t.TempDir())
	check(t, err)
	t.Cleanup(func() { check(t, store.Close()) })
	return store
}

func TestAChainThatWasStoredWithoutDefinitionsContinues(t *testing.T) {
	store := openStore(t)
	if ran := play(t, store, threeTasks, "build", "test"); ran != "deploy" {
		t.Errorf("ran %q", ran)
	}
	if ran := play(t, store, strings.Replace(threeTasks, `run = "test"`, `run = "more"`, 1)); ran != "test deploy" {
		t.Errorf("after an edit, ran %q", ran)
	}
}

func TestAStoredChainWithNothingLeftToResumeStartsAgain(t *testing.T) {
	if ran := play(t, openStore(t), threeTasks+"resume = false", "build", "test"); ran != "build test deploy" {
		t.Errorf("ran %q", ran)
	}
}
