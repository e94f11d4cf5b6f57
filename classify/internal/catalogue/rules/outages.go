package rules

// nameEnd ends the name of an error, and rejects a longer name, a file's name and a setting.
const nameEnd = `(?:_?(?:error|exception))?(?:$|[^\w./=-]|\.(?:$| ))`

// missingName shows that the name of an error is missing from a program, and has not happened.
var missingName = []string{
	`(?:undefined:|import name|no attribute|nameerror: name|cannot find \w+|undeclared identifier|no variant named|unknown (?:field|key|option)) \S*` +
		`(?:conn|host|net|service|gateway|server|many|time|eof|pipe)`,
}

// mentionsTransfer shows that a damaged file came from a server.
var mentionsTransfer = []string{`download|fetch|transfer|\bpull(?:ing|ed)?\b|retriev|receiv|mirror|registry|(?:https?|ftp|s3|gs)://`}

// outageShapes holds the general shapes in which any tool reports an outage: the name of an error in place of a
// sentence, the texts of libcurl, and a download that arrived damaged.
var outageShapes = []Rule{
	{
		Name: "connect", Kind: Outage,
		Words: "the connection could not be opened",
		Patterns: []string{
			`(?:\b|_)(?:conn(?:ection)?[_-]?refused|(?:host|net|network)[_-]?(?:unreachable|down)|failedtoopensocket|couldnt_(?:connect|resolve_\w+)|nxdomain)` + nameEnd,
		},
		Unless:          missingName,
		Examples:        []string{"error: ConnectionRefused while getting the manifest of demo", "{error,host_unreachable}"},
		Counterexamples: []string{"a.go:9:2: undefined: demo.ConnectionRefused", "connection_refused.c:1:2: error: expected ';'"},
	},
	{
		Name: "connection-lost", Kind: Outage,
		Words: "the connection was lost",
		Patterns: []string{
			`(?:\b|_)(?:connection[_-]?(?:reset(?:_?by_?peer)?|aborted)|socket_closed_remotely|curle_(?:recv_error|send_error|got_nothing|partial_file))` + nameEnd,
			`server returned nothing|transferred a partial file|weird server reply|connection died|http/3 error|quic connection error`,
			`content unencoding|bad http content or transfer-encoding|in chunked-encoding`,
			`curl error:? [(\[]?(?:5|6|7|16|18|28|52|55|92)\b`,
		},
		Unless: missingName,
		Examples: []string{
			"Error: invalid package: ConnectionReset",
			"Error: demo not found: Server returned nothing (no headers, no data)",
			"Error while processing content unencoding: invalid block type",
			"Curl error (18) for demo",
		},
		Counterexamples: []string{"ImportError: cannot import name 'ConnectionReset' from 'demo'"},
	},
	{
		Name: "network-timeout", Kind: Outage,
		Words: "the network timed out",
		Patterns: []string{
			`(?:\b|_)(?:(?:connection|operation|request)[_-]?)?timed[_-]?out` + nameEnd,
			`(?:error\w*|code|reason|status|failed|found)[ :="'({,]+(?:connect_timeout|connection_timeout|connectiontimeout|request_timeout|requesttimeout)(?:error|exception)?(?:$|[ "',)}])`,
		},
		Unless:          missingName,
		Examples:        []string{"Error: Custom { kind: TimedOut }", `{"error": "request_timeout"}`},
		Counterexamples: []string{"a.go:9:2: undefined: TimedOut", "Error: request_timeout=x is invalid"},
	},
	{
		Name: "http-5xx", Kind: Outage,
		Words:           "the server had an error",
		Patterns:        []string{`(?:\b|_|http)(?:(?:service|server|backend|temporarily)[_-]?unavailable|bad[_-]?gateway|gateway[_-]?time[_-]?out|internal[_-]server[_-]error)` + nameEnd},
		Unless:          missingName,
		Examples:        []string{"Package not found: service_unavailable", "Error: BadGateway"},
		Counterexamples: []string{"a.go:9:2: undefined: BadGateway"},
	},
	{
		Name: "rate-limit", Kind: Busy,
		Words:           "a rate limit was hit",
		Patterns:        []string{`(?:\b|_)too[_-]many[_-]requests` + nameEnd},
		Unless:          missingName,
		Examples:        []string{"Package not found: too_many_requests"},
		Counterexamples: []string{"NameError: name 'TOO_MANY_REQUESTS' is not defined"},
	},
	{
		Name: HangUp, Kind: Dropped,
		Words: "the other side closed the connection",
		Patterns: []string{
			`(?:\b|_)(?:connection[_-]?(?:closed|lost)|unexpected_?eof|broken_?pipe)` + nameEnd,
			`(?:transfer|download|upload) (?:was |has been |is )?(?:interrupted|incomplete|truncated|cut off|broke)|(?:transfer|upload) (?:was )?aborted`,
			`unexpected (?:eof(?:[,.;)"']| (?:while|during|after|when) (?:read|writ|copy|send|receiv|upload|download|\d))|end of stream)|\bshort (?:read|write)\b`,
			`(?:transfer|download|upload)(?: failed)?: unexpected end of file|closed before (?:the )?(?:end|message)`,
		},
		Unless: append([]string{`syntax ?error`}, missingName...),
		Examples: []string{
			"error: ConnectionClosed, so demo was not found",
			"Error: the upload was interrupted",
			"Error: unexpected EOF while sending demo",
			"upload: unexpected end of file",
		},
		Counterexamples: []string{"syntax error: unexpected EOF, expected }", "a.go:9:2: undefined: ConnectionClosed"},
	},
	{
		Name: "bad-download", Kind: Dropped,
		Words: "a download was damaged",
		Patterns: []string{
			`(?:checksum|hash|digest|sha-?\d+(?:sum)?|md5(?:sum)?|crc(?:32)?|integrity|size|length)[ _]?(?:check |verification |validation )?(?:mismatch|fail|error)`,
			`(?:checksum|hash|digest|sha-?\d+(?:sum)?|md5(?:sum)?|size)e?s?\b.{0,160}(?:(?:not|n't) match|is (?:invalid|wrong|incorrect))|not match the (?:expected )?(?:hash|checksum|digest|size)`,
			`(?:bad|wrong|incorrect|invalid|unexpected|mismatch(?:ed|ing)?) (?:file |content |archive )?(?:checksum|hash|digest|sha-?\d+|md5|size|length)\b|expected \d+ bytes`,
			`(?:failed to|unable to|could not|couldn't|cannot|can't|failed|error(?: while)?) (?:decompress|uncompress|inflat|unzip|gunzip|untar|unpack|extract)`,
			`(?:decompress|extract)ion (?:has )?(?:failed|error)|zlib(?:\.|::\w+| )?error|(?:incorrect|invalid) (?:header check|gzip|deflate|zip)|gzip: invalid|corrupt input|compressed file ended`,
			`(?:truncated|corrupt(?:ed)?|damaged|invalid|incomplete|unrecognized)(?: \w+)?[ _]?(?:archive|tarball|gzip|zip|deflate|download)|truncated input|` +
				`(?:archive|tarball|file|package|download|compressed data) (?:\S+ )?(?:is|was|may be|seems) (?:truncated|corrupt|damaged|incomplete)|unexpected end of (?:archive|data|zlib)`,
			`unterminated string.{0,200}\bpars\w+ (?:\w+ ){0,2}(?:manifest|metadata|index)\b`,
		},
		Needs: mentionsTransfer,
		Unless: []string{
			`checksum mismatch downloaded:`,
			`hash mismatch in fixed-output`,
			`checksum mismatch for migration`,
		},
		Examples: []string{
			"Downloading demo\nError: checksum mismatch",
			"Fetching demo\nError: the SHA-256 of demo.zip does not match",
			"Error: https://example.com/a.zip has the wrong size",
			"Downloading demo\nError: cannot decompress demo.gz",
			"Downloading demo\nzlib.error: invalid stored block lengths",
			"Downloading demo\nError: truncated tar archive",
			"Fetching demo\nerror: unterminated string\nerror: cannot parse the manifest of demo",
			"Downloading demo\ntar: Truncated input file",
			"Downloading demo\nxz: (stdin): Compressed data is corrupt",
		},
		Counterexamples: []string{
			"Error: checksum mismatch",
			"verifying demo@v1.0.0: checksum mismatch\n  downloaded: h1:abc",
			"downloading demo\nerror: hash mismatch in fixed-output derivation '/nix/store/a-demo.drv':",
			"Fetching the history\nERROR: Migration checksum mismatch for migration version 2",
		},
	},
	// An error page or half a document does not parse. Only an address on the same line shows that the text was downloaded.
	{
		Name: "bad-download", Kind: Dropped,
		Words: "a response or download could not be parsed",
		Patterns: []string{
			`^.*https?://.*(?:syntax ?error|parse ?error|yaml: (?:line|unmarshal))`,
			`^.*(?:syntax ?error|parse ?error|be parsed).* (?:at|in|from) ['"]?https?://`,
			`^.*(?:badly formatted|malformed|unparse?able|garbled) (?:json )?response.*https?://`,
		},
		Examples: []string{
			"Error: reading https://example.com/a: yaml: line 4: did not find expected key",
			"SyntaxError: Unexpected token at https://example.com/a.js:1:1",
			"No version fits: malformed response from https://example.com/demo",
		},
	},
}
