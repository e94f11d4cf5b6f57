package rules

// statusEnd rejects a number that goes on as a size, a version, a position or a count.
const statusEnd = `(?:$|[,;)\]}"'<]|[.:](?:$|[^\d_])| (?:$|\W|(?:for|from|on|in|when|while|with|at|and|to|url|error|response|returned|received|http|request|body|message)\b))`

// StatusForms are the ways in which tools say that ### is an HTTP status. A bare number is not one.
var StatusForms = []Sign{
	{
		`http(?:/[\d.]+)?(?: ?error| status| response)?(?:[ _]?code)?[ :="'(]{1,4}###(?:$|[^\w./]|\.(?:$| ))`,
		"HTTP/1.1 503",
	},
	{`status[ _-]?code(?: of| was| is)?[ :="'(\[]{1,4}###\b`, "status code 503 came back"},
	{
		`(?:status|response(?:[ _]?code)?|error(?: code)?|returned(?: an?| code)?)(?: of| was| is)?[ :="'(\[.]{1,4}###` + statusEnd,
		"ERROR 503: try later",
	},
	{`(?:responded(?: with)?(?: an?| code)?|returned error|return code is):? ###\b`, "the server responded with 503"},
	{`received(?: an?| code)?:? ### (?:status|response|error|from)`, "received 503 from the server"},
	{`(?:["']code["']: ?"?|code[ =]e|code=|indicate success: |_fetch_)###\b`, "npm error code E503"},
	{`(?:, got ###$|failed \(###\)|\.(?:jar|pom|xml) ### )`, "no answer from the index, got 503"},
	{`\b### (?:client error|server error|status code)`, "503 Server Error: for url"},
}

// WeakStatusForms probably show an HTTP status. That is enough for a retry, so only rules that retry use them.
var WeakStatusForms = []Sign{
	{`(?:https?://\S+|failed:|from registry)(?: ?:)? ###(?:$| [\[(])`, "the upload failed: 503"},
	{
		`(?:https?://\S+|\w\.[a-z]{2,}(?::\d+)?/\S*|[\w\]]:\d+/\S*) (?:(?:[=-]>|[-–—→]|returned|gave|got|failed with) [(\[]?|[(\[])?###(?:[\].]?$|[);]|[,:] | [(\[-]| (?:in|after) \d| [\d.]+ ?m?s$)`,
		"GET https://example.com/a.tgz - 503",
	},
	{`(?:^|[a-z:] |[(\[])###[)\]:]? (?:(?:-|on|for|from) )?(?:(?:get|head|put|post) )?https?://`, "error: 503 GET https://example.com/a"},
	{`\bcode:? ### (?:while|when|for|from) `, "the download ended in code 503 from the proxy"},
	{`bad response (?:[a-z-]+ ){0,5}### \(`, "bad response Backend Down 503 (https://example.com/a)"},
}
