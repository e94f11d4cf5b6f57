package rules

// These signs show that an output involves the network. They read it in lower case, as it was printed.

// A word stands between wordStart and wordEnd if it is not part of a path or a file's name.
const (
	wordStart = `(?:^|[\s("'\x60\[=])`
	wordEnd   = `(?:$|[\s:,;!?()"'\x60\]…]|\.+(?:$|\s))`
)

// NetworkWords speak of getting something from a server.
var NetworkWords = []Sign{
	{wordStart + `(?:\w[\w.:-]*)?(?:download|(?:web|http)request|mirror|registr(?:y|ies)|checksum|sha-?256)[\w-]*` + wordEnd, "Error: the mirror has no demo"},
	{wordStart + `(?:\w[\w.:-]*)?fetch(?:e[sdr]|ing|error|exception|[_-][\w-]+|\w+:)?` + wordEnd, "FetchError: demo is invalid"},
	{wordStart + `(?:(?:resolv(?:e[sdr]?|ing)|resolution)(?:_?(?:error|exception))?|unresolved (?:dependenc|package)\w+)` + wordEnd, "Resolving dependencies..."},
	{`(?:failed|unable)(?: to)? (?:extract|unpack|decompress)`, "Warning: failed extracting the list"},
	{wordStart + `(?:repodata|package (?:lists?|sources?|database))` + wordEnd, "Reading package lists..."},
}

// IndexWord is taken for a package index or repository, unless its line has OtherIndex: a position, or a part of a database or of git.
const (
	IndexWord  = `(?:^|\s)(?:index|indexes|indices|repos?|repository|repositories)` + wordEnd
	OtherIndex = `out of (?:range|bounds)|indexerror|(?:list|array|string|tuple|slice|column|row|unique|negative|cannot|\bat|undefined|create|drop) ind[ei]|` +
		`index:? (?:-?\d|["'\x60\[]|must|of type|signature)|git repo`
)

// Addresses are URLs other than file://, host names, and IP addresses.
var Addresses = []Sign{
	{`(?:[^e\s]|[^l]e|[^i]le)://[^/]`, "s3://demo/a"},
	{`https?:\\/\\/`, `{"url": "https:\/\/demo\/a"}`},
	{`(?:^|[^\w./-])\d{1,3}(?:\.\d{1,3}){3}(?:$|[^\w.-]|\.(?:$|\s))|\[[0-9a-f]*:[0-9a-f:]*:[0-9a-f]*\]:\d`, "192.0.2.1"},
	{
		`(?:^|[\s("'\x60\[=@<])(?:[a-z0-9-]+\.)+(?:com|org|net|io|dev|cloud|edu|gov|co|ai|eu|de|uk|cn|internal|corp|lan|svc)(?:$|[^\w.-]|\.(?:$|\s))`,
		"pkgs.example.com/demo",
	},
	{`(?:^|[\s("'\x60\[=@<])(?:localhost:\d|[a-z][\w-]*:\d{4,5}(?:$|[\s/"',)]|: )|[a-z][\w.-]*:(?:443|\d{2,5}/\w))`, "db:5432"},
}

// AddressMark stands for the address in HelpLinks, which read the text around it with single spaces.
const AddressMark = "\x00"

// FailedVisit has the words of HelpLinks, but its address is one that the program has tried to reach.
const FailedVisit = `(?:not|n't|(?:failed|unable) to) (?:see|visit|consult|check out):? \x00`

// HelpLinks show that an address is only something to read.
var HelpLinks = []Sign{
	{`\b(?:see|visit|refer to|consult|check out)(?: also| (?:the|our) [\w -]{1,30} at)?:? \x00`, "See https://example.com/a"},
	{
		`(?:(?:more|further) (?:info|information|details|help)|(?:learn|read|find out) more|for (?:help|details)|\b(?:docs|documentation|help|troubleshooting)\b)` +
			`(?:,? (?:is|are|can|be|available|about|on|this|error|please|go|to|here|at|guide))*(?: at| here| to|:) \x00`,
		"More information: https://example.com/a",
	},
	{`(?:report (?:this|it|bugs|issues|an? \w+)|(?:open|file) an? (?:issue|bug))[\w ]{0,20}:? \x00`, "Please report this at https://example.com/a"},
	{`\x00 (?:for (?:more|further|help|details|documentation|instructions|troubleshooting)(?:$|[ .,:;)])|to learn )`, "Read https://example.com/a for details"},
}
