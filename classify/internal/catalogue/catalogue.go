// Package catalogue recognises the error messages of common tools, by the rules in the package below it. It does no I/O.
package catalogue

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"retry/classify/internal/catalogue/rules"
)

// answerLines is how far from the end a server's answer still explains a failure.
const answerLines = 60

// An Output is the end of a failed command's output. It is split into lines once, when a method first needs them.
type Output struct {
	raw   []byte
	lines func() []line
	whole func() *text
}

// NewOutput takes output that need not be UTF-8 or begin at the start of a line. The result is safe for concurrent use.
func NewOutput(raw []byte) *Output {
	o := outputOf(func() []line { return messageLines(raw) })
	o.raw = raw
	return o
}

func outputOf(lines func() []line) *Output {
	o := &Output{lines: sync.OnceValue(lines)}
	o.whole = sync.OnceValue(func() *text { return newText(o.lines()) })
	return o
}

// Rule returns the rule that explains the output and the command's exit status, or nil.
func (o *Output) Rule(status int) *rules.Rule { return o.lookUp(matchers(), fullEvidence, status) }

// CautiousRule is Rule for a caller that stops on a guess without waiting for a repeat.
// Only the rules in rules.JudgeNames stop it, and common words count only in lines marked as errors.
func (o *Output) CautiousRule(status int) *rules.Rule {
	return o.lookUp(cautiousMatchers(), cautiousEvidence, status)
}

// Lookup is Rule for a caller that needs nothing else of the output.
func Lookup(output []byte, status int) *rules.Rule { return NewOutput(output).Rule(status) }

// lookUp asks whether an error has really ended the command only when the text alone says to stop, so the status never
// causes a stop. A full disk or a used-up quota can make any later program fail, so nothing contradicts it.
func (o *Output) lookUp(matchers []matcher, read func(o *Output, firstCause int) *evidence, status int) *rules.Rule {
	e := read(o, 0)
	found := firstMatch(matchers, e)
	if found.Rule == nil || found.Grade == "" || found.Kind == rules.UsedUp {
		return found.Rule
	}
	lines := o.lines()
	status = failedStatus(lines, status)
	first := max(firstPossibleCause(lines, status), afterSurvivedErrors(lines))
	if endsWithNotification(lines[first:], status) {
		return outputOf(func() []line { return lines[:len(lines)-1] }).lookUp(matchers, read, status)
	}
	if first > 0 {
		e = read(o, first)
		found = firstMatch(stillPossible(matchers, found), e)
	}
	if found.Rule != nil && found.Kind == rules.Answer {
		return cmp.Or(failedTransferBefore(matchers, e, lines, found), found.Rule)
	}
	return found.Rule
}

// firstMatch returns a matcher without a rule if none applies.
func firstMatch(matchers []matcher, e *evidence) matcher {
	for _, m := range matchers {
		if m.applies(e) {
			return m
		}
	}
	return matcher{}
}

// stillPossible leaves out the reasons to retry that rank above a rule. They have read the whole output and not matched.
func stillPossible(matchers []matcher, found matcher) []matcher {
	return slices.DeleteFunc(slices.Clone(matchers), func(m matcher) bool { return m.Grade == "" && m.Kind < found.Kind })
}

// Describe returns words that cover every rule of a name, or nothing if there is none.
func Describe(name string) string {
	if words, found := rules.SharedNames()[name]; found {
		return words
	}
	for _, rule := range rules.All() {
		if rule.Name == name {
			return rule.Words
		}
	}
	return ""
}

// A matcher is a rule made ready for use.
type matcher struct {
	*rules.Rule
	patterns, needs, unless []*phrase
}

// matchers is in the order of precedence.
var matchers = sync.OnceValue(func() []matcher {
	list := rules.All()
	all := make([]matcher, len(list))
	for i := range list {
		all[i] = newMatcher(&list[i])
	}
	mildestFirst := []rules.Grade{rules.Guess, rules.Refusal, rules.Mistake}
	slices.SortStableFunc(all, func(a, b matcher) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), slices.Index(mildestFirst, a.Grade)-slices.Index(mildestFirst, b.Grade))
	})
	return all
})

var cautiousMatchers = sync.OnceValue(func() []matcher {
	names := strings.Fields(rules.JudgeNames)
	var cautious []matcher
	for _, m := range matchers() {
		if m.Grade == "" || !m.ExplainOnly && slices.Contains(names, m.Name) {
			m.unless = m.unless[:len(m.Unless)]
			cautious = append(cautious, m)
		}
	}
	return cautious
})

func newMatcher(rule *rules.Rule) matcher {
	m := matcher{
		Rule:     rule,
		patterns: newPhrases(rule.Patterns...),
		needs:    newPhrases(rule.Needs...),
		unless:   newPhrases(slices.Concat(rule.Unless, rule.ExplainUnless)...),
	}
	if rule.Statuses == "" {
		return m
	}
	forms := rules.StatusForms
	if rule.Grade == "" {
		forms = slices.Concat(forms, rules.WeakStatusForms)
	}
	for _, form := range forms {
		m.patterns = append(m.patterns, newPhrases(withStatuses(form.Pattern, rule.Statuses))...)
	}
	return m
}

func withStatuses(form, codes string) string { return strings.ReplaceAll(form, "###", "(?:"+codes+")") }

func (m matcher) applies(e *evidence) bool {
	if m.Kind == rules.CommonWords && m.Last == 0 {
		return slices.ContainsFunc(e.finalErrors(), func(lines *text) bool {
			return lines.matchesAny(m.patterns) && !lines.matchesAny(m.unless)
		})
	}
	return m.reads(e).matchesAny(m.patterns) && (len(m.needs) == 0 || e.whole.matchesAny(m.needs)) && !e.whole.matchesAny(m.unless)
}

// reads returns the part of the output that counts for a rule that does not read the final error lines.
func (m matcher) reads(e *evidence) *text {
	switch {
	case m.Last > 0:
		return e.lastCauses(m.Last)
	case m.Kind == rules.Answer:
		return e.lastCauses(answerLines)
	case m.Grade != "":
		return e.lastCauses(len(e.causes))
	}
	return e.whole
}
