//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// chains checks that the cost of a task with resume does not grow with the length of its chain.
// It measures user CPU on a tmpfs, because flushes to a disk would hide that cost.
func (b *bench) chains() {
	const (
		short, long = 300, 3000
		rounds      = 3
		target      = 13.0
	)
	dir, err := os.MkdirTemp("/dev/shm", "retry-bench-")
	if b.check(err); err != nil {
		return
	}
	defer os.RemoveAll(dir)

	var shortRuns, longRuns chainTimes
	for range rounds {
		b.runChain(dir, short, &shortRuns)
		b.runChain(dir, long, &longRuns)
	}
	if b.err != nil {
		return
	}
	fmt.Printf("| user CPU, median of %d | %d tasks | %d tasks | ratio | target |\n|---|---|---|---|---|\n", rounds, short, long)
	printRow := func(name string, shortTimes, longTimes []time.Duration) {
		ratio := float64(median(longTimes)) / float64(median(shortTimes))
		fmt.Printf("| %s | %s | %s | %.1f× | %g×, %s |\n", name,
			milliseconds(median(shortTimes)), milliseconds(median(longTimes)), ratio, target, verdict(ratio <= target))
	}
	printRow("run every task", shortRuns.first, longRuns.first)
	printRow("resume at the last task", shortRuns.resumed, longRuns.resumed)
}

// chainTimes is the user CPU of each round, for retry and its commands together.
type chainTimes struct{ first, resumed []time.Duration }

// runChain runs a chain in a new store, and then resumes it. Each task needs the one before it, and the last one fails.
func (b *bench) runChain(dir string, length int, times *chainTimes) {
	var text strings.Builder
	text.WriteString("[defaults]\nresume = true\nattempts = 1\nstate_dir = 'state'\n[tasks]\nt1 = { run = ['true'] }\n")
	for i := 2; i < length; i++ {
		fmt.Fprintf(&text, "t%d = { run = ['true'], needs = 't%d' }\n", i, i-1)
	}
	fmt.Fprintf(&text, "last = { run = 'exit 7', needs = 't%d' }\n", length-1)
	file := filepath.Join(dir, "retry.toml")
	b.check(os.WriteFile(file, []byte(text.String()), 0o644))
	b.check(os.RemoveAll(filepath.Join(dir, "state")))

	call := func() time.Duration {
		command := b.command(b.retry, "--config", file, "--task", "last")
		if err := command.Run(); command.ProcessState.ExitCode() != 7 {
			b.check(fmt.Errorf("a chain of %d tasks should exit 7: %w", length, err))
			return 0
		}
		return command.ProcessState.UserTime()
	}
	times.first = append(times.first, call())
	// Linux samples user CPU at each clock tick, which is too coarse for one short call.
	const resumes = 8
	var total time.Duration
	for range resumes {
		total += call()
	}
	times.resumed = append(times.resumed, total/resumes)
}
