//go:build compat && unix

package compat

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// A version names a binary. For a release, it is the commit.
type version string

const (
	first     version = "b2d80a0"
	second    version = "6b17d40"
	third     version = "ab195ad"
	candidate version = "candidate"
)

var releases = []version{first, second, third}

//go:embed probe.sh
var probeScript string

var (
	root     string // the top directory of the repository
	programs string // a directory that holds the probe, and a subdirectory with the retry of each version
)

func TestMain(m *testing.M) {
	var err error
	if programs, err = os.MkdirTemp("", "compat"); err == nil {
		err = installPrograms()
	}
	status := 1
	if err == nil {
		status = m.Run()
	} else {
		fmt.Fprintln(os.Stderr, err)
	}
	os.RemoveAll(programs)
	os.Exit(status)
}

func (v version) dir() string  { return filepath.Join(programs, string(v)) }
func (v version) path() string { return filepath.Join(v.dir(), "retry") }

func installPrograms() error {
	if _, err := exec.LookPath("sqlite3"); err != nil {
		return errors.New("sqlite3 is needed to read the stored rows: apt-get install sqlite3")
	}
	var err error
	if root, err = filepath.Abs("../.."); err != nil {
		return err
	}
	for _, release := range releases {
		if err := buildRelease(release); err != nil {
			return err
		}
		if err := link(release, cachedBinary(release)); err != nil {
			return err
		}
	}
	if err := os.WriteFile(filepath.Join(programs, "probe"), []byte(probeScript), 0o755); err != nil {
		return err
	}
	binary := os.Getenv("COMPAT_CANDIDATE")
	if binary == "" {
		return build(root, candidate.path())
	}
	if _, err := exec.LookPath(binary); err != nil || !filepath.IsAbs(binary) {
		return fmt.Errorf("COMPAT_CANDIDATE is %q, but must be the absolute path of a program", binary)
	}
	return link(candidate, binary)
}

func link(v version, binary string) error {
	if err := os.Mkdir(v.dir(), 0o755); err != nil {
		return err
	}
	return os.Symlink(binary, v.path())
}

func cachedBinary(release version) string {
	return filepath.Join(root, ".tools", "retry-"+string(release))
}

// buildRelease builds a release from git history, unless its binary is in the cache already.
func buildRelease(release version) error {
	commit := string(release)
	binary := cachedBinary(release)
	if _, err := os.Stat(binary); err == nil {
		return nil
	}
	if err := runTool(root, "git", "cat-file", "-e", commit+"^{commit}"); err != nil {
		return fmt.Errorf("cannot find the released commit %s. In a shallow clone, run \"git fetch --unshallow\"; "+
			"with actions/checkout, set \"fetch-depth: 0\".\n%w", commit, err)
	}
	source := filepath.Join(programs, "source-"+commit)
	if err := runTool(root, "git", "archive", "--prefix", "source-"+commit+"/", "--output", source+".tar", commit); err != nil {
		return err
	}
	if err := runTool(programs, "tar", "-xf", source+".tar"); err != nil {
		return err
	}
	// A build that is interrupted must not leave half a binary under the final name.
	unfinished := fmt.Sprintf("%s.%d", binary, os.Getpid())
	if err := build(source, unfinished); err != nil {
		return err
	}
	return os.Rename(unfinished, binary)
}

// build compiles the source as for a release.
func build(source, binary string) error {
	return runTool(source, "env", "CGO_ENABLED=0", "go", "build",
		"-trimpath", "-buildvcs=false", "-tags", "urfave_cli_no_docs", "-ldflags", "-s -w", "-o", binary, ".")
}

func runTool(dir, name string, args ...string) error {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, output)
	}
	return nil
}
