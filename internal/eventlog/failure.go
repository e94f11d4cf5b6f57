package eventlog

import (
	"fmt"

	"retry/classify"
	"retry/internal/display"
	"retry/internal/judge"
)

// failure describes a failed attempt for a message. Unlike judge.Evidence, it names the flag that is involved.
func failure(attempt *judge.Judgement) string {
	command := attempt.Report.Command
	// In these cases the exit code is not the command's, or says nothing.
	explained := attempt.Step == classify.ByOwnFailure || command.Err != nil || command.LastProbe != nil || attempt.Reason == classify.CheckFailed
	if explained && attempt.Message != "" {
		return attempt.Message
	}
	text := judge.Evidence(attempt.Result)
	code := fmt.Sprintf("exit code %d", attempt.ExitCode)
	switch byOutput := attempt.Step == classify.ByOutput; {
	case attempt.Reason == classify.Timeout && (command.Killed || command.OnTimeout != nil): // so the attempt took longer
		text = "timed out after " + display.Duration(command.Uptime)
	case attempt.Reason == classify.Stall:
		text = "printed nothing within --stall-timeout"
	case attempt.Reason == classify.LogOverflow:
		text = "printed more than --max-output"
	case attempt.Reason == classify.MaxTime:
		text = "stopped by --max-time"
	case command.Ending == judge.OutOfTime:
		text = "its output showed a failure before --max-time stopped it"
	case byOutput && attempt.Reason == classify.OutputMatch && command.Ending == judge.Matched:
		text = "the output matches --fail-if"
	case byOutput && attempt.Reason == classify.OutputMatch:
		text = code + ", but the output matches --fail-if"
	case byOutput && attempt.Reason == classify.OutputMissing:
		text = code + ", but the output does not match --expect"
	case attempt.Reason == classify.RetryFalse, attempt.Step == classify.ByStopMatch: // the reason for giving up says the rest
		text = code
	case attempt.Reason == classify.OutputMatch && attempt.Step == classify.ByRetryRule:
		text = code + ", and the output matches --retry-if"
	}
	text += attempt.KnownError()
	if attempt.Message != "" {
		text += ": " + attempt.Message
	}
	return text
}
