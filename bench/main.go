//go:build linux

// Bench measures retry beside similar tools and baselines, and prints the tables of docs/performance.md. Run it with "make bench".
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// bench is one run. Its first error stops all further measuring.
type bench struct {
	retry, released, floor, debian string
	linked                         string // retry where the linker wrote it
	dir                            string // for scratch files
	err                            error
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() (err error) {
	var b bench
	for name, path := range map[string]*string{"retry": &b.retry, "released": &b.released, "floor": &b.floor, "debian": &b.debian} {
		flag.Func(name, "the path of this program", func(given string) (err error) {
			*path, err = filepath.Abs(given)
			return err
		})
	}
	flag.Parse()
	if _, err := os.Stat(b.debian); err != nil {
		fmt.Println("Debian's retry is not at hand, so it is left out.")
		b.debian = ""
	}
	if b.dir, err = os.MkdirTemp("", "retry-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	b.linked = b.retry
	b.retry = b.install(b.retry)
	b.released = b.install(b.released)
	b.floor = b.install(b.floor)

	measured := false
	for _, part := range []struct {
		name    string
		measure func()
	}{
		{"start", b.startUp}, {"attempts", b.attempts}, {"history", b.history}, {"timers", b.timers},
		{"streams", b.streams}, {"terminal", b.terminal}, {"patterns", b.patterns}, {"memory", b.memory}, {"leaks", b.leaks},
		{"chains", b.chains}, {"live", b.live}, {"probes", b.probes},
	} {
		if b.err == nil && (flag.NArg() == 0 || slices.Contains(flag.Args(), part.name)) {
			fmt.Printf("\n## %s\n\n", part.name)
			part.measure()
			measured = true
		}
	}
	if !measured {
		return errors.New("no such part")
	}
	return b.err
}

// install copies a program in pieces, as tar does. The way a file entered the page cache decides how Linux
// maps it: the linker's own output starts more slowly, and a single write makes all of it count as resident.
func (b *bench) install(path string) string {
	installed := filepath.Join(b.dir, filepath.Base(path))
	b.check(exec.Command("dd", "bs=32k", "if="+path, "of="+installed).Run())
	b.check(os.Chmod(installed, 0o755))
	return installed
}

func (b *bench) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func verdict(met bool) string {
	if met {
		return "met"
	}
	return "MISSED"
}
