package classify

import "retry/classify/internal/catalogue"

// Grade says how far a catalogue rule that stops can be trusted.
type Grade string

// The grades, spelled as in logs.
const (
	Mistake Grade = "mistake" // the command or its input is wrong, and waiting cannot fix that
	Refusal Grade = "refusal" // a tool or server refused, but the cause may still go away
	Guess   Grade = "guess"   // only common words point to it
)

// Finding is what the catalogue rule that decided a Verdict found in the output.
type Finding struct {
	Words string // from the rule, never from the output; they may change from one release to the next
	Grade Grade  // empty if the failure is retried
}

// Describe returns a Verdict's Rule in words, such as "the repository was not found", or "" for an unknown rule.
// Where several findings share the name, these words cover them all.
func Describe(rule string) string { return catalogue.Describe(rule) }

// RuleFor returns the name of the catalogue's rule for the output of a failure, or "" if there is none. Unlike
// [Rules.Explain], it asks the catalogue even if an earlier step would decide. Use the exit code 0 if there is none.
func RuleFor(tail []byte, exitCode int) string {
	if exitCode == 0 || isFinalExitCode(exitCode) { // these say nothing about the error that was printed
		exitCode = statusJudgedFailure
	}
	if rule := catalogue.Lookup(tail, exitCode); rule != nil {
		return rule.Name
	}
	return ""
}
