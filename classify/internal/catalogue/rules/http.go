package rules

// bareRefusal is an error that ends with an address and a number, which is probably a 4xx status.
const bareRefusal = `^.*(?:error|fail|fatal).*https?://\S+ (?:[=-]>|-) (?:40[0134]|410)\.?$`

// httpStatuses holds the answers of any HTTP server.
var httpStatuses = []Rule{
	{
		Name: "http-5xx", Kind: Outage,
		Words:    "the server had an error",
		Statuses: `50\d|51[01]|52\d|530|59[89]`,
		Patterns: []string{
			`internal ?server ?(?:error|exception)`,
			`gateway time-?out`,
			`bad gateway`,
			`service ?(?:is )?(?:temporarily |currently )?unavailable`,
			`503 (?:backend|first byte|slow down)`,
			`(?:\(|errorcode: )internal(?:error|failure)\)`,
			`no healthy (?:upstream|backend)`,
			`upstream connect error`,
			`code(?: = |\.)unavailable`,
		},
		Unless: []string{`https required`},
		Examples: []string{
			"The requested URL returned error: 503",
			"HTTP 501",
			"remote: Internal Server Error",
			"504 Gateway\nTimeout",
			"502  Bad Gateway",
			"Service Temporarily Unavailable",
			"503 Backend fetch failed",
			"Error from server (InternalError): try later",
			"no healthy upstream",
			"rpc error: code = Unavailable",
			"upstream connect error or disconnect",
		},
		Counterexamples: []string{"HTTP 501: HTTPS Required"},
	},
	{
		Name: "rate-limit", Kind: Busy,
		Words:    "a rate limit was hit",
		Statuses: `429`,
		Patterns: []string{
			`too ?many ?requests`,
			`rate[ _-]?limit(?:ed|(?:s| has been| was| is)?[ _]?(?:exceeded|reached|hit|error|exception))`,
			`(?:exceeded?|reached|hit|secondary)(?: \S+){0,5} rate[ -]limit`,
			`(?:rate |requestlimit|throughput)exceeded`,
			`throttl(?:ed\b|(?:ed|ing)(?:exception|error|\)|:))`,
			`reduce your request rate`,
			`\(slowdown\)`,
			`limiting requests`,
			`(?:submitted|requests?) too (?:quickly|fast|frequently)`,
			`abuse detection`,
			`resource(?:_| has been )exhausted`,
			`x-ratelimit-remaining: 0$`,
			`retry-after: \w`,
		},
		Unless: []string{`undefined: \w*\.?\w*(?:ratelimit|toomany|throttl)`},
		Examples: []string{
			"API error: 429",
			"toomanyrequests: slow down",
			"HTTP 403: API rate limit exceeded",
			"You have exceeded a secondary rate limit.",
			"api error RequestLimitExceeded",
			"An error occurred (Throttling)",
			"Please reduce your request rate.",
			"GraphQL: was submitted too quickly",
			"status: RESOURCE_EXHAUSTED",
			"HTTP/2 403\nx-ratelimit-remaining: 0",
			"HTTP/2 403\nRetry-After: 30",
			"An error occurred (SlowDown)",
			"the proxy is limiting requests",
			"You have triggered an abuse detection mechanism.",
		},
		Counterexamples: []string{"a.go:9:2: undefined: ErrRateLimitExceeded"},
	},
	{
		Name: "http-retryable", Kind: Busy,
		Words:    "the server cannot accept the request now",
		Statuses: `408|409|412|423|425|499`,
		Patterns: []string{
			`4(?:08|09|23|25) (?:request time|conflict|locked|too early)`,
			`\(request ?timeout\)`,
		},
		Unless: []string{
			`already ?(?:exists|own|in use by container)`,
			`cannot publish over`,
		},
		Examples: []string{
			"HTTP 409",
			"reading the index: 408 Request Timeout",
			"An error occurred (RequestTimeout)",
		},
		Counterexamples: []string{
			"Error 409: the bucket already exists",
			"409 Conflict: cannot publish over an existing version",
		},
	},
	{
		Name: "http-4xx", Kind: Answer, Grade: Guess,
		Words: "the server refused to send a file",
		Patterns: []string{
			`\.rpm: \[errno 14\] https? error 40[034]`,
			`40[03] (?:bad request|forbidden) \[ip: `,
			`\.tgz: request failed "40[03]`,
		},
		Examples: []string{
			"demo.rpm: [Errno 14] HTTP Error 404 - Not Found",
			"400  Bad Request [IP: 192.0.2.1 80]",
			`demo-1.0.0.tgz: Request failed "403 Forbidden"`,
		},
	},
	{
		Name: "http-4xx", Kind: Answer, Grade: Refusal,
		Words:    "the server refused the request",
		Statuses: `40[013-7]|41[013-7]|42[268]|431|451`,
		Patterns: []string{
			`4[01]\d:? \(?(?:bad request|unauthori[sz]ed|forbidden|(?:page )?not found|(?:method )?not allowed|gone)`,
			`(?:bad request|unauthorized|forbidden|not found) \(40[0134]\)`,
			`(?:entity|payload|413 content) too large`,
			`unprocessable (?:entity|content)`,
		},
		Unless: []string{`(?:http/[\d.]+|response\.\.\.) 40[17] .*(?:http/[\d.]+|response\.\.\.) 20\d`},
		Examples: []string{
			"curl: (22) The requested URL returned error: 404",
			"reading the index: 401 Unauthorized",
			"Forbidden (403)",
			"Request Entity Too Large",
			"Unprocessable Entity",
		},
		Counterexamples: []string{"HTTP/1.1 401 Unauthorized\nHTTP/1.1 200 OK\nthe checksum differs"},
	},
	{
		Name: "http-4xx", Kind: Answer, Grade: Refusal, ExplainOnly: true,
		Words: "the server refused the request",
		Patterns: []string{
			`bad response (?:[a-z]+ ){1,2}4(?:0[0134]|10) \(`,
			`error from server \(badrequest\)`,
		},
		Examples: []string{
			"underlying error <bad\nresponse Not Found 404 (https://example.com/specs.4.8.gz)>",
			"Error from server (BadRequest): the server rejected our request for an unknown reason",
		},
	},
	// Such a number is weak evidence, so it counts only near the end.
	{
		Name: "http-4xx", Kind: Answer, Grade: Refusal, ExplainOnly: true, Last: 2,
		Words:    "the server refused the request",
		Patterns: []string{bareRefusal, `^.*(?:error|fail|fatal).*\bcode:? (?:40[0134]|410) (?:while|when|for|from) `},
		Unless:   []string{`https?://\S+ (?:[=-]>|-) 4\d\d\.? \S`}, // any message follows, even progress
		Examples: []string{
			"error: code 404 while downloading demo",
			"error: code 404 while downloading demo\nerror: the update failed",
			"error: GET https://example.com/a.tgz - 404",
		},
		Counterexamples: []string{"error: GET https://example.com/a.tgz - 404\nFetching from the mirror"},
	},
	{
		Name: "http-unsupported", Kind: Answer, Grade: Refusal,
		Words:    "the server does not support the request",
		Patterns: []string{`501\b.{0,20}https required`},
		Examples: []string{
			"501 HTTPS Required",
			"Return code is: 501, ReasonPhrase: HTTPS Required.",
		},
	},
}
