package rules

// certificates holds the ways in which two sides fail to agree on TLS.
var certificates = []Rule{
	{
		Name: "tls-certificate", Kind: Answer, Grade: Refusal,
		Words: "the certificate is not trusted",
		Patterns: []string{
			`certificate[ _]verif(?:y|ication)[ _]failed`,
			`self[ _-]signed[ _]cert`,
			`unable[ _]to[ _](?:get[ _](?:local[ _])?issuer|verify[ _](?:the first|leaf))`,
			`pkix path`,
			`x509: (?:certificate|cannot validate)`,
			`cert(?:ificate)?[ _](?:has[ _]expired|problem|altname|subject name|of \S+ is not trusted)`,
			`(?:invalid peer|tls: bad|cannot verify \S+|the remote) certificate`,
			`curl: \((?:51|58|60|77)\)`,
		},
		Examples: []string{
			"[SSL: CERTIFICATE_VERIFY_FAILED]",
			"npm error code SELF_SIGNED_CERT_IN_CHAIN",
			"unable to get local issuer certificate",
			"PKIX path building failed",
			"x509: certificate signed by unknown authority",
			"reason: certificate has expired",
			"invalid peer certificate: UnknownIssuer",
			"curl: (77) error setting certificate file",
		},
	},
	{
		Name: "tls-certificate", Kind: Answer, Grade: Refusal, ExplainOnly: true,
		Words: "the certificate is not trusted",
		Patterns: []string{
			`could not verify the ssl certificate`,
			`peer certificate (?:or ssh remote key was not ok|cannot be authenticated)`,
			`unknown_?issuer|unknown_ca\b|certificate_?verify_?failed|untrusted (?:root|certificate)|(?:certificate|issuer) is not trusted`,
		},
		Examples: []string{
			"Could not verify the SSL certificate for https://example.com/.",
			"SSL peer certificate or SSH remote key was not OK",
			"Error: InvalidCertificate(UnknownIssuer)",
		},
	},
	{
		Name: "tls-mismatch", Kind: Answer, Grade: Refusal,
		Words: "the TLS settings of client and server do not match",
		Patterns: []string{
			`wrong[ _]version[ _]number`,
			`http response to https client`,
			`malformed http response .\\x15`,
			`alert (?:protocol version|handshake failure)`,
		},
		Examples: []string{
			"SSL routines::wrong version number",
			"http: server gave HTTP response to HTTPS client",
			`malformed HTTP response "\x15\x03\x01"`,
			"sslv3 alert handshake failure",
		},
	},
	{
		Name: "not-ready", Kind: Busy,
		Words:    "the certificate is not valid yet",
		Patterns: []string{`not yet valid(?:$|: current time \S+ is before)`},
		Examples: []string{"SSL certificate problem: certificate is not yet valid"},
	},
}
