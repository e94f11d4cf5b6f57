package rules

// A ProgramLine is a line that only some programs print, with the exit statuses that those programs then use.
// In the pattern, ### stands for the status of the attempt.
type ProgramLine struct {
	Pattern  string
	Statuses []int // empty means any
	Example  string
}

// EndingErrors are errors that end their program with a known status. After any other status,
// the script continued and something else made it fail.
var EndingErrors = []ProgramLine{
	{`^fatal: [^\[]`, []int{128, 129}, "fatal: not a git repository"},
	// rsync and git exit with 12 and 128 if the remote shell does not find their server.
	{`: command not found$|sh: \d+: \S+ not found$`, []int{127, 12, 128}, "run.sh: line 3: demo: command not found"},
	// tar exits with 2 if curl has given it nothing, and xargs with 123.
	{`curl: \(22\)`, []int{22, 2, 123}, "curl: (22) The requested URL returned error: 404"},
	// These exit with 1, which xargs turns into 123.
	{`^(?:rm|rmdir|cp|mv|cat|mkdir|ln|chmod|chown|touch|kill|stat|find): `, []int{123}, "rm: cannot remove 'a': No such file or directory"},
}

// SilentStatuses are the statuses with which a transfer can fail without printing anything: those of curl -s and wget -q,
// EX_TEMPFAIL, timeout's 124, and death by KILL or TERM. An error in the output is then the cause only if one
// of SilentStatusOwners shows that it came from a program that uses the status.
var SilentStatuses = []int{4, 6, 7, 8, 16, 18, 22, 28, 35, 52, 55, 56, 75, 92, 124, 137, 143}

// SilentStatusOwners are lines of the programs that print an error and exit with one of SilentStatuses.
var SilentStatusOwners = []ProgramLine{
	{`curl: \(###\)`, nil, "curl: (22) The requested URL returned error: 404"},
	// An HTTP status or a JSON body, from curl, wget or HTTPie.
	{`^(?:< )?http\b.{0,20} \d\d\d\b|^[{"]|\b(?:error:? |status=)\d\d\d\b|\b40\d:? (?:bad|unauth|forbidden|not)|^username/password`, []int{4, 6, 8, 22, 56}, "ERROR 404: Not Found."},
	{`\b(?:gem|gemfile|bundle|bundler|composer)\b`, []int{4, 6, 7, 8, 16, 18}, "Could not find gem 'demo' in locally installed gems."},
	// Ansible, pytest, gh and rclone.
	{`^(?:error!|\[error\]:) |pytest|conftest|no tests ran|gh auth login|\bfailed to \w+(?: with \d+ errors)?: `, []int{4, 7}, "ERROR! couldn't resolve module/action 'demo'."},
}
