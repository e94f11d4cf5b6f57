package catalogue

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"

	"retry/classify/internal/catalogue/rules"
)

// holds reports whether each example and counterexample of a rule gets its verdict when m stands in for the rule.
func holds(m matcher) bool {
	list := slices.Clone(matchers())
	list[slices.IndexFunc(list, func(other matcher) bool { return other.Rule == m.Rule })] = m
	decides := func(output string) bool {
		return firstMatch(list, fullEvidence(NewOutput([]byte(output)), 0)).Rule == m.Rule
	}
	missed := func(output string) bool { return !decides(output) }
	return !slices.ContainsFunc(m.Examples, missed) && !slices.ContainsFunc(m.Counterexamples, decides)
}

func without[T any](list []T, first, end int) []T { return slices.Concat(list[:first], list[end:]) }

func TestExamples(t *testing.T) {
	for _, m := range matchers() {
		for _, example := range m.Examples {
			if got := Lookup([]byte(example), 1); got != m.Rule {
				t.Errorf("%q: got %s, want %s", example, label(got), label(m.Rule))
			}
		}
		for _, example := range m.Counterexamples {
			if Lookup([]byte(example), 1) == m.Rule {
				t.Errorf("%q: got %s for a counterexample", example, label(m.Rule))
			}
		}
	}
}

func TestEveryPatternIsNeeded(t *testing.T) {
	for _, m := range matchers() {
		for i, expr := range m.Patterns {
			reduced := m
			reduced.patterns = without(m.patterns, i, i+1)
			if holds(reduced) {
				t.Errorf("%s: no example needs %#q", label(m.Rule), expr)
			}
		}
		for i, expr := range slices.Concat(m.Unless, m.ExplainUnless) {
			reduced := m
			reduced.unless = without(m.unless, i, i+1)
			if holds(reduced) {
				t.Errorf("%s: no counterexample needs %#q", label(m.Rule), expr)
			}
		}
		reduced := m
		reduced.needs = nil
		if len(m.Needs) > 0 && holds(reduced) {
			t.Errorf("%s: no counterexample lacks what it needs", label(m.Rule))
		}
		reduced = m
		reduced.patterns = m.patterns[:len(m.Patterns)]
		if m.Statuses != "" && holds(reduced) {
			t.Errorf("%s: no example needs its statuses", label(m.Rule))
		}
	}
}

func TestEverySignIsNeeded(t *testing.T) {
	for _, signs := range [][]rules.Sign{
		slices.Concat(rules.StatusForms, rules.WeakStatusForms), rules.TemporarySigns, rules.IgnoredLines, rules.BoilerplateLines,
		rules.StepLines, rules.DownloaderErrors, rules.HelperErrors, rules.SameFailureLines, rules.NothingDownloadedLines,
	} {
		phrases := make([]*phrase, len(signs))
		for i, sign := range signs {
			phrases[i] = newPhrases(withStatuses(sign.Pattern, "503"))[0]
		}
		for i, sign := range signs {
			example := newText(messageLines([]byte(sign.Example)))
			if !example.matchesAny(phrases[i:i+1]) || example.matchesAny(without(phrases, i, i+1)) {
				t.Errorf("%q must match %#q and no other sign", sign.Example, sign.Pattern)
			}
		}
	}
}

func TestExamplesOfNetworkSigns(t *testing.T) {
	for _, sign := range slices.Concat(rules.NetworkWords, rules.Addresses) {
		if !mustCompile(sign.Pattern).Match([]byte(strings.ToLower(sign.Example))) || !NewOutput([]byte(sign.Example)).InvolvesNetwork() {
			t.Errorf("%q must involve the network by %#q", sign.Example, sign.Pattern)
		}
	}
	for _, sign := range rules.HelpLinks {
		if NewOutput([]byte(sign.Example)).InvolvesNetwork() {
			t.Errorf("%q must be a link to help", sign.Example)
		}
	}
}

func TestRulesAreWellFormed(t *testing.T) {
	validName := regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)*$`)
	escape := regexp.MustCompile(`\\.`)
	stops := []rules.Kind{rules.UsedUp, rules.Answer, rules.ToolError, rules.CommonWords}
	for _, m := range matchers() {
		switch {
		case !validName.MatchString(m.Name), m.Words == "", len(m.Examples) == 0:
			t.Errorf("%s needs a name like http-5xx, words and an example", label(m.Rule))
		case slices.Contains(stops, m.Kind) != (m.Grade != ""):
			t.Errorf("%s must have a grade if it stops, and none otherwise", label(m.Rule))
		case m.Kind == rules.CommonWords && m.Grade != rules.Guess:
			t.Errorf("%s: common words are only a guess", label(m.Rule))
		case Describe(m.Name) != m.Words && rules.SharedNames()[m.Name] == "":
			t.Errorf("%s shares its name with other words, so it belongs in SharedNames", label(m.Rule))
		}
		for _, expr := range slices.Concat(m.Patterns, m.Needs, m.Unless, m.ExplainUnless) {
			if _, err := syntax.Parse(expr, syntax.Perl); err != nil {
				t.Errorf("%s: %v", label(m.Rule), err)
			}
			if text := escape.ReplaceAllString(expr, "."); text != strings.ToLower(text) || strings.Contains(text, "  ") {
				t.Errorf("%s: %#q cannot match text in lower case with single spaces", label(m.Rule), expr)
			}
		}
	}
}

func TestListedNamesAreInUse(t *testing.T) {
	words := map[string][]string{}
	for _, m := range matchers() {
		if !slices.Contains(words[m.Name], m.Words) {
			words[m.Name] = append(words[m.Name], m.Words)
		}
	}
	for name := range rules.SharedNames() {
		if len(words[name]) < 2 {
			t.Errorf("%s does not belong in SharedNames, since its only words are %q", name, words[name])
		}
	}
	for name := range strings.FieldsSeq(rules.JudgeNames) {
		if words[name] == nil {
			t.Errorf("%s is in JudgeNames, but no rule has the name", name)
		}
	}
}
