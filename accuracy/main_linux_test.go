package main

import "testing"

func TestLimits(t *testing.T) {
	for name, test := range map[string]struct {
		options options
		total   tally
		fails   bool
	}{
		"at the floor":             {total: tally{temporary: 9, permanent: 100, stopped: 85}},
		"below the floor":          {total: tally{temporary: 9, permanent: 100, stopped: 84}, fails: true},
		"a single tool":            {options: options{tools: []string{"pip"}}, total: tally{permanent: 10, stopped: 7}},
		"a temporary fault lost":   {total: tally{temporary: 9, givenUp: 1}, fails: true},
		"unseen tools":             {options: options{unseen: true}, total: tally{temporary: 9, givenUp: 1, permanent: 9}},
		"unseen tools, and no run": {options: options{unseen: true}, fails: true},
	} {
		if err := test.options.check(test.total); (err != nil) != test.fails {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
