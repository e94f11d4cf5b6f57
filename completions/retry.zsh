#compdef retry

_retry() {
	_arguments -s -S \
		'-n+[How many times to run the command at most, including the first time]:N:(unlimited)' \
		'--attempts=[How many times to run the command at most, including the first time]:N:(unlimited)' \
		'--retries=[How many times to run the command again after the first attempt]:N:(unlimited)' \
		'-d+[How long to wait before the second attempt]:DURATION:' \
		'--delay=[How long to wait before the second attempt]:DURATION:' \
		'-b+[How the waits grow]:KIND:(exponential constant linear fibonacci)' \
		'--backoff=[How the waits grow]:KIND:(exponential constant linear fibonacci)' \
		'--factor=[With exponential backoff, multiply each wait by this number to get the next one]:NUMBER:' \
		'--delays=[List the waits yourself, such as 1s,5s,1m]:LIST:' \
		'--max-delay=[Never wait longer than this between two attempts, even with jitter]:DURATION:' \
		'--cap=[Never wait longer than this between two attempts, even with jitter]:DURATION:' \
		'-j+[Make each wait random, so that many clients do not retry at the same moment]:JITTER:(none full equal decorrelated)' \
		'--jitter=[Make each wait random, so that many clients do not retry at the same moment]:JITTER:(none full equal decorrelated)' \
		'--seed=[Seed the random numbers of --jitter]:N:' \
		'-p+[Use a named set of settings]:NAME:(none standard aggressive patient)' \
		'--policy=[Use a named set of settings]:NAME:(none standard aggressive patient)' \
		'-t+[Stop an attempt that runs longer than this, with every process that it started]:DURATION:' \
		'--timeout=[Stop an attempt that runs longer than this, with every process that it started]:DURATION:' \
		'--kill-after=[How long retry waits for the processes to exit when it stops an attempt]:DURATION:' \
		'--max-time=[Limit the time of the whole job, including all attempts and waits]:DURATION:' \
		'--stall-timeout=[Stop an attempt that prints nothing for this long]:DURATION:' \
		'--probe=[Run this shell text again and again as a health check]:TEXT:' \
		'-s+[The signal that retry sends first to stop an attempt]:SIGNAL:(TERM INT QUIT HUP ABRT)' \
		'--signal=[The signal that retry sends first to stop an attempt]:SIGNAL:(TERM INT QUIT HUP ABRT)' \
		'*--on-signal=[Choose what retry does when it receives a signal, such as HUP=pass]:SIGNAL=ACTION:' \
		'--leftovers=[What to do with background processes that are still running after the command has exited]:MODE:(keep end)' \
		'*--success-on=[The exit codes that count as success, such as 0,2]:CODES:' \
		'*--stop-on=[Give up at once if the command exits with one of these codes]:CODES:(timeout stall)' \
		'*--retry-on=[Retry only these exit codes, and give up at any other]:CODES:' \
		'*--retry-if=[Retry a failure only if its output matches, such as '\''timed out|reset'\'']:REGEX:' \
		'*--stop-if=[Give up at once if the output of a failed attempt matches]:REGEX:' \
		'*--fail-if=[Count an attempt as failed if its output matches, even if its exit code means success]:REGEX:' \
		'*--expect=[Count an attempt as failed unless its output matches, even if its exit code means success]:REGEX:' \
		'--live[Let --fail-if and --expect also end an attempt that is still running]' \
		'--check=[Run this shell text after a successful attempt, to verify the result]:TEXT:' \
		'--json-response[Read the result from a JSON object that the command prints on stdout]' \
		'--classify[Give up early if the output shows an error that looks permanent, such as HTTP 404 or a syntax error]' \
		'--insist=[Like --classify, but keep retrying errors such as HTTP 404 or "access denied" for this long]:DURATION:' \
		'--breaker=[Give up when the command has failed N times in the same way, with the same exit code and output]:N:' \
		'--breaker-classes=[Let --breaker count only these classes of failure\: a list of transient, contract_failure and test_failure]:LIST:(transient deterministic budget_exhausted contract_failure test_failure canceled)' \
		'--max-output=[Stop an attempt that prints more than this, and count it as failed]:SIZE:' \
		'--stdin=[How attempts get their input]:MODE:(auto replay inherit none)' \
		'--hold-stdout[Print only the stdout of the successful attempt]' \
		'--hold-stderr[Print only the stderr of the last attempt]' \
		'--pty=[Whether the command writes to a pseudo-terminal when retry reads its output\: auto, always or never]:MODE:(auto always never)' \
		'--max-spool=[The most data that retry stores to replay stdin, and for each of --hold-stdout and --hold-stderr]:SIZE:' \
		'--on-timeout=[Run this shell text just before a time limit stops an attempt]:TEXT:' \
		'--on-retry=[Run this shell text before each wait, for example to clean up after a failed attempt]:TEXT:' \
		'--fallback=[After retry has given up, run this shell text as a replacement for the command]:TEXT:' \
		'--on-give-up=[Run this shell text at the end if the job has failed, for example to send an alert]:TEXT:' \
		'--consecutive=[Succeed only after N successful attempts in a row]:N:' \
		'--until-failure[Repeat the command until it fails, for example to catch a flaky test]' \
		'--reset-after=[After an attempt that ran at least this long, start again from the first, shortest wait]:DURATION:' \
		'--service[Keep the command running\: restart it whenever it exits, even with exit code 0]' \
		'--max-restarts=[With --service, give up after N restarts in a row]:N:(unlimited)' \
		'--log-format=[The format of retry'\''s own log lines\: text, json, or github for annotations in GitHub Actions]:FORMAT:(auto json text github)' \
		'--log-level=[Which lines to log]:LEVEL:(info warn error)' \
		'--log-file=[Append the log to this file instead of writing it to stderr]:FILE:_files' \
		'-q[Do not log the attempts on stderr]' \
		'--quiet[Do not log the attempts on stderr]' \
		'--name=[The name of the job in the log and in the history]:NAME:' \
		'--log-args[Include the command'\''s arguments in the log and in the history]' \
		'--config=[Read default settings, policies and tasks from this task file, which is in TOML format]:FILE:_files' \
		'*--task=[Run a named command from the task file, after the tasks that it needs]:NAME:' \
		'--tasks[List the tasks in the task file]' \
		'--record[Save the result and the output of each attempt in the history]' \
		'--state-dir=[The directory of the history]:DIR:_files -/' \
		'--keep=[How much history to keep for this job name\: an age such as 90d, a number of attempts such as 100, or 0 to keep everything]:AGE|COUNT:' \
		'--resume[Continue an interrupted job with the same name, with its attempt count and its wait]' \
		'--on-overlap=[What to do if a job with the same name is already running]:MODE:(allow skip queue terminate)' \
		'--reset=[Let a job that uses --resume start again from attempt 1, even if it gave up]:NAME:' \
		'--cancel=[Stop the running jobs with this name, and wait until they have ended]:NAME:' \
		'--runs[List the recorded attempts with their ids, newest first]' \
		'--limit=[How many attempts --runs lists]:N:' \
		'--since=[Limit --runs, --stats and --report to the time since an age such as 7d, or a date such as 2026-12-01]:AGE|DATE:' \
		'--show=[Print the output of a recorded attempt, and its details on stderr]:ID|NAME:' \
		'--stats[Show for each job name how often it succeeded, failed or needed a retry]' \
		'--report=[Write a report on the history to this file, as one HTML page]:FILE:_files' \
		'-c+[Run this shell text as the command]:TEXT:' \
		'--shell=[Run this shell text as the command]:TEXT:' \
		'--dry-run[Show the attempts, the waits and where each setting came from, without running anything]' \
		'--json[Print the output of --dry-run, --runs or --stats as JSON]' \
		'--completion=[Print a completion script for bash, zsh or fish]:SHELL:(bash zsh fish)' \
		'-V[Print the version]' \
		'--version[Print the version]' \
		'-h[Print this help]' \
		'--help[Print this help]' \
		'(-)1:command:_command_names -e' \
		'*::argument:_normal'
}

if [[ $funcstack[1] == _retry ]]; then
	_retry "$@"
else
	compdef _retry retry
fi
