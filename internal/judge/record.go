package judge

import (
	"cmp"
	"fmt"
	"time"

	"retry/classify"
	"retry/runner"
)

// A Record is all that is known about an attempt once the runner has decided what follows it. Nothing changes it
// afterwards. The log line, the history's row and the hooks' variables are each a function of it.
//
// It has two results, which can differ: a job can fail after a successful attempt, as with --consecutive,
// and with --until-failure it can succeed after an attempt that ran out of time.
type Record struct {
	runner.Event            // what follows; its Last is the result of the job
	Attempt      *Judgement // the result of the last attempt
	Hidden       *Judgement // the failure before it, if the last attempt hides that; otherwise nil

	Elapsed    time.Duration // of the attempts, hooks and waits in this process
	TimeLeft   time.Duration // of --max-time, if that is set
	OutputPath string        // the file with the end of a failed attempt's output, if there is one
}

// Job returns the result of the job so far.
func (r *Record) Job() runner.Result { return r.Last }

// FinalError says why a job has given up: in the command's own words if it gave any, and else in ours.
func (r *Record) FinalError() string {
	job := r.Job()
	if r.StopReason == StopMaxRestarts && r.Attempt.Passed() {
		return Evidence(job)
	}
	return cmp.Or(job.Message, Evidence(job)+r.Attempt.KnownError())
}

// Evidence says what shows a failure. Scripts read these words in final_error, so they must not change.
func Evidence(result runner.Result) string {
	code := fmt.Sprintf("exit code %d", result.ExitCode)
	switch result.Reason {
	case classify.Signal:
		if result.Signal != "" {
			return "killed by " + result.Signal
		}
	case classify.Timeout:
		return "timed out"
	case classify.Stall:
		return "printed nothing for too long"
	case classify.MaxTime:
		return "ended by --max-time"
	case classify.LogOverflow:
		return "printed too much"
	case classify.OutputMatch:
		return code + ", output matched a pattern"
	case classify.OutputMissing:
		return code + ", output lacks what --expect asks for"
	case classify.ResponseError:
		return code + ", error response"
	case classify.RetryFalse:
		return code + `, response says "retry": false`
	}
	return code
}
