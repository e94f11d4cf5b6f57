package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
)

// minStoppedPercent is how many of the permanent failures retry must stop by the second attempt.
const minStoppedPercent = 85

type options struct {
	retry  string
	quick  bool
	unseen bool
	jobs   int
	save   string
	tools  []string // empty means all
}

func main() {
	var o options
	flag.StringVar(&o.retry, "retry", "./retry", "the `path` of the binary to measure")
	flag.BoolVar(&o.quick, "quick", false, "run only the quick subset, and fail if one of its tools is missing")
	flag.BoolVar(&o.unseen, "unseen", false, "run the tools that the rules were not tuned on")
	flag.IntVar(&o.jobs, "jobs", 2*runtime.NumCPU(), "how many cases run at once")
	flag.StringVar(&o.save, "save", "", "write every case with its output to this `file`, as JSON lines")
	flag.Parse()
	o.tools = flag.Args()

	err := inLoopbackNamespace(o.measure)
	if err == nil {
		return
	}
	// The process inside the namespace has already printed its error.
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || !exit.Exited() {
		fmt.Fprintln(os.Stderr, "accuracy:", err)
	}
	os.Exit(1)
}

func (o options) measure() error {
	if o.jobs < 1 {
		return errors.New("-jobs must be at least 1")
	}
	retry, err := filepath.Abs(o.retry)
	if err != nil {
		return err
	}
	if _, err := exec.LookPath(retry); err != nil {
		return err
	}
	cases, skipped, err := o.selectCases()
	if err != nil {
		return err
	}
	if o.quick && len(skipped) > 0 {
		return fmt.Errorf("the quick subset needs programs that are not installed: %v", skipped)
	}

	if err := checkSetUp(runAll(retry, withoutFaults(cases), o.jobs)); err != nil {
		return err
	}

	results := runAll(retry, cases, o.jobs)
	printTable(os.Stdout, results, skipped)
	printFindings(os.Stdout, results)
	if o.save != "" {
		if err := save(o.save, results); err != nil {
			return err
		}
	}
	return o.check(tallyOf(results))
}

// selectCases returns the cases to run, and the programs whose absence left other cases out.
func (o options) selectCases() (cases []testCase, skipped []string, err error) {
	all := slices.Concat(networkScenarios, wrappedScenarios, localScenarios)
	if o.unseen {
		all = unseenScenarios()
	}
	for _, name := range o.tools {
		if !slices.ContainsFunc(all, func(s scenario) bool { return s.tool == name }) {
			return nil, nil, fmt.Errorf("no tool is named %q", name)
		}
	}
	for _, s := range all {
		if o.quick && !s.quick || len(o.tools) > 0 && !slices.Contains(o.tools, s.tool) {
			continue
		}
		if missing := s.missingPrograms(); len(missing) > 0 {
			skipped = append(skipped, missing...)
			continue
		}
		for _, f := range s.faults {
			cases = append(cases, testCase{s, f})
		}
	}
	slices.Sort(skipped)
	return cases, slices.Compact(skipped), nil
}

// withoutFaults returns a case with a working server for each scenario that has one.
func withoutFaults(cases []testCase) (working []testCase) {
	for _, c := range cases {
		if s := c.scenario; s.site != nil && c.fault.name == s.faults[0].name {
			s.served = s.site
			working = append(working, testCase{s, notFound})
		}
	}
	return working
}

// checkSetUp makes sure that a tool fails because of the fault, and not because its scenario is wrong.
func checkSetUp(working []result) error {
	var errs []error
	for _, r := range working {
		if r.Broken != "" {
			errs = append(errs, fmt.Errorf("%s: %s", r.Script, r.Broken))
		} else if !r.succeeded() {
			errs = append(errs, fmt.Errorf("%s fails with a working server:\n%s", r.Script, r.Attempts[0].Output))
		}
	}
	return errors.Join(errs...)
}

func runAll(retry string, cases []testCase, jobs int) []result {
	results := make([]result, len(cases))
	slots := make(chan struct{}, jobs)
	var running sync.WaitGroup
	for i, c := range cases {
		if i == 0 || c.scenario.tool != cases[i-1].scenario.tool {
			fmt.Fprintf(os.Stderr, "accuracy: case %d of %d, %s\n", i+1, len(cases), c.scenario.tool)
		}
		slots <- struct{}{}
		running.Go(func() {
			results[i] = c.run(retry)
			<-slots
		})
	}
	running.Wait()
	return results
}

func save(path string, results []result) error {
	var lines []byte
	for _, r := range results {
		line, err := json.Marshal(r)
		if err != nil {
			return err
		}
		lines = append(append(lines, line...), '\n')
	}
	return os.WriteFile(path, lines, 0o644)
}

// check applies the limits. They are for the cases that the rules were tuned on, and the floor is not for a single tool.
func (o options) check(total tally) error {
	switch {
	case total.broken > 0:
		return fmt.Errorf("%d cases could not be measured", total.broken)
	case total.temporary+total.permanent == 0:
		return errors.New("nothing was measured")
	case o.unseen:
		return nil
	case total.givenUp > 0:
		return fmt.Errorf("retry gave up on %d temporary faults", total.givenUp)
	case len(o.tools) == 0 && 100*total.stopped < minStoppedPercent*total.permanent:
		return fmt.Errorf("retry stopped only %d of %d permanent failures, and it must stop %d%%", total.stopped, total.permanent, minStoppedPercent)
	}
	return nil
}
