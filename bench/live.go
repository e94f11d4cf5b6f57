//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	noticeTarget         = 100 * time.Millisecond
	liveThroughputTarget = 1.1
	matchGrace           = time.Second
)

func (b *bench) live() {
	b.noticeDelay()
	b.check(os.WriteFile(filepath.Join(b.dir, "text"), b.goSources(), 0o600))
	for _, expr := range []string{everydayPatterns[0], everydayPatterns[len(everydayPatterns)-1]} {
		call := "--fail-if '" + expr + "' cat text text text text | cat"
		b.compare(21,
			pipeline("256 MiB with `--fail-if '"+strings.ReplaceAll(expr, "|", `\|`)+"'`", "$retry -n1 "+call, 0),
			pipeline("the same with `--live`", "$retry -n1 --live "+call, liveThroughputTarget),
		)
	}
}

// noticeDelay measures from printing a match to getting TERM. The second in which the command may exit is left out.
func (b *bench) noticeDelay() {
	const rounds = 21
	const command = `trap 'echo $(( ${EPOCHREALTIME/[.,]} - printed )) >delay; exit' TERM
		printed=${EPOCHREALTIME/[.,]}; printf FATAL; sleep 600 & wait`
	var delays []time.Duration
	for range rounds {
		b.time(timedCommand{argv: []string{b.retry, "-n1", "--live", "--fail-if", "FATAL", "bash", "-c", command}, status: 1})
		text, err := os.ReadFile(filepath.Join(b.dir, "delay"))
		b.check(err)
		microseconds, err := strconv.Atoi(strings.TrimSpace(string(text)))
		b.check(err)
		delays = append(delays, time.Duration(microseconds)*time.Microsecond-matchGrace)
	}
	longest := slices.Max(delays)
	fmt.Printf("In %d rounds, TERM came one second and %s after a match (median), and %s at most; the target is %s, %s.\n\n",
		rounds, milliseconds(median(delays)), milliseconds(longest), milliseconds(noticeTarget), verdict(longest <= noticeTarget))
}

// probes looks at retry while it runs many probes, each of which prints and leaves an orphan.
func (b *bench) probes() {
	const probe = `echo output; echo >>count; (true &)`
	const service = `for count in 1000 5000 10000; do
			until test "$(stat -c %s count)" -ge $count; do sleep 0.2; done
			echo Probes: $count Descriptors: $(ls /proc/$PPID/fd | wc -l) Children: $(cat /proc/$PPID/task/*/children | wc -w) $(cat /proc/$PPID/status)
		done`
	b.check(os.WriteFile(filepath.Join(b.dir, "count"), nil, 0o600))
	output, err := b.command(b.retry, "-n1", "--stall-timeout", "80ms", "--probe", probe, "bash", "-c", service).Output()
	b.check(err)
	fmt.Println("| probes | resident | descriptors | threads | child processes |\n|---|---|---|---|---|")
	for line := range strings.Lines(string(output)) {
		fmt.Printf("| %d | %.1f MiB | %d | %d | %d |\n", statusField(line, "Probes"), float64(statusField(line, "VmRSS"))/1024,
			statusField(line, "Descriptors"), statusField(line, "Threads"), statusField(line, "Children"))
	}
}
