package rules

// These signs tell an error that ended a script from one that the script survived.

// StepLines show that a script has started its next step. A line that is marked as an error is none, and neither is NoStep.
var StepLines = []Sign{
	{
		// A colon later in the line begins the cause of an error, as in "pulling demo: not found".
		stepStart + `[a-z-]{2,}ing(?:\.*|…|:? (?:[^:]|:\S|: \w+://)*:?)$`,
		"[2/3] Installing from the registry",
	},
	{`^(?:#+ |=+>? |-+> |>+ |\[)?step \d+\b|^==+> [a-z]|^::group::`, "Step 2/5 : RUN make"},
	{`^\S+/\S+ (?:created|configured|unchanged)$`, "service/web created"},
	{`(?:[,;.] |- )(?:falling back|continuing|trying (?:the )?(?:next|another)|[a-z]+ing .*\binstead\b)`, "No cache, falling back to a full build"},
}

// stepStart is what may stand before the verb of a step: a time, a counter, an arrow or a log level.
const stepStart = `^(?:[^a-z]*|\[[^\]]*\] |[^a-z]*(?:info|step [\d/]+)\W+)(?:now )?`

// NoStep is a line that looks like a step and is none: its word is no verb, or it follows the error that ends a script.
const NoStep = stepStart + `(?:warn|\w*th|miss|dur|accord|str|follow|include?|pend|remain|exist|be|fail|expect|` +
	`exit|abort|stopp|clean|remov|delet|roll|revert|leav|clos|shutt|terminat|kill|giv|tear|destroy|dump)ing\b`

// DownloaderErrors and HelperErrors come from the small programs whose failure a script often ignores.
var (
	DownloaderErrors = []Sign{
		{`curl: \(\d+\) `, "curl: (22) The requested URL returned error: 404"},
		{`^wget: |^[\d-]+ [\d:]+ error \d\d\d: `, "2024-01-02 03:04:05 ERROR 404: Not Found."},
	}
	HelperErrors = []Sign{
		{
			`^(?:/\S*/)?(?:rm|rmdir|cp|mv|cat|mkdir|ln|ls|chmod|chown|touch|kill|killall|pkill|stat|find|grep|sed|head|tail|du|readlink|which|tput|umount): `,
			"rm: cannot remove 'a': No such file or directory",
		},
		{`: command not found$|sh: (?:line )?\d+: (?:cd: |\S+ (?:not found|no such file))`, "run.sh: line 3: demo: command not found"},
		{
			`^fatal: (?:not a git repository|no names found|no tags? |no annotated tags|ref head is not|destination path )|^error: remote \S+ already exists`,
			"fatal: No names found, cannot describe anything.",
		},
		{`^error(?: response from daemon)?: no such (?:container|image|volume|network)`, "Error: No such container: web"},
		{bareRefusal, "error: GET https://example.com/a.sig - 404"},
	}
)

// MissingTransferProgram is no helper's error. It comes from the other side of a transfer, which then reports a closed connection.
const MissingTransferProgram = `(?:rsync|scp|git-upload-pack): (?:command )?not found`

// TroubleWords make a line an error although it is not marked as one.
const TroubleWords = `(?:error|exception)\)|unexpected (?:eof|end|token)|mismatch|truncated ?archive|(?:incorrect|wrong|bad) (?:hash|checksum|digest|size)|not in \w+ format`

// LastWords do the same for the last line only: the name of a program, or a weaker word of trouble.
const LastWords = `^[\w.-]+: |\b(?:unexpected|unsupported|malformed|denied|died|killed|crashed|fault|gone|went away|giving up|too many|no \w+)\b`

// SameFailureLines read as errors, but only report the error above them again, or explain it. So do BoilerplateLines.
var SameFailureLines = []Sign{
	{`^g?make\S* (?:\*\*\* \[|target \S+ not remade)|^failed: \S+$`, "make: *** [Makefile:2: all] Error 22"},
	{
		`^error: (?:failed to (?:build: failed to )?solve: (?:process|executor)|executor failed|building at step)|^error \[.*\] run |^dockerfile:\d+$`,
		`Error: building at STEP "RUN make": while running runtime`,
	},
	{`(?:exit(?:ed with)?|non-zero) (?:code|status):? (?:22|123)\b|^traceback \(most recent`, "error: Recipe `get` failed with exit code 22"},
	{`^npm (?:err!|error) (?:code \d+|path /|command failed)|elifecycle`, "npm error command failed"},
	{`^curl failed to verify the legitimacy|^curl: try |the web ?page mentioned above`, "curl failed to verify the legitimacy of the server and therefore could not"},
}

// NothingDownloadedLines are what follows a failed download in its own pipeline: the body of the answer, or
// the complaint of the program that was to read the content.
var NothingDownloadedLines = []Sign{
	{
		`^(?:(?:bsd)?tar(?: \(child\))?|xz(?:cat)?|unxz|bzip2|bzcat|zstd|unzip|gpg): |^(?:gzip|gunzip|zcat): .*(?:end of file|no such file|magic|short read)`,
		"tar: Error is not recoverable: exiting now",
	},
	{
		`^(?:\{ ?)?"(?:error\w*|message|detail|code|status|title|type)" ?:|^<|^(?:error:? )?(?:4\d\d:? )?(?:page )?not found\.?$`,
		`{"error": "not found"}`,
	},
}

// HangUp is the name of the rules for a transfer that has broken off.
const HangUp = "hang-up"
