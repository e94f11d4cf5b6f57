package job

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"retry/internal/judge"
	"retry/internal/process"
)

// The variables that a command and its hooks get.
const (
	varAttempt      = "RETRY_ATTEMPT"
	varAttemptLimit = "RETRY_ATTEMPT_LIMIT"
	varJobID        = process.JobVariable
	varLastExitCode = "RETRY_LAST_EXIT_CODE"
	varLastClass    = "RETRY_LAST_CLASS"
	varLastReason   = "RETRY_LAST_REASON"
	varLastOutput   = "RETRY_LAST_OUTPUT"
	varHook         = process.HookVariable
)

// The variables that only hooks get. A nested retry passes them on to its command, which may be the one that alerts.
const (
	varJobName    = "RETRY_JOB_NAME"
	varStopReason = "RETRY_STOP_REASON"
	varLastError  = "RETRY_LAST_ERROR"
	varExitStatus = "RETRY_EXIT_STATUS"
)

// maxVariable is more than any message needs, and less than every system allows for one variable.
const maxVariable = 16 << 10

// failureVariables describes a failed attempt to whatever runs next. After a success there are none.
func failureVariables(r *judge.Record) []string {
	attempt := r.Attempt
	if attempt.Passed() {
		return nil
	}
	variables := []string{
		varLastExitCode + "=" + strconv.Itoa(attempt.ExitCode),
		varLastClass + "=" + string(attempt.Class),
		varLastReason + "=" + string(attempt.Reason),
	}
	if r.OutputPath != "" {
		variables = append(variables, varLastOutput+"="+r.OutputPath)
	}
	return variables
}

// giveUpVariables describes a job that has given up, and would now end with this status.
func giveUpVariables(r *judge.Record, status int) []string {
	return []string{
		varStopReason + "=" + string(r.StopReason),
		textVariable(varLastError, r.FinalError()),
		varExitStatus + "=" + strconv.Itoa(status),
	}
}

// textVariable makes an entry that cannot keep a hook from starting.
// As in the JSON log, each byte that is not UTF-8 becomes U+FFFD. So does NUL.
func textVariable(name, value string) string {
	value = strings.Map(func(char rune) rune {
		if char == 0 {
			return utf8.RuneError
		}
		return char
	}, value)
	if len(value) > maxVariable {
		value = strings.ToValidUTF8(value[:maxVariable], "") + "..."
	}
	return name + "=" + value
}
