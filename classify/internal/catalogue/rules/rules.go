// Package rules holds the catalogue's rules, with one file for each tool or family of errors.
//
// The first Kind with a matching rule decides; within it the mildest Grade does, and then the order of All.
package rules

import "slices"

// A Rule recognises one cause of failure.
type Rule struct {
	Name  string // goes into logs and histories, so it stays for good; rules may share one
	Kind  Kind
	Grade Grade  // for the kinds that stop
	Words string // the cause, to follow "exit code 1, "

	// Last limits the rule to this many final lines. Without it an Answer reads the last 60,
	// CommonWords reads the final error lines, and any other kind reads all of the output.
	Last int

	// Patterns are RE2 for text in lower case with single spaces, one fault each. One with ^ or $
	// is matched within a line; in any other a space also stands for a line break.
	Patterns []string
	Statuses string   // HTTP codes such as "408|429", found in any of StatusForms
	Needs    []string // if set, one of these patterns must match too, anywhere in the output
	Unless   []string // patterns that cancel the rule, anywhere in the output, or in the final error lines if it reads those

	// classify.Rules.Judge must not stop on more output than it does today. So it leaves out a rule that is
	// ExplainOnly, and ignores ExplainUnless, which otherwise works like Unless. Use them for each new reason to stop.
	ExplainOnly   bool
	ExplainUnless []string

	Examples        []string // this rule decides each, and every pattern is needed for one
	Counterexamples []string // it decides none, and every Unless and ExplainUnless is needed for one
}

// Kind is a kind of evidence. Giving up on a temporary error is the costly
// mistake, so most reasons to retry come before the reasons to stop.
type Kind int

// The kinds, strongest first.
const (
	FailedTests Kind = iota // retried; a failing test can print any error at all
	Outage                  // retried; tools often go on to say that something is missing
	UsedUp                  // stops; it is often sent as a 429
	Busy                    // retried
	BadOutput               // retried; the next attempt may produce valid output
	Answer                  // stops; a server refused, which explains a closed connection after it
	Dropped                 // retried; a transfer failed or brought the wrong content, and no cause is given
	ToolError               // stops
	CommonWords             // stops
)

// Grade says how much evidence a stop needs.
type Grade string

// The grades, mildest first.
const (
	Guess   Grade = "guess"   // only common words point to it: final if it repeats
	Refusal Grade = "refusal" // the cause may still go away: final unless the job insists
	Mistake Grade = "mistake" // the command or its input is wrong: final
)

// A Sign is a pattern that serves many rules, with a text that needs it.
type Sign struct{ Pattern, Example string }

// All returns every rule. A network fault is named best by its family, and anything else by its tool.
func All() []Rule {
	return slices.Concat(
		testRunners, network,
		curl, ssh, git, gitHub, docker, podman,
		golang, npm, pip, poetryAndUV, conda, cargo, jvm, bundler, composer, dotnet, apt, apk, dnf, homebrew, nix, bazel, compilers,
		helm, kubernetes, terraform, aws, gcloudAndAzure, ansible, databases, modelAPIs,
		certificates, quotas, access, httpStatuses, busy, outageShapes, schemas, anyProgram, commonWords, looseWords,
	)
}
