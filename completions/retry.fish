# fish completion for retry

# Prints the words of the command so far, and fails if the command has not started.
function __retry_command
    set -l words (commandline -opc)[2..-1]
    while set -q words[1]
        if contains -- $words[1] -n --attempts --retries -d --delay -b --backoff --factor --delays --max-delay --cap -j --jitter --seed -p --policy -t --timeout --kill-after --max-time --stall-timeout --probe -s --signal --on-signal --leftovers --success-on --stop-on --retry-on --retry-if --stop-if --fail-if --expect --check --insist --breaker --breaker-classes --max-output --stdin --pty --max-spool --on-timeout --on-retry --fallback --on-give-up --consecutive --reset-after --max-restarts --log-format --log-level --log-file --name --config --task --state-dir --keep --on-overlap --reset --cancel --limit --since --show --report -c --shell --completion
            set -e words[1]
        else if test "$words[1]" = --
            string escape -- $words[2..-1]
            return 0
        else if not string match -q -- '-*' $words[1]
            string escape -- $words
            return 0
        end
        set -e words[1]
    end
    return 1
end

function __retry_in_flags
    not __retry_command >/dev/null
end

function __retry_complete_command
    set -l words (__retry_command) (commandline -ct)
    if not __retry_in_flags; or not string match -q -- '-*' $words[-1]
        complete -C "$words"
    end
end

complete -c retry -f -a '(__retry_complete_command)'
complete -c retry -n __retry_in_flags -l attempts -s n -xa 'unlimited' -d 'How many times to run the command at most, including the first time'
complete -c retry -n __retry_in_flags -l retries -xa 'unlimited' -d 'How many times to run the command again after the first attempt'
complete -c retry -n __retry_in_flags -l delay -s d -x -d 'How long to wait before the second attempt'
complete -c retry -n __retry_in_flags -l backoff -s b -xa 'exponential constant linear fibonacci' -d 'How the waits grow'
complete -c retry -n __retry_in_flags -l factor -x -d 'With exponential backoff, multiply each wait by this number to get the next one'
complete -c retry -n __retry_in_flags -l delays -x -d 'List the waits yourself, such as 1s,5s,1m'
complete -c retry -n __retry_in_flags -l max-delay -l cap -x -d 'Never wait longer than this between two attempts, even with jitter'
complete -c retry -n __retry_in_flags -l jitter -s j -xa 'none full equal decorrelated' -d 'Make each wait random, so that many clients do not retry at the same moment'
complete -c retry -n __retry_in_flags -l seed -x -d 'Seed the random numbers of --jitter'
complete -c retry -n __retry_in_flags -l policy -s p -xa 'none standard aggressive patient' -d 'Use a named set of settings'
complete -c retry -n __retry_in_flags -l timeout -s t -x -d 'Stop an attempt that runs longer than this, with every process that it started'
complete -c retry -n __retry_in_flags -l kill-after -x -d 'How long retry waits for the processes to exit when it stops an attempt'
complete -c retry -n __retry_in_flags -l max-time -x -d 'Limit the time of the whole job, including all attempts and waits'
complete -c retry -n __retry_in_flags -l stall-timeout -x -d 'Stop an attempt that prints nothing for this long'
complete -c retry -n __retry_in_flags -l probe -x -d 'Run this shell text again and again as a health check'
complete -c retry -n __retry_in_flags -l signal -s s -xa 'TERM INT QUIT HUP ABRT' -d 'The signal that retry sends first to stop an attempt'
complete -c retry -n __retry_in_flags -l on-signal -x -d 'Choose what retry does when it receives a signal, such as HUP=pass'
complete -c retry -n __retry_in_flags -l leftovers -xa 'keep end' -d 'What to do with background processes that are still running after the command has exited'
complete -c retry -n __retry_in_flags -l success-on -x -d 'The exit codes that count as success, such as 0,2'
complete -c retry -n __retry_in_flags -l stop-on -xa 'timeout stall' -d 'Give up at once if the command exits with one of these codes'
complete -c retry -n __retry_in_flags -l retry-on -x -d 'Retry only these exit codes, and give up at any other'
complete -c retry -n __retry_in_flags -l retry-if -x -d 'Retry a failure only if its output matches, such as \'timed out|reset\''
complete -c retry -n __retry_in_flags -l stop-if -x -d 'Give up at once if the output of a failed attempt matches'
complete -c retry -n __retry_in_flags -l fail-if -x -d 'Count an attempt as failed if its output matches, even if its exit code means success'
complete -c retry -n __retry_in_flags -l expect -x -d 'Count an attempt as failed unless its output matches, even if its exit code means success'
complete -c retry -n __retry_in_flags -l live -d 'Let --fail-if and --expect also end an attempt that is still running'
complete -c retry -n __retry_in_flags -l check -x -d 'Run this shell text after a successful attempt, to verify the result'
complete -c retry -n __retry_in_flags -l json-response -d 'Read the result from a JSON object that the command prints on stdout'
complete -c retry -n __retry_in_flags -l classify -d 'Give up early if the output shows an error that looks permanent, such as HTTP 404 or a syntax error'
complete -c retry -n __retry_in_flags -l insist -x -d 'Like --classify, but keep retrying errors such as HTTP 404 or "access denied" for this long'
complete -c retry -n __retry_in_flags -l breaker -x -d 'Give up when the command has failed N times in the same way, with the same exit code and output'
complete -c retry -n __retry_in_flags -l breaker-classes -xa 'transient deterministic budget_exhausted contract_failure test_failure canceled' -d 'Let --breaker count only these classes of failure: a list of transient, contract_failure and test_failure'
complete -c retry -n __retry_in_flags -l max-output -x -d 'Stop an attempt that prints more than this, and count it as failed'
complete -c retry -n __retry_in_flags -l stdin -xa 'auto replay inherit none' -d 'How attempts get their input'
complete -c retry -n __retry_in_flags -l hold-stdout -d 'Print only the stdout of the successful attempt'
complete -c retry -n __retry_in_flags -l hold-stderr -d 'Print only the stderr of the last attempt'
complete -c retry -n __retry_in_flags -l pty -xa 'auto always never' -d 'Whether the command writes to a pseudo-terminal when retry reads its output: auto, always or never'
complete -c retry -n __retry_in_flags -l max-spool -x -d 'The most data that retry stores to replay stdin, and for each of --hold-stdout and --hold-stderr'
complete -c retry -n __retry_in_flags -l on-timeout -x -d 'Run this shell text just before a time limit stops an attempt'
complete -c retry -n __retry_in_flags -l on-retry -x -d 'Run this shell text before each wait, for example to clean up after a failed attempt'
complete -c retry -n __retry_in_flags -l fallback -x -d 'After retry has given up, run this shell text as a replacement for the command'
complete -c retry -n __retry_in_flags -l on-give-up -x -d 'Run this shell text at the end if the job has failed, for example to send an alert'
complete -c retry -n __retry_in_flags -l consecutive -x -d 'Succeed only after N successful attempts in a row'
complete -c retry -n __retry_in_flags -l until-failure -d 'Repeat the command until it fails, for example to catch a flaky test'
complete -c retry -n __retry_in_flags -l reset-after -x -d 'After an attempt that ran at least this long, start again from the first, shortest wait'
complete -c retry -n __retry_in_flags -l service -d 'Keep the command running: restart it whenever it exits, even with exit code 0'
complete -c retry -n __retry_in_flags -l max-restarts -xa 'unlimited' -d 'With --service, give up after N restarts in a row'
complete -c retry -n __retry_in_flags -l log-format -xa 'auto json text github' -d 'The format of retry\'s own log lines: text, json, or github for annotations in GitHub Actions'
complete -c retry -n __retry_in_flags -l log-level -xa 'info warn error' -d 'Which lines to log'
complete -c retry -n __retry_in_flags -l log-file -rF -d 'Append the log to this file instead of writing it to stderr'
complete -c retry -n __retry_in_flags -l quiet -s q -d 'Do not log the attempts on stderr'
complete -c retry -n __retry_in_flags -l name -x -d 'The name of the job in the log and in the history'
complete -c retry -n __retry_in_flags -l log-args -d 'Include the command\'s arguments in the log and in the history'
complete -c retry -n __retry_in_flags -l config -rF -d 'Read default settings, policies and tasks from this task file, which is in TOML format'
complete -c retry -n __retry_in_flags -l task -x -d 'Run a named command from the task file, after the tasks that it needs'
complete -c retry -n __retry_in_flags -l tasks -d 'List the tasks in the task file'
complete -c retry -n __retry_in_flags -l record -d 'Save the result and the output of each attempt in the history'
complete -c retry -n __retry_in_flags -l state-dir -xa '(__fish_complete_directories)' -d 'The directory of the history'
complete -c retry -n __retry_in_flags -l keep -x -d 'How much history to keep for this job name: an age such as 90d, a number of attempts such as 100, or 0 to keep everything'
complete -c retry -n __retry_in_flags -l resume -d 'Continue an interrupted job with the same name, with its attempt count and its wait'
complete -c retry -n __retry_in_flags -l on-overlap -xa 'allow skip queue terminate' -d 'What to do if a job with the same name is already running'
complete -c retry -n __retry_in_flags -l reset -x -d 'Let a job that uses --resume start again from attempt 1, even if it gave up'
complete -c retry -n __retry_in_flags -l cancel -x -d 'Stop the running jobs with this name, and wait until they have ended'
complete -c retry -n __retry_in_flags -l runs -d 'List the recorded attempts with their ids, newest first'
complete -c retry -n __retry_in_flags -l limit -x -d 'How many attempts --runs lists'
complete -c retry -n __retry_in_flags -l since -x -d 'Limit --runs, --stats and --report to the time since an age such as 7d, or a date such as 2026-12-01'
complete -c retry -n __retry_in_flags -l show -x -d 'Print the output of a recorded attempt, and its details on stderr'
complete -c retry -n __retry_in_flags -l stats -d 'Show for each job name how often it succeeded, failed or needed a retry'
complete -c retry -n __retry_in_flags -l report -rF -d 'Write a report on the history to this file, as one HTML page'
complete -c retry -n __retry_in_flags -l shell -s c -x -d 'Run this shell text as the command'
complete -c retry -n __retry_in_flags -l dry-run -d 'Show the attempts, the waits and where each setting came from, without running anything'
complete -c retry -n __retry_in_flags -l json -d 'Print the output of --dry-run, --runs or --stats as JSON'
complete -c retry -n __retry_in_flags -l completion -xa 'bash zsh fish' -d 'Print a completion script for bash, zsh or fish'
complete -c retry -n __retry_in_flags -l version -s V -d 'Print the version'
complete -c retry -n __retry_in_flags -l help -s h -d 'Print this help'
