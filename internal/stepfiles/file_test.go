package stepfiles

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A step has a GITHUB_ENV that was observed while it held "OLD=1". The scripts in testscripts/ have
// most cases. These tests have those that also run on Windows.
type step struct {
	*testing.T
	path   string
	before Snapshot
}

func newStep(t *testing.T) step {
	s := step{T: t, path: filepath.Join(t.TempDir(), "env")}
	s.must(os.WriteFile(s.path, []byte("OLD=1\n"), 0o666))
	s.before = Observe(nil, []string{"GITHUB_ACTIONS=true", "GITHUB_ENV=" + s.path})
	return s
}

func (s step) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// expectRepair checks the file, and a part of the warning. An empty part means no warning.
func (s step) expectRepair(content, warning string) {
	s.Helper()
	said := ""
	s.before.Repair(false, func(message string) { said += message })
	got, err := os.ReadFile(s.path)
	s.must(err)
	if string(got) != content || !strings.Contains(said, warning) || (said == "") != (warning == "") {
		s.Errorf("the file holds %q, with the warning %q; want %q and %q", got, said, content, warning)
	}
}

func TestAFileIsRepairedBesideAReader(t *testing.T) {
	s := newStep(t)
	s.must(os.WriteFile(s.path, []byte("OLD=1\ntext\nA=1\nV<<EOF\n"), 0o666))
	reader, err := os.Open(s.path)
	s.must(err)
	defer reader.Close()
	s.expectRepair("OLD=1\nA=1\n", "removed from GITHUB_ENV")
}

func TestAReplacedFileIsLeftAlone(t *testing.T) {
	s := newStep(t)
	s.must(os.WriteFile(s.path+".new", []byte("OLD=1\nV<<EOF\n"), 0o666))
	s.must(os.Rename(s.path+".new", s.path))
	s.expectRepair("OLD=1\nV<<EOF\n", "replaced")
}

func TestUTF16IsLeftAlone(t *testing.T) {
	for added, warning := range map[string]string{
		"\xff\xfeA\x00":                            "",
		"\xfe\xff\x00A":                            "",
		"A\x00=\x001\x00":                          "",
		"\x00A\x00=\x001":                          "",
		"B=1\nA\x00=\x001\x00\r\x00\n\x00":         "",
		"V\x00<\x00<\x00E\x00\n\x00E\x00\n\x00":    "",
		"\xff\xfeV\x00<\x00<\x00E\x00\r\x00\n\x00": "UTF-16",
	} {
		s := newStep(t)
		s.must(os.WriteFile(s.path, []byte("OLD=1\n"+added), 0o666))
		s.expectRepair("OLD=1\n"+added, warning)
	}
}

func TestOtherBinaryDataIsRemoved(t *testing.T) {
	s := newStep(t)
	s.must(os.WriteFile(s.path, []byte("OLD=1\n\x1f\x8b\x08\x00\x00\x00\x00\x00\n\x03"), 0o666))
	s.expectRepair("OLD=1\n", "removed")
}
