//go:build unix

package testscripts

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const releasedProgram = "#!/bin/sh\necho released\n"

// installerPrograms are what install.sh needs, apart from curl or wget. A system has only some of the three for checksums.
const installerPrograms = "awk cat chmod grep gzip mkdir mktemp mv rm sh sha256 sha256sum shasum tail tar uname unzip"

// linkPrograms links those of the programs that are installed into the directory "bin".
func (f *fixture) linkPrograms(names string) {
	f.run(`mkdir -p bin; for name in `+names+`; do ! path=$(type -P $name) || ln -sf "$path" bin; done`, 0)
}

// addProgram has another process write the file, since a fork of this one could hold it open and make it "busy".
func (f *fixture) addProgram(name, text string) {
	f.write("program", text)
	f.run(fmt.Sprintf("rm -f %q; cp program %[1]q", name), 0)
	f.must(os.Chmod(f.path(name), 0o755))
}

// installer is a machine with few programs, and a release for it.
type installer struct {
	*fixture
	server *releaseServer
}

// newInstaller makes a machine that downloads with curl or wget, or one that has only busybox.
// Its sleep does not wait, unless the shell has a sleep of its own.
func newInstaller(t *testing.T, tool string) installer {
	f := newFixture(t)
	f.need(tool)
	f.write("install.sh", projectFile(t, "install.sh"))
	if tool == "busybox" {
		f.run(`mkdir bin; for name in $(busybox --list); do ln -s "$(type -P busybox)" "bin/$name"; done`, 0)
	} else {
		f.linkPrograms(installerPrograms + " " + tool)
	}
	f.addProgram("bin/sleep", "#!/bin/sh\n")
	return installer{f, f.serveRelease(releasedProgram)}
}

func withEachDownloader(t *testing.T, test func(i installer)) {
	t.Parallel()
	for _, tool := range []string{"curl", "wget", "busybox"} {
		t.Run(tool, func(t *testing.T) { test(newInstaller(t, tool)) })
	}
}

// install runs the script, and checks that it leaves no temporary file.
func (i installer) install(flags string, status int) {
	i.Helper()
	i.run(`PATH=$PWD/bin sh install.sh --repository `+i.server.repository()+` --dir 'my tools' `+flags, status)
	for _, dir := range []string{".tmp", "my tools"} {
		entries, _ := os.ReadDir(i.path(dir)) // it need not exist
		for _, entry := range entries {
			if entry.Name() != "retry" && entry.Name() != "retry.exe" {
				i.Errorf("%s was left in %s", entry.Name(), dir)
			}
		}
	}
}

func (i installer) expectRequests(name string, want int) {
	i.Helper()
	if got := i.server.requestsFor(name); got != want {
		i.Errorf("%s was requested %d times, want %d\nstderr: %s", name, got, want, i.read("stderr"))
	}
}

func TestInstall(t *testing.T) {
	withEachDownloader(t, func(i installer) {
		for _, flags := range []string{"", "--version v1.2.3", "--version=1.2.3"} {
			i.install(flags, 0)
			i.expect("stderr", "")
			i.await("stdout", "my tools is not on the PATH")
			i.run(`'my tools/retry'; echo old >'my tools/retry'`, 0)
			i.expect("stdout", "released\n")
		}
	})
}

func TestInstallRetriesOnlyTemporaryErrors(t *testing.T) {
	withEachDownloader(t, func(i installer) {
		i.server.failFirst(releaseArchive, answerStatus(http.StatusNotFound))
		i.install("", 1)
		i.await("stderr", "404")
		i.expectRequests(releaseArchive, 1)

		i.server.failFirst("checksums.txt", answerStatus(http.StatusTooManyRequests))
		i.server.failFirst(releaseArchive, answerStatus(http.StatusServiceUnavailable), answerPartly)
		i.install("", 0)
		i.await("stderr", "503")
		i.expect("my tools/retry", releasedProgram)
	})
}

func TestInstallKeepsTheOldBinaryAfterABadDownload(t *testing.T) {
	withEachDownloader(t, func(i installer) {
		i.run(`mkdir 'my tools'; echo old >'my tools/retry'`, 0)

		i.server.replace(releaseArchive, i.tarGz("retry", "changed"))
		i.install("", 3)
		i.await("stderr", "wrong checksum")

		i.server.failFirst(releaseArchive, slices.Repeat([]http.HandlerFunc{answerPartly}, 10)...)
		i.install("", 1)
		i.await("stderr", "cannot download http")
		i.expectRequests(releaseArchive, 4)

		i.server.replace("checksums.txt", []byte("<html>Please log in</html>\n00  retry_/../"+releaseArchive))
		i.install("", 1)
		i.await("stderr", "lists no archive")

		i.expect("my tools/retry", "old\n")
	})
}

// answerPartlyWithoutLength cuts a download short in a way that the client cannot notice.
func answerPartlyWithoutLength(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Transfer-Encoding", "identity")
	fmt.Fprint(w, "the start")
}

func TestInstallDownloadsWrongContentAgain(t *testing.T) {
	withEachDownloader(t, func(i installer) {
		i.server.failFirst("checksums.txt", answerPartlyWithoutLength)
		i.server.failFirst(releaseArchive, answerPartlyWithoutLength)
		i.install("", 0)
		i.expect("my tools/retry", releasedProgram)

		i.server.failFirst(releaseArchive, answerPartlyWithoutLength, answerStatus(http.StatusNotFound))
		i.install("", 3)
		i.await("stderr", "wrong checksum")
	})
}

func TestInstallUnderstandsOtherNamesOfADirectory(t *testing.T) {
	i := newInstaller(t, "curl")
	i.run(`mkdir -p user/tools; ln -s user/tools link`, 0)
	for _, dir := range []string{"~/tools", "user/tools/", "./user//tools", "link"} {
		i.run(`HOME=$PWD/user PATH=$PWD/bin:$PWD/user/tools/ sh install.sh --repository `+i.server.repository()+` --dir=`+dir, 0)
		if said := i.read("stdout"); strings.Contains(said, "PATH") {
			t.Errorf("--dir=%s: %s", dir, said)
		}
		i.run(`rm user/tools/retry`, 0)
	}
	i.install("--dir=~other/bin", 2)
}

func TestInstallTakesADriveLetterForARelativePathOutsideWindows(t *testing.T) {
	i := newInstaller(t, "curl")
	for _, dir := range []string{`C:/z`, `d:\z`} {
		i.install("--dir '"+dir+"'", 0)
		i.expect(dir+"/retry", releasedProgram)
	}
	i.run(`HOME=user PATH=$PWD/bin sh install.sh --dir=~/tools --repository `+i.server.repository(), 0)
	i.expect("user/tools/retry", releasedProgram)
}

func TestInstallSaysThatTheTemporaryDirectoryIsFull(t *testing.T) {
	withEachDownloader(t, func(i installer) {
		if exec.Command("unshare", "--map-root-user", "--mount", "true").Run() != nil {
			i.Skip("this system allows no mount namespace")
		}
		i.server.replace(releaseArchive, make([]byte, 1<<20))
		for _, fill := range []string{"cat /dev/zero >small/filler 2>/dev/null", ": the archive fills it"} {
			i.run(`mkdir -p small; unshare --map-root-user --mount sh -c 'mount -t tmpfs -o size=256k tmpfs small || exit 9; `+fill+`
				TMPDIR=small PATH=$PWD/bin sh install.sh --dir tools --repository `+i.server.repository()+`'`, 1)
			if said := i.read("stderr"); !strings.Contains(said, "TMPDIR") || strings.Count(said, "\n") != 1 {
				i.Errorf("%s: stderr: %s", fill, said)
			}
		}
	})
}

func TestInstallRetriesUnderZsh(t *testing.T) {
	i := newInstaller(t, "curl")
	i.need("zsh")
	i.linkPrograms("zsh")
	i.server.failFirst(releaseArchive, slices.Repeat([]http.HandlerFunc{answerStatus(http.StatusServiceUnavailable)}, 3)...)
	i.run(`PATH=$PWD/bin zsh install.sh --dir tools --repository `+i.server.repository(), 0)
	i.expect("tools/retry", releasedProgram)
}

func TestInstallDoesNotRetryAnUntrustedCertificate(t *testing.T) {
	t.Parallel()
	for _, tool := range []string{"curl", "wget"} {
		t.Run(tool, func(t *testing.T) {
			i := newInstaller(t, tool)
			server := httptest.NewUnstartedServer(i.server.Config.Handler)
			server.Config.ErrorLog = log.New(io.Discard, "", 0)
			server.StartTLS()
			defer server.Close()
			i.install("--repository "+server.URL+"/"+releaseRepository, 1)
			if said := i.read("stderr"); !strings.Contains(said, "ca-certificates") || strings.Contains(said, "retrying") {
				t.Errorf("stderr: %s", said)
			}
		})
	}
}

func TestInstallChoosesTheSystemsArchive(t *testing.T) {
	i := newInstaller(t, "curl")
	i.need("unzip")
	pretend := func(system, processor string) {
		i.addProgram("bin/uname", fmt.Sprintf("#!/bin/sh\ncase $1 in -s) echo %s ;; -m) echo %s ;; esac\n", system, processor))
	}
	pretend("MINGW64_NT-10.0", "aarch64")
	i.install("", 0)
	i.expect("my tools/retry.exe", "for Windows")

	pretend("Linux", "riscv64")
	i.install("", 1)
	i.await("stderr", "no release for the processor riscv64")
}

func TestInstallExplainsBadInput(t *testing.T) {
	i := newInstaller(t, "curl")
	i.run(`mkdir -p taken/retry`, 0)
	for _, c := range []struct {
		flags, cause string
		status       int
	}{
		{"--dir", "--dir needs a value", 2},
		{"--force", `unknown argument "--force"`, 2},
		{"--version ../x", "not a tag", 2},
		{"--repository example/retry", "must start with https://", 2},
		{"--version v9.9.9", "404", 1},
		{"--dir install.sh/bin", "cannot write to", 1},
		{"--dir taken", "it is a directory", 1},
	} {
		i.install(c.flags, c.status)
		i.await("stderr", c.cause)
	}
	i.run(`sh install.sh`, 2)
	i.await("stderr", "add --repository")

	i.addProgram("bin/curl", "#!/bin/sh\nexit 99\n")
	i.install("", 1)
	i.await("stderr", "curl exited with status 99")

	i.must(os.Remove(i.path("bin/curl")))
	i.install("", 1)
	i.await("stderr", "neither curl nor wget")
}

func TestThePublishedScriptKnowsItsRelease(t *testing.T) {
	i := newInstaller(t, "curl")
	fillIn := i.part(projectFile(t, ".github/workflows/release.yml"), `^ +(sed .*>dist/install.sh)$`)
	i.env = append(i.env, "GITHUB_SERVER_URL="+i.server.URL, "GITHUB_REPOSITORY="+releaseRepository, "GITHUB_REF_NAME="+releaseTag)
	i.run("mkdir dist; "+fillIn, 0)
	script := []byte(i.read("dist/install.sh"))
	oneLine := "curl -fsSL " + i.server.repository() + "/releases/latest/download/install.sh | sh -s -- "

	i.server.replace("install.sh", script[:len(script)-len("; }\n")])
	i.run("! "+oneLine+"--dir tools", 0) // a partial script runs nothing
	i.expectRequests("checksums.txt", 0)

	i.server.replace("install.sh", script)
	i.run(oneLine+"--help", 0)
	i.await("stdout", "Default: "+releaseTag)
	i.run(oneLine+"--dir tools", 0)
	i.expect("tools/retry", releasedProgram)
}
