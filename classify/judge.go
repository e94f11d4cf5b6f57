package classify

import (
	"slices"
	"time"

	"retry/classify/internal/catalogue"
)

// CodeRange is the exit codes from First to Last. Death by signal N is code 128+N.
type CodeRange struct{ First, Last int }

// Codes is a set of exit codes.
type Codes []CodeRange

// Contains reports whether code is in the set.
func (c Codes) Contains(code int) bool {
	return slices.ContainsFunc(c, func(r CodeRange) bool { return r.First <= code && code <= r.Last })
}

// Outcome is what happened in one attempt.
type Outcome struct {
	ExitCode int       // 128+N if signal N killed the command
	EndedAt  time.Time // what a Retry-After date is measured from
	Canceled bool

	// Cause is empty if the command exited by itself. Otherwise it is Signal, NotFound,
	// NotExecutable, or why the caller stopped it: Timeout, Stall, MaxTime or LogOverflow.
	Cause Reason

	RetryMatched  bool // the output has a pattern that calls for a retry
	StopMatched   bool // the output has a pattern that forbids one
	FailMatched   bool // the output has a pattern that makes a success a failure
	ExpectMissing bool // the output lacks a pattern that a success must have
	CheckFailed   bool

	Tail      []byte // the end of stdout and stderr, without colour codes and with LF line ends
	Stdout    []byte // stdout, or its end; read only with Rules.Response
	StdoutCut bool   // Stdout lacks its start
}

// Rules says how to judge. With the zero Rules, 0 succeeds, 78, 126 and 127 stop, and the rest is retried.
type Rules struct {
	SuccessOn   Codes    // empty means 0
	StopOn      Codes    // in addition to 78, 126 and 127
	StopOnEnded []Reason // the causes, such as Timeout, that are not retried
	RetryOn     Codes    // if not empty, only these and RetryMatched are retried
	RetryIf     bool     // only RetryMatched and RetryOn are retried
	Response    bool     // stdout holds a JSON response
	Catalogue   bool     // read Tail for common tools' errors and for Retry-After
}

// Context is what a program knows about an attempt besides its Outcome, and which optional parts of the order it uses.
type Context struct {
	OwnFailure   Verdict // unless it is zero, the caller itself has failed, and this is the verdict
	StdoutClosed bool    // nothing reads stdout any more, so a failure is a cancel
	OutputLost   bool    // some of stdout had no reader, so even a success is a cancel
	BusyProgram  bool    // the exit code 126 only means that the program was still being written

	CountPrintedFailure bool // an attempt that MaxTime has stopped fails by what it had printed, if that was a failure
	WidenRetryIf        bool // beside Rules.RetryIf, the temporary errors of the catalogue are retried too

	RequireRepeat bool   // a Guess stops only if its rule is RepeatedRule, and never if the output involves the network
	Insist        bool   // with it, any Guess or Refusal stops only if its rule is RepeatedRule
	RepeatedRule  string // the rule that has matched the attempts before this one for long enough
}

// A Decision is a verdict, and what has led to it.
type Decision struct {
	Verdict
	Step    Step
	Finding Finding // set if a rule of the catalogue decided

	// StatedWait is the wait that a rate limit states in its message, as in "try again in 2s". It needs Rules.Catalogue.
	// It is less certain than Verdict.RetryAfter, so it should be no reason to give up.
	StatedWait time.Duration
}

// Judge returns the verdict on an outcome. It knows of no other attempt, so a rule of any Grade
// stops at once, and it leaves out the catalogue's less certain rules.
//
// Deprecated: Use [Rules.Explain], which uses the whole catalogue and says how certain a stop is.
func (r Rules) Judge(o Outcome) Verdict {
	return newOrder(r, o, Context{}, (*catalogue.Output).CautiousRule).decide().Verdict
}

// Explain returns the verdict on an outcome, and what the catalogue found if one of its rules decided.
// The caller should act on a Guess only when the next attempt fails by the same rule. Many tools report an outage
// in words that make a Guess, so [Rules.Decide] with Context.RequireRepeat is safer where the network is involved.
//
// The catalogue does not stop on an error that the exit code contradicts, such as git's "fatal:" with
// curl's code 22. Code 1 contradicts nothing, so use it if the real code is not known.
func (r Rules) Explain(o Outcome) (Verdict, Finding) {
	decision := newOrder(r, o, Context{}, (*catalogue.Output).Rule).decide()
	return decision.Verdict, decision.Finding
}

// Decide returns the verdict on an outcome together with the step of the order that has decided it.
// With the zero Context, the verdict is that of [Rules.Explain].
func (r Rules) Decide(o Outcome, c Context) Decision {
	order := newOrder(r, o, c, (*catalogue.Output).Rule)
	decision := order.decide()
	if r.Catalogue && decision.Class.Retried() {
		decision.StatedWait = order.tail.StatedWait(o.EndedAt)
	}
	return decision
}
