# shellcheck shell=bash disable=SC2034,SC2154 # the retry_ variables are shared with step.sh
# Translates the inputs of nick-fields/retry, which arrive in the RETRY_NICK_ variables.

# has_nick_inputs reports whether the step sets any of them.
has_nick_inputs() {
	local variable
	for variable in "${!RETRY_NICK_@}"; do
		[[ -z ${!variable} ]] || return 0
	done
	return 1
}

# translate_nick_inputs turns them into the action's own inputs, retry_input_flags and files for attempt.sh.
translate_nick_inputs() {
	translate_scripts
	translate_limits
	translate_wait
	translate_conditions
	if is_true continue_on_error "${RETRY_NICK_CONTINUE_ON_ERROR:-false}"; then
		retry_continue_on_error=yes
	fi
	if ! is_true warning_on_retry "${RETRY_NICK_WARNING_ON_RETRY:-true}"; then
		retry_input_flags+=(--log-level error)
	fi
}

translate_scripts() {
	refuse_both command "$RETRY_NICK_COMMAND" run "$RETRY_ACTION_RUN"
	if [[ $RETRY_NICK_COMMAND == *[![:space:]]* ]]; then
		RETRY_ACTION_RUN=$RETRY_NICK_COMMAND
		choose_shell
	elif [[ -z $RETRY_ACTION_RUN ]]; then
		refuse 'there is nothing to run, because the inputs "command" and "run" are both empty'
	elif [[ ${RETRY_NICK_SHELL:-bash} != bash ]]; then
		refuse_shell "\"run\" is always a bash script, but \"shell\" is \"$RETRY_NICK_SHELL\""
	fi

	if [[ $RETRY_NICK_NEW_COMMAND_ON_RETRY ]]; then
		printf '%s\n' "$RETRY_NICK_NEW_COMMAND_ON_RETRY" >"$retry_directory/run-again.sh"
	fi
	if [[ $RETRY_NICK_ON_RETRY_COMMAND ]]; then
		[[ ${RUNNER_OS-} != Windows ]] ||
			refuse "\"on_retry_command\" needs cmd.exe on Windows, which this action does not run; write it for bash, as in \"flags: --on-retry 'make clean'\""
		printf '%s\n' "$RETRY_NICK_ON_RETRY_COMMAND" >"$retry_directory/on-retry.sh"
		# shellcheck disable=SC2016
		retry_input_flags+=(--on-retry 'sh "$RETRY_ACTION_DIRECTORY/on-retry.sh"')
	fi
}

# choose_shell writes down the program that attempt.sh runs with -c, as nick-fields/retry does.
choose_shell() {
	if [[ ${RUNNER_OS-} == Windows && $RETRY_NICK_SHELL != bash ]]; then
		refuse_shell "on Windows, \"command\" needs \"shell: bash\", because this action cannot run ${RETRY_NICK_SHELL:-PowerShell} there"
	fi
	case ${RETRY_NICK_SHELL:=bash} in
	bash | sh | python | pwsh) ;;
	*) refuse_shell "\"shell\" must be bash, sh, python or pwsh, not \"$RETRY_NICK_SHELL\"" ;;
	esac
	type -P "$RETRY_NICK_SHELL" >"$retry_directory/shell" || refuse "\"shell\" is $RETRY_NICK_SHELL, which is not on the PATH"
}

# refuse_shell CAUSE says how to retry a script of that shell. PowerShell and cmd need a file extension and extra
# lines in a step's script. The runner adds those only if their name is the first word of "shell".
refuse_shell() {
	local shell=${RETRY_NICK_SHELL:-powershell} step
	shell=${shell%% *}
	case $shell in
	pwsh | powershell) step="\"shell: $shell\" and \"run: retry $shell -File build.ps1\", and end that script with \"exit \$LASTEXITCODE\"" ;;
	cmd) step='"shell: cmd" and "run: retry ./build.cmd"' ;;
	*) step="\"shell: retry -- ${RETRY_NICK_SHELL% \{0\}} {0}\"" ;;
	esac
	refuse "$1; use this action without inputs, and then a step with $step"
}

translate_limits() {
	local attempts minutes seconds
	attempts=$(unless_zero "$RETRY_NICK_MAX_ATTEMPTS")
	refuse_both max_attempts "$attempts" attempts "$RETRY_ACTION_ATTEMPTS"
	need_number max_attempts "$attempts"
	RETRY_ACTION_ATTEMPTS+=$attempts

	minutes=$(unless_zero "$RETRY_NICK_TIMEOUT_MINUTES")
	seconds=$(unless_zero "$RETRY_NICK_TIMEOUT_SECONDS")
	refuse_both timeout_minutes "$minutes" timeout_seconds "$seconds"
	refuse_both timeout_minutes "$minutes" timeout "$RETRY_ACTION_TIMEOUT"
	refuse_both timeout_seconds "$seconds" timeout "$RETRY_ACTION_TIMEOUT"
	need_number timeout_minutes "$minutes"
	need_number timeout_seconds "$seconds"
	RETRY_ACTION_TIMEOUT+=${minutes:+${minutes}m}$seconds
}

translate_wait() {
	local seconds=$RETRY_NICK_RETRY_WAIT_SECONDS
	refuse_both retry_wait_seconds "$seconds" delay "$RETRY_ACTION_DELAY"
	need_number retry_wait_seconds "$seconds"
	if [[ $RETRY_NICK_COMMAND && -z $RETRY_ACTION_DELAY ]]; then
		seconds=${seconds:-10}
	fi
	if [[ $seconds ]]; then
		RETRY_ACTION_DELAY=$seconds
		retry_input_flags+=(--backoff constant)
	fi
}

translate_conditions() {
	local codes
	codes=$(unless_zero "$RETRY_NICK_RETRY_ON_EXIT_CODE")
	need_number retry_on_exit_code "$codes"
	if [[ $codes || $RETRY_NICK_RETRY_ON == error ]]; then
		retry_input_flags+=(--stop-on timeout)
	fi
	case $RETRY_NICK_RETRY_ON in
	'' | any | error) ;;
	timeout) codes=0 ;; # no failure has this code, and --retry-on does not apply to a timeout
	*) refuse "\"retry_on\" must be any, error or timeout, not \"$RETRY_NICK_RETRY_ON\"" ;;
	esac
	# nick-fields/retry also retries 78, 126 and 127. This default would overrule flags such as --classify.
	if [[ $RETRY_NICK_COMMAND && -z $RETRY_ACTION_FLAGS ]]; then
		codes=${codes:-1-255}
	fi
	retry_input_flags+=(${codes:+"--retry-on=$codes"})
}

# unless_zero VALUE prints the value, or nothing for 0, which means "not set" in nick-fields/retry.
unless_zero() {
	local zero='^0+(\.0+)?$'
	[[ $1 =~ $zero ]] || printf '%s' "$1"
}

# refuse_both INPUT VALUE OTHER_INPUT OTHER_VALUE
refuse_both() {
	[[ -z $2 || -z $4 ]] || refuse "the inputs \"$1\" and \"$3\" set the same thing; remove one of them"
}

# need_number INPUT VALUE accepts an empty value too.
need_number() {
	local number='^([0-9]+(\.[0-9]+)?)?$'
	[[ $2 =~ $number ]] || refuse "\"$1\" must be a number, not \"$2\""
}

# is_true INPUT VALUE
is_true() {
	case $2 in
	true | True | TRUE) return 0 ;;
	false | False | FALSE) return 1 ;;
	*) refuse "\"$1\" must be true or false, not \"$2\"" ;;
	esac
}
