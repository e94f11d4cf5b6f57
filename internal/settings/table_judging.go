package settings

import (
	"time"

	"retry/classify"
	"retry/internal/hook"
	"retry/internal/pattern"
	"retry/internal/value"
)

func judgingSettings() Table {
	codes, patterns := commaList(value.CodeItem), whole(parsePattern)
	return Table{
		{Name: "success-on", Arg: "CODES", Default: "0", Repeats: true, Commas: true,
			Help:  "The exit codes that count as success, such as 0,2.",
			parse: many(codes, func(o *Options, c []classify.CodeRange) { o.Rules.SuccessOn = c })},
		{Name: "stop-on", Arg: "CODES", Repeats: true, Commas: true, Suggest: []string{"timeout", "stall"},
			Help: "Give up at once if the command exits with one of these codes. " +
				`The list can also contain "timeout" and "stall", to give up when a time limit stops an attempt. ` +
				"Even without this flag, retry gives up at 78 (configuration error), 126 and 127.",
			Brief: "do not retry these exit codes, such as 2,64-78",
			parse: parseStops},
		{Name: "retry-on", Arg: "CODES", Repeats: true, Commas: true,
			Help: "Retry only these exit codes, and give up at any other. This is also true with --classify. " +
				"A timeout is still retried, and so is a match of --retry-if. 78, 126 and 127 are retried if you list them.",
			parse: many(codes, func(o *Options, c []classify.CodeRange) { o.Rules.RetryOn = c })},
		{Name: "retry-if", Arg: "REGEX", Repeats: true,
			Help: "Retry a failure only if its output matches, such as 'timed out|reset'. " +
				"Timeouts, and the codes that --retry-on lists, are retried even without a match.",
			Brief: "retry a failure only if its output matches",
			parse: many(patterns, func(o *Options, p []*pattern.Pattern) { o.RetryIf, o.Rules.RetryIf = p, len(p) > 0 })},
		{Name: "stop-if", Arg: "REGEX", Repeats: true,
			Help:  "Give up at once if the output of a failed attempt matches.",
			parse: many(patterns, func(o *Options, p []*pattern.Pattern) { o.StopIf = p })},
		{Name: "fail-if", Arg: "REGEX", Repeats: true,
			Help:  "Count an attempt as failed if its output matches, even if its exit code means success.",
			parse: many(patterns, func(o *Options, p []*pattern.Pattern) { o.FailIf = p })},
		{Name: "expect", Arg: "REGEX", Repeats: true,
			Help: "Count an attempt as failed unless its output matches, even if its exit code means success. " +
				"If you give several, all of them must match.",
			parse: many(patterns, func(o *Options, p []*pattern.Pattern) { o.Expect = p })},
		{Name: "live", Scope: FlagOrTask,
			Help: "Let --fail-if and --expect also end an attempt that is still running. " +
				"After a match, the command has one second to exit. Then retry stops it, and judges it as if it had exited with 0.",
			parse: one(value.Bool, func(o *Options, on bool) { o.Live = on })},
		{Name: "check", Arg: "TEXT",
			Help: "Run this shell text after a successful attempt, to verify the result. If it fails, the attempt counts as failed. " +
				"Example: 'test -s out.tar'.",
			parse: hookText(hook.Check)},
		{Name: "json-response",
			Help: "Read the result from a JSON object that the command prints on stdout. " +
				`"status": "error" fails the attempt, "retry": false ends the retries, "retry_after" is the shortest wait in seconds, and "error" is the message for the log.`,
			parse: one(value.Bool, func(o *Options, on bool) { o.Rules.Response = on })},
		{Name: "classify",
			Help: "Give up early if the output shows an error that looks permanent, such as HTTP 404 or a syntax error. " +
				"retry knows the messages of common tools. " +
				"It also waits as long as a Retry-After header or the message of a rate limit asks, up to --max-delay.",
			Brief: "give up at permanent errors, such as HTTP 404",
			parse: one(value.Bool, func(o *Options, on bool) { o.Rules.Catalogue = on })},
		{Name: "insist", Arg: "DURATION",
			Help: `Like --classify, but keep retrying errors such as HTTP 404 or "access denied" for this long. ` +
				"retry gives up when the same error has repeated and has lasted this long. " +
				"This adds no attempts, so also raise -n or set --max-time.",
			parse: one(value.Duration, storeInsist)},
		{Name: "breaker", Arg: "N",
			Help:  "Give up when the command has failed N times in the same way, with the same exit code and output.",
			parse: one(value.Count, func(o *Options, n int) { o.Loop.Breaker.Limit = n })},
		{Name: "breaker-classes", Arg: "LIST", Commas: true, Suggest: classNames(),
			Help: "Let --breaker count only these classes of failure: a list of transient, contract_failure and test_failure. The JSON log shows the class of each failure. " +
				"Default: all classes.",
			parse: one(commaList(parseClass), func(o *Options, c []classify.Class) { o.Loop.Breaker.Classes = c })},
		{Name: "max-output", Arg: "SIZE",
			Help:  "Stop an attempt that prints more than this, and count it as failed.",
			parse: one(value.Size, func(o *Options, n int64) { o.MaxOutput = n })},
	}
}

func storeInsist(o *Options, d time.Duration) {
	o.Rules.Catalogue = true
	o.Insist = true
	o.InsistFor = d
}
