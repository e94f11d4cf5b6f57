package catalogue

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"retry/classify/internal/catalogue/rules"
	"retry/internal/pattern"
)

// A phrase is one pattern of a rule. It is compiled only once a text may match it.
type phrase struct {
	expr     string
	inLine   bool // a match does not go on past a line break
	once     sync.Once
	compiled *pattern.Pattern
}

func newPhrases(exprs ...string) []*phrase {
	phrases := make([]*phrase, len(exprs))
	for i, expr := range exprs {
		phrases[i] = &phrase{expr: expr, inLine: isAnchored(expr)}
	}
	return phrases
}

func isAnchored(expr string) bool {
	return strings.Contains(expr, "$") || strings.Count(expr, "^") > strings.Count(expr, "[^")
}

func (p *phrase) pattern() *pattern.Pattern {
	p.once.Do(func() { p.compiled = mustCompile(p.expr) })
	return p.compiled
}

func (p *phrase) matches(t *text) bool {
	if p.inLine {
		return p.pattern().Match(t.lines)
	}
	return p.pattern().Match(t.joined)
}

func (l line) matches(p *phrase) bool { return p.pattern().Match(l.text) }

func (t *text) matchesAny(phrases []*phrase) bool {
	return slices.ContainsFunc(phrases, func(p *phrase) bool { return t.mayMatch(p.expr) && p.matches(t) })
}

func lazyPattern(expr string) func() *pattern.Pattern {
	return sync.OnceValue(func() *pattern.Pattern { return mustCompile(expr) })
}

// lazySigns matches any of the signs.
func lazySigns(signs []rules.Sign) func() *pattern.Pattern {
	return sync.OnceValue(func() *pattern.Pattern {
		exprs := make([]string, len(signs))
		for i, sign := range signs {
			exprs[i] = sign.Pattern
		}
		return mustCompile(strings.Join(exprs, "|"))
	})
}

// lazyPhrases has a phrase for each sign, which is matched within a line.
func lazyPhrases(signs []rules.Sign) func() []*phrase {
	return sync.OnceValue(func() (all []*phrase) {
		for _, sign := range signs {
			all = append(all, &phrase{expr: sign.Pattern, inLine: true})
		}
		return all
	})
}

func lazyRegexp(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

func mustCompile(expr string) *pattern.Pattern {
	p, err := pattern.Compile(expr)
	if err != nil { // the tests compile every pattern
		panic("catalogue: " + err.Error())
	}
	return p
}
