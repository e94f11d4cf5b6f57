package classify

import (
	"cmp"
	"slices"

	"retry/classify/internal/catalogue"
	"retry/classify/internal/catalogue/rules"
)

const (
	statusJudgedFailure = 1
	statusConfigError   = 78 // EX_CONFIG
	statusEnded         = 124
	statusNotExecutable = 126
	statusNotFound      = 127
)

// A lookup returns the catalogue's rule for an output and its exit code, or nil.
type lookup func(output *catalogue.Output, code int) *rules.Rule

// An order applies the order of rules to one attempt. The numbers in its comments are the steps of docs/judging.md.
type order struct {
	rules   Rules
	outcome Outcome
	context Context
	reply   response
	tail    *catalogue.Output
	find    lookup
}

func newOrder(r Rules, o Outcome, c Context, find lookup) *order {
	var reply response
	if r.Response {
		reply = parseResponse(o.Stdout, o.StdoutCut)
	}
	return &order{rules: r, outcome: o, context: c, reply: reply, tail: catalogue.NewOutput(o.Tail), find: find}
}

// decide returns the decision of the first step that applies.
func (o *order) decide() Decision {
	switch {
	case !o.context.OwnFailure.Passed(): // 1
		return Decision{Step: ByOwnFailure, Verdict: o.context.OwnFailure}
	case o.outcome.Canceled: // 2
		return canceled(ByCancel, o.outcome.ExitCode)
	}
	// A closed stdout belongs to step 2, but it depends on whether the command has failed, and keeps its status.
	ofCommand := o.judgeCommand()
	if o.context.OutputLost || o.context.StdoutClosed && !ofCommand.Passed() {
		return canceled(ByClosedStdout, ofCommand.Status)
	}
	if printed := o.printedFailure(); !printed.Passed() { // 3
		return printed
	}
	return ofCommand
}

func canceled(step Step, status int) Decision {
	return Decision{Step: step, Verdict: Verdict{Class: Canceled, Reason: Signal, Status: status}}
}

func (o *order) judgeCommand() Decision {
	switch {
	case slices.Contains([]Reason{Timeout, Stall, MaxTime, LogOverflow}, o.outcome.Cause): // 3
		return o.judgeLimit()
	case o.isSuccessCode(): // 4
		return o.judgeSuccessCode()
	}
	return o.judgeFailureCode() // 5 to 8
}

// printedFailure returns the failure that an attempt had already printed when MaxTime stopped it, if that counts.
func (o *order) printedFailure() Decision {
	if !o.context.CountPrintedFailure || o.outcome.Cause != MaxTime {
		return Decision{}
	}
	ofResponse := Verdict{Status: statusJudgedFailure, Message: o.reply.message, RetryAfter: o.reply.retryAfter}
	switch {
	case o.reply.failed && o.reply.final:
		ofResponse.Class, ofResponse.Reason = Deterministic, RetryFalse
		return Decision{Step: ByRetryFalse, Verdict: ofResponse}
	case o.reply.failed:
		ofResponse.Class, ofResponse.Reason = Transient, ResponseError
		return Decision{Step: ByOutput, Verdict: ofResponse}
	case o.outcome.FailMatched:
		return Decision{Step: ByOutput, Verdict: Verdict{Class: ContractFailure, Reason: OutputMatch, Status: statusJudgedFailure}}
	}
	return Decision{}
}

func (o *order) judgeLimit() Decision {
	limit := o.outcome.Cause
	switch {
	case o.rules.StopOn.Contains(statusEnded):
		return o.failure(ByStopOn, Deterministic, limit, statusEnded)
	case slices.Contains(o.rules.StopOnEnded, limit):
		return o.failure(ByStopOnEnded, Deterministic, limit, statusEnded)
	}
	return o.failure(ByLimit, Transient, limit, statusEnded)
}

func (o *order) isSuccessCode() bool {
	switch {
	case o.outcome.Cause == NotFound, o.outcome.Cause == NotExecutable:
		return false
	case len(o.rules.SuccessOn) == 0:
		return o.outcome.ExitCode == 0
	}
	return o.rules.SuccessOn.Contains(o.outcome.ExitCode)
}

func (o *order) judgeSuccessCode() Decision {
	step, class, reason := ByOutput, ContractFailure, ResponseError
	switch {
	case o.reply.fault != "":
	case o.reply.failed:
		class = Transient
	case o.outcome.FailMatched:
		reason = OutputMatch
	case o.outcome.ExpectMissing:
		reason = OutputMissing
	case o.outcome.CheckFailed:
		step, class, reason = ByCheck, TestFailure, CheckFailed
	default:
		return Decision{Step: BySuccess}
	}
	if stopStep, stopReason := o.stopInOutput(); stopStep != "" {
		step, class, reason = stopStep, Deterministic, stopReason
	}
	decision := o.failure(step, class, reason, statusJudgedFailure)
	decision.Message = cmp.Or(o.reply.fault, decision.Message)
	return decision
}

// stopInOutput returns the stop rule that the output matches, or nothing.
func (o *order) stopInOutput() (Step, Reason) {
	switch {
	case o.reply.final:
		return ByRetryFalse, RetryFalse
	case o.outcome.StopMatched:
		return ByStopMatch, OutputMatch
	}
	return "", ""
}

func (o *order) judgeFailureCode() Decision {
	code := o.outcome.ExitCode
	status := cmp.Or(code, statusJudgedFailure) // 0 may be missing from the success codes
	reason := cmp.Or(o.outcome.Cause, ExitCode)
	listed := o.rules.RetryOn.Contains(code)
	stopStep, stopReason := o.stopInOutput()
	switch {
	// 5
	case o.rules.StopOn.Contains(code):
		return o.failure(ByStopOn, Deterministic, reason, status)
	case isFinalExitCode(code) && !listed && (!o.context.BusyProgram || o.outcome.StopMatched):
		return o.failure(ByFinalExitCode, Deterministic, reason, status)
	case stopStep != "":
		return o.failure(stopStep, Deterministic, stopReason, status)

	// 6
	case listed:
		return o.failure(ByRetryRule, Transient, reason, status)
	case o.outcome.RetryMatched:
		return o.failure(ByRetryRule, Transient, OutputMatch, status)
	case len(o.rules.RetryOn) > 0:
		return o.failure(ByNoRetryRule, Deterministic, reason, status)
	case o.rules.RetryIf:
		if rule := o.ruleBesideRetryIf(); rule != nil {
			return o.judgeByRule(rule, reason, status)
		}
		return o.failure(ByNoRetryRule, Deterministic, reason, status)

	// 7
	case o.rules.Catalogue && !o.context.BusyProgram:
		if rule := o.find(o.tail, code); rule != nil {
			return o.judgeByRule(rule, reason, status)
		}
	}
	return o.failure(ByDefault, Transient, reason, status) // 8
}

// isFinalExitCode reports whether a failure with this code is retried only if Rules.RetryOn lists it.
func isFinalExitCode(code int) bool {
	return code == statusConfigError || code == statusNotExecutable || code == statusNotFound
}

// ruleBesideRetryIf returns the rule of the catalogue that decides although Rules.RetryIf has not matched, or nil.
func (o *order) ruleBesideRetryIf() *rules.Rule {
	if !o.rules.Catalogue || !o.context.WidenRetryIf {
		return nil
	}
	rule := o.find(o.tail, o.outcome.ExitCode)
	if rule != nil && (classOf(rule) == Transient || o.context.Insist && o.requiresRepeat(Grade(rule.Grade))) {
		return rule
	}
	return nil
}

func (o *order) judgeByRule(rule *rules.Rule, reason Reason, status int) Decision {
	finding := Finding{Words: rule.Words, Grade: Grade(rule.Grade)}
	step, class := ByCatalogue, classOf(rule)
	switch {
	case !o.requiresRepeat(finding.Grade):
	case !o.context.Insist && o.tail.InvolvesNetwork(): // an outage can look like this, and outlasts a repeat
		class = Transient
	case rule.Name == o.context.RepeatedRule:
		step = ByRepeat
	default:
		step, class = BySuspicion, Transient
	}
	decision := o.failure(step, class, reason, status)
	decision.Rule = rule.Name
	decision.Finding = finding
	return decision
}

// requiresRepeat reports whether a rule of this grade only suggests a permanent error, so that a repeat must show it.
func (o *order) requiresRepeat(grade Grade) bool {
	return o.context.RequireRepeat && (grade == Guess || grade == Refusal && o.context.Insist)
}

func classOf(rule *rules.Rule) Class {
	switch {
	case rule.Kind == rules.FailedTests:
		return TestFailure
	case rule.Kind == rules.BadOutput:
		return ContractFailure
	case rule.Kind == rules.UsedUp:
		return BudgetExhausted
	case rule.Grade != "":
		return Deterministic
	}
	return Transient
}

// failure builds a decision, with the message and the wait that the output gives.
func (o *order) failure(step Step, class Class, reason Reason, status int) Decision {
	verdict := Verdict{Class: class, Reason: reason, Status: status, Message: o.reply.message, RetryAfter: o.reply.retryAfter}
	if o.rules.Catalogue {
		if wait, found := catalogue.RetryAfter(o.outcome.Tail, o.outcome.EndedAt); found {
			verdict.RetryAfter = max(verdict.RetryAfter, wait)
		}
	}
	return Decision{Step: step, Verdict: verdict}
}
