package job

import (
	"context"
	"time"

	"retry/internal/capture"
	"retry/internal/hook"
	"retry/internal/judge"
	"retry/internal/process"
)

const (
	// probeKillAfter limits --kill-after for a probe, because the next probe and the next attempt wait for it.
	probeKillAfter = time.Second
	// maxProbeOutput is how much of the end of the last probe's output is shown.
	maxProbeOutput = 4 << 10
)

// A prober runs --probe beside the command, on a goroutine of its own. That goroutine uses the launcher, the log
// and the output, so nothing else may use them until stop has returned.
type prober struct {
	launcher *launcher
	command  *launch
	process  *process.Process

	stalled chan struct{} // closed when no probe has succeeded for --stall-timeout
	stop    func()

	// Read these only after stop.
	healthyAt time.Time // when the last successful probe ended, or else when the command started
	last      judge.Run
}

// startProbing returns a prober that does nothing if the launch has no probe.
func (l *launcher) startProbing(command *launch, p *process.Process, started time.Time) *prober {
	pr := &prober{launcher: l, command: command, process: p, stop: func() {}, healthyAt: started}
	if !command.probed {
		return pr
	}
	ctx, cancel := context.WithCancel(l.host.ctx) // an orderly shutdown is no stall
	done := make(chan struct{})
	pr.stalled = make(chan struct{})
	pr.stop = func() {
		cancel()
		<-done
	}
	go func() {
		defer close(done)
		pr.probeUntilStalled(ctx)
	}()
	return pr
}

func (pr *prober) probeUntilStalled(ctx context.Context) {
	limit := pr.launcher.config.StallTimeout
	pause, longest := limit/4, max(limit/2, 1)
	for {
		limitAt := pr.healthyAt.Add(limit)
		select {
		case <-time.After(min(pause, time.Until(limitAt))):
		case <-ctx.Done():
			return
		}
		// The last probe starts at the limit, so an earlier one must make room for it.
		left := time.Until(limitAt)
		timeout, isLast := min(longest, left), left <= 0
		if isLast {
			timeout = longest
		}
		switch healthy := pr.probe(ctx, timeout); {
		case ctx.Err() != nil:
			return
		case healthy:
			pr.healthyAt = time.Now()
		case isLast:
			close(pr.stalled)
			return
		}
	}
}

// probe runs one probe. One that cannot run says nothing about the command, and must not get it stopped.
func (pr *prober) probe(ctx context.Context, timeout time.Duration) (healthy bool) {
	l := pr.launcher
	if !l.isDue(hook.Probe) {
		return true
	}
	spec := l.hook(hook.Probe, pr.command.at)
	spec.beside = pr.process
	spec.at.deadline = time.Time{}
	spec.timeout, spec.killAfter = timeout, min(spec.killAfter, probeKillAfter)
	spec.canceled = ctx.Done()
	spec.watch = capture.Watch{ToStderr: true, Both: true, Drop: true, Pty: capture.PtyNever}
	spec.endLeftovers = true // otherwise they would pile up

	pr.last = l.run(spec)
	couldNotRun := pr.last.Err != nil || pr.last.Code == judge.StatusNotExecutable || pr.last.Code == judge.StatusNotFound
	if couldNotRun && !l.warnedOfProbe {
		l.warnedOfProbe = true
		why := "it " + pr.last.Failure()
		if pr.last.Err != nil {
			why = pr.last.Err.Error()
		}
		l.log.Warn("--probe cannot run, so it counts as a success and no stall is noticed: " + why)
	}
	return pr.last.Code == 0 || couldNotRun
}

// showProbeOutput writes the end of a probe's output to stderr and to the attempt's log.
func (l *launcher) showProbeOutput(command *launch, probe *judge.Run) {
	output := probe.Output.Tail
	output = output[max(0, len(output)-maxProbeOutput):]
	if command.copyTo != nil {
		_, _ = command.copyTo.Write(output) // the log's owner reports its errors
	}
	_, _ = l.host.output.Stderr.Write(output) // there is nowhere left to report it
}
