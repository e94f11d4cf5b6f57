package rules

// TemporarySigns suggest a temporary cause. If the final error lines hold one, common words in them are no reason to stop.
var TemporarySigns = []Sign{
	{
		`\b(?:yet|still|anymore|waiting|pending|in progress|temporar\w+|busy|ready|(?:un)?healthy|health ?check|(?:not|no longer|already) running)\b`,
		"Error: the table does not exist yet",
	},
	{
		`\b(?:warming|resuming|restarting|rebooting|recovery|recovering|draining|outage|stuck|hung|unresponsive|intermittent\w*|transient|flaky)\b|(?:is|are|be|went) (?:down|offline|behind|occupied)\b|(?:queue|pool|buffer) is full|right now|at (?:this time|the moment)|too early`,
		"Error: the table is missing during recovery",
	},
	{
		`\b(?:retry|retries|retryable|attempts|unavailable|50[0234]|429|simultaneously|must wait|re-?download\w*|reloaded)\b|(?:^|[.!,] |please )try (?:\w+ \w+ )?again|request again`,
		"Error: no answer was found after 3 attempts",
	},
	{
		`unknown (?:error|exception|reason|cause|status|state|ssl)|(?:internal|server|protocol)[ _]?(?:\w+ )?(?:error|exception|failure)|should (?:not|never) happen|typeerror: (?:failed to fetch|network)`,
		"Error: the update failed: unknown reason",
	},
	{
		`(?:is|are) (?:being|currently) (?:[^c]|c[^o])|invalid (?:\w+ )?stat(?:e|us)|invalid\w+state|not in (?:an? |the )?(?:available|running|active|stable) state|illegalstate|not be reached`,
		"Error: invalid cluster state",
	},
	{
		`\b(?:corrupt\w*|truncated|incomplete|checksums?|digest|integrity|eof|crc|packet|handshake|banner|magic|zipfile|html|doctype|the hashes|nonce|content[ -](?:length|type)|(?:hash|sha\d+|md5|file size) (?:mismatch|validation)|incorrect (?:size|length|header|download))\b|size (?:validation|mismatch(?:$|[^ ]| [^f]))|expected (?:sha\d+|size)`,
		"error: invalid checksum",
	},
	{
		`(?:invalid|malformed|unexpected|empty|no|bad|getting|reading|pars\w+|decod\w+) (?:\w+ ){0,2}(?:response|reply|output|header|chunk)s?\b|(?:response|reply|output) (?:is|was|not|did|does|has)\b`,
		"Error: invalid response from the server",
	},
	{
		`invalid ?(?:json|character[^s]|byte|utf|data|content|gzip|zip|tar\b|archive|compressed|numeric literal)|(?:valid|end of|no|from) json|in json at|json parse error|json_?decode|jsonexception|parsing json|archive format|unexpected end of (?:string|input)|over null|parse pom`,
		"Error: invalid JSON",
	},
	{
		`download(?:ing)? (?:\S+ )?failed|to (?:download|extract|unpack)|(?:read|write|i/o|input/output) error\b|internal: |^(?:downloading|loading|fetching|installing) |(?:export|writing) cache`,
		"error: failed to download: not found",
	},
	{`assert|expected (?:status|\d)|\b(?:stale|concurrent)\b|(?:^| )lock is\b|inconsistent (?:final plan|result)`, "Error: expected 3 replicas but found 2"},
	{
		`\b(?:killed|crash\w*|panicked|segmentation|sigsegv|signal|cancell?ed|interrupted|terminated|unexpectedly|prematurely|abruptly|vanished|disappeared|lost|evicted|preempted)\b|invalid (?:memory|pointer)|(?:this is|report) a bug|bug in the provider`,
		"Error: the worker crashed, so the result is missing",
	},
	{
		`\b(?:blob|layer|snapshot|lease|sandbox|session|stream|element|window|frame|leader|socket|process|peer|connection)s?\b.{0,80}(?:not found|not exist|not created|already exists|invalid|missing)`,
		`error: lease "abc" not found`,
	},
	{`(?:container|task|pod|endpoint) .{0,70}(?:not found|already exists)`, "Error: task 1a2b not found"},
	{
		`(?:no such|no|any|find|locate|invalid|missing) (?:an? |the )?(?:\w+ ){0,2}(?:blob|layer|snapshot|lease|sandbox|session|element|window|leader|process|peer|connection|daemon|server|node|worker|runner|replica|mirror|endpoint|pod|device|address|agent|broker|backend|slot|baseurl)e?s?\b|(?:find|than) (?:an? )?available`,
		"Error: no compatible devices connected",
	},
	{
		`no such file or directory|operation not permitted|no matches for kind|code eexist|couldn't find resource`,
		`error: no matches for kind "Demo"`,
	},
}

// temporaryScriptErrors show that a package's own script was downloading something, or was killed.
var temporaryScriptErrors = []string{
	`(?:url(?:open|error)|transport\(|curl|wget|git clone|download(?:ing)? (?:failed|error)|error (?:download|fetch)ing|(?:failed|unable) to (?:download|fetch|clone)|match the hashes|killed)`,
}
