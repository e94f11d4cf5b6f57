package rules

// ShortQuota is the name of the rule for a quota that a short wait resets.
const ShortQuota = "short-quota"

// quotas holds the limits that a short wait does not reset, and the short-term quotas that it does reset.
var quotas = []Rule{
	{
		Name: ShortQuota, Kind: Outage,
		Words: "a short-term quota is used up",
		Patterns: []string{
			`(?:requests|tokens|queries|calls|units|reads|writes)(?: \w+){0,3} per (?:min|minute|second|sec|100 seconds|hour)\b`,
			`per[_-]?(?:minute|second)`,
			`hourly (?:(?:\w+ ){0,2}quota|(?:usage )?limit)|^.*quota.{0,60}(?:per[ _-]?(?:hour|minute)|(?:this|the|current) hour|[(:] ?hourly|/ ?hour)`,
			`try again in [\d.]+ ?(?:ms|s|seconds?)\b`,
			`limit.{0,40} resets? in [\d.]+ ?(?:ms|s|secs?|seconds?)\b`,
		},
		Unless: []string{
			`request too large for`,
			`perday`,
		},
		Examples: []string{
			"Quota exceeded for limit 'Queries per minute'",
			"Limit of 90 queries per second: quota exceeded",
			"Quota exceeded for requests_per_second",
			"Hourly quota exceeded",
			"Quota exceeded: 500 builds per hour",
			"Quota reached. Please try again in 899ms.",
			"Usage limit reached for this minute. Resets in 20s",
		},
		Counterexamples: []string{
			"Request too large for demo on tokens per min",
			"Quota exceeded: RequestsPerDay, RequestsPerMinute",
		},
	},
	{
		Name: "disk-full", Kind: UsedUp, Grade: Mistake,
		Words: "the disk is full",
		Patterns: []string{
			`no space left on device`,
			`enospc`,
			`dis[kc] (?:quota exceeded|(?:is )?full)`,
			`(?:not|n't have) enough (?:free (?:disk )?space|disk space|space on (?:the )?disk)`,
			`(?:insufficient|out of) disk ?space`,
		},
		Examples: []string{
			"cp: error writing 'out': No space left on device",
			"npm error code ENOSPC",
			"write: Disk quota exceeded",
			"There is not enough space on the disk.",
			"Error: insufficient disk space",
		},
	},
	{
		Name: "credit", Kind: UsedUp, Grade: Mistake,
		Words:    "the credit is used up",
		Statuses: `402`,
		Patterns: []string{
			`insufficient[ _](?:quota\b[^ ]|credits?|balance|funds)`,
			`credit balance is too low`,
			`(?:out of|requires more|have no|all available) credits`,
			`payment required`,
			`(?:reached|exceeded|hit)(?: \S+){0,4} (?:spend|spending|usage|credit|budget) (?:limit|cap)`,
			`(?:(?:spend|spending|usage|billing[ _]hard)[ _]limit|budget)[ _](?:has been )?(?:reached|exceeded)`,
		},
		Examples: []string{
			"API error: 402",
			`{"type": "insufficient_quota"}`,
			"Your credit balance is too low",
			"You are out of credits.",
			"Payment Required",
			"You've hit your usage limit.",
			"Billing hard limit has been reached",
		},
	},
	{
		Name: "daily-quota", Kind: UsedUp, Grade: Refusal,
		Words: "a daily or monthly quota is used up",
		Patterns: []string{
			`(?:requests|tokens|queries|models)\w*[ -]?per[ -]?day`,
			`(?:daily|monthly|weekly) ?(?:\w+ )?(?:quota|limit) ?(?:has been |is )?(?:exceeded|reached|exhausted)`,
			`(?:exhausted|exceeded|reached) (?:your|the|its) (?:daily|monthly|weekly)`,
			`quota exceeded for metric: \S+ limit: 0\b`,
		},
		Examples: []string{
			"Limit: 20 requests per day",
			"Daily limit exceeded",
			"You have exhausted your daily quota",
			"Quota exceeded for metric: free_tier_requests, limit: 0",
		},
	},
	// Some services say "quota" for a rate limit. With no period named, it is taken for one.
	{
		Name: "quota", Kind: UsedUp, Grade: Refusal,
		Words: "a quota is used up",
		Patterns: []string{
			`quotas?(?: '\S+')?[ _]?(?:has been |is |was |were )?(?:exceeded|exhausted|reached|used up|hit)`,
			`(?:exceed(?:ed|s|ing)?|over|out of|insufficient)(?: \S+){0,4} (?:quota|lfs budget)`,
			`(?:(?:vcpu|vpc|address|instance)limitexceeded|toomanybuckets)`,
		},
		Unless: []string{
			`(?:resource_?exhausted|quota metric|ai\.google\.dev)`,
			`(?:rate[ _]?(?:limit|quota)|too many requests|concurrent)`,
			`retry(?:delay|-after| in | after )`,
			`(?:dis[kc] |insufficient_)quota`,
		},
		Examples: []string{
			"Quota 'SSD_TOTAL_GB' exceeded.",
			"This repository is over its data quota.",
			"An error occurred (VpcLimitExceeded)",
		},
		Counterexamples: []string{
			"ResourceExhausted: Quota exceeded",
			"Too Many Requests: quota exceeded",
			"Quota exceeded. Please retry after some time",
			"write: Disk quota exceeded",
		},
	},
	// These come last, so that a weekly limit or a quota keeps the name above.
	{
		Name: "credit", Kind: UsedUp, Grade: Refusal,
		Words: "a usage limit is reached until it resets",
		Patterns: []string{
			`(?:reached|exceeded|hit)(?: \S+){0,4} usage (?:limit|cap)`,
			`usage[ _]limit[ _](?:has been )?(?:reached|exceeded)`,
			`hit your (?:\w+ )?limit . resets`,
		},
		Needs: saysWhenItResets,
		Examples: []string{
			"You have reached your usage limit. It resets at 14:00.",
			"Usage limit reached. Try again at 3pm.",
			"You've hit your limit · resets 5pm",
		},
		Counterexamples: []string{"You have reached your usage limit."},
	},
	{
		Name: "credit", Kind: UsedUp, Grade: Refusal, ExplainOnly: true,
		Words: "a usage limit is reached until it resets",
		Patterns: []string{
			`(?:(?:reached|exceeded|hit) (?:your|the) (?:session|weekly) limit|session limit (?:has been )?(?:reached|exceeded)).{0,40}\b(?:resets|will (?:be )?reset)` +
				`.{0,20}(?:\d|day\b|tomorrow|midnight|noon)`,
		},
		Unless:   []string{`\b429\b|too many requests|rate.?limit|concurren|simultaneous|parallel`},
		Examples: []string{"You have reached your session limit. It resets at 14:00."},
		Counterexamples: []string{
			"HTTP 429: session limit reached, resets at 14:00",
			"Concurrent session limit exceeded, resets in 2 minutes",
			"Session limit reached. It resets when a session closes.",
		},
	},
}

var saysWhenItResets = []string{
	`\b(?:resets|renews|refreshes)\b|\bresets?[ _]?(?:at|in|on|after|time|date)|will (?:be )?(?:reset|renew|refresh)|try again (?:at|in|on|after|tomorrow)|regain access|reached\|\d`,
}
