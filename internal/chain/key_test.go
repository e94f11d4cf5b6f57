package chain

import (
	"path/filepath"
	"testing"

	"retry/internal/job"
	"retry/internal/tasks"
)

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
