package classify

// A Step is the part of the order of rules that has decided a verdict. The empty Step means that none has.
type Step string

// The steps, in their order.
const (
	ByOwnFailure    Step = "own_failure"     // Context.OwnFailure
	ByCancel        Step = "cancel"          // Outcome.Canceled
	ByClosedStdout  Step = "closed_stdout"   // nothing reads stdout any more
	ByLimit         Step = "limit"           // the caller has stopped the attempt, and it is retried
	ByStopOnEnded   Step = "stop_on_ended"   // the same, but Rules.StopOnEnded lists that limit
	BySuccess       Step = "success"         // the exit code means success, and nothing makes the attempt fail
	ByOutput        Step = "output"          // the response or a pattern makes it fail
	ByCheck         Step = "check"           // the check makes it fail
	ByStopOn        Step = "stop_on"         // Rules.StopOn lists the exit code
	ByFinalExitCode Step = "final_exit_code" // 78, 126 or 127
	ByRetryFalse    Step = "retry_false"     // the response says "retry": false
	ByStopMatch     Step = "stop_match"      // Outcome.StopMatched
	ByRetryRule     Step = "retry_rule"      // Rules.RetryOn lists the exit code, or Outcome.RetryMatched
	ByNoRetryRule   Step = "no_retry_rule"   // Rules.RetryOn or Rules.RetryIf is set, and neither matches
	ByCatalogue     Step = "catalogue"       // a rule of the catalogue, at once
	BySuspicion     Step = "suspicion"       // a rule that would stop, but has not been repeated yet
	ByRepeat        Step = "repeat"          // a rule that stops because it has been repeated
	ByDefault       Step = "default"         // no rule applies, so the failure is retried
)
