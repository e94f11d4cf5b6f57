package job

import (
	"errors"
	"fmt"

	"retry/internal/capture"
	"retry/internal/judge"
	"retry/internal/stream"
	"retry/runner"
)

// heldOutput owns what --hold-stdout and --hold-stderr hold back, until retry knows where to write it.
type heldOutput struct {
	toStdout, toStderr *stream.Sink

	stdout, stderr *capture.Held // of the last attempt
	earlierStderr  *capture.Held // of the attempt before, if that says more about the failure
	result         *capture.Held // the stdout of the last attempt that succeeded
}

// add takes the output of an attempt. With keepEarlier, the stderr of the attempt before it is kept too.
func (h *heldOutput) add(judged *judge.Judgement, keepEarlier bool) {
	if keepEarlier {
		h.earlierStderr = h.stderr
	} else {
		h.stderr.Drop()
	}
	output := judged.Report.Command.Output
	h.stdout, h.stderr = output.HeldStdout, output.HeldStderr
	if judged.Passed() {
		h.result.Drop()
		h.result = h.stdout
	}
}

// deliver writes the output of a job that has succeeded.
func (h *heldOutput) deliver() error {
	if err := h.stderr.Release(h.toStderr); err != nil {
		return fmt.Errorf("cannot write the held output to stderr: %w", err)
	}
	if err := h.result.Release(h.toStdout); err != nil {
		return fmt.Errorf("cannot write the held output to stdout: %w", err)
	}
	return nil
}

// showOnStderr writes the last attempt's stdout, unless that has been delivered, and at the job's end its stderr.
func (h *heldOutput) showOnStderr(event runner.Event) error {
	err := h.stdout.Show(h.toStderr)
	if h.stdout != h.result {
		h.stdout.Drop()
	}
	h.stdout = nil
	if event.Final() {
		err = errors.Join(err, h.earlierStderr.Release(h.toStderr), h.stderr.Release(h.toStderr))
	}
	return err
}

func (h *heldOutput) drop() { h.result.Drop() }
