# bash completion for retry

_retry() {
	local cur=${COMP_WORDS[COMP_CWORD]} words=() starts=() flag= prefix= i
	COMPREPLY=()
	_retry_join_words
	for ((i = 1; i < ${#words[@]} - 1; i++)); do
		if [[ -n $flag ]]; then
			flag=
			continue
		fi
		case ${words[i]} in
		-n | --attempts | --retries | -d | --delay | -b | --backoff | --factor | --delays | --max-delay | --cap | -j | --jitter | --seed | -p | --policy | -t | --timeout | --kill-after | --max-time | --stall-timeout | --probe | -s | --signal | --on-signal | --leftovers | --success-on | --stop-on | --retry-on | --retry-if | --stop-if | --fail-if | --expect | --check | --insist | --breaker | --breaker-classes | --max-output | --stdin | --pty | --max-spool | --on-timeout | --on-retry | --fallback | --on-give-up | --consecutive | --reset-after | --max-restarts | --log-format | --log-level | --log-file | --name | --config | --task | --state-dir | --keep | --on-overlap | --reset | --cancel | --limit | --since | --show | --report | -c | --shell | --completion) flag=${words[i]} ;;
		--) _retry_command "${starts[i+1]}"; return ;;
		-*) ;;
		*) _retry_command "${starts[i]}"; return ;;
		esac
	done
	if [[ -z $flag && ${words[i]} == --*=* ]]; then
		flag=${words[i]%%=*}
		cur=${words[i]#*=}
		# bash replaces only the text after the "=", unless the user has removed it from COMP_WORDBREAKS.
		[[ ${COMP_WORDBREAKS-=} == *=* ]] || prefix=$flag=
	fi
	case $flag in
	-n | --attempts) _retry_offer -W 'unlimited' ;;
	--retries) _retry_offer -W 'unlimited' ;;
	-b | --backoff) _retry_offer -W 'exponential constant linear fibonacci' ;;
	-j | --jitter) _retry_offer -W 'none full equal decorrelated' ;;
	-p | --policy) _retry_offer -W 'none standard aggressive patient' ;;
	-s | --signal) _retry_offer -W 'TERM INT QUIT HUP ABRT' ;;
	--leftovers) _retry_offer -W 'keep end' ;;
	--stop-on) _retry_offer -W 'timeout stall' ;;
	--breaker-classes) _retry_offer -W 'transient deterministic budget_exhausted contract_failure test_failure canceled' ;;
	--stdin) _retry_offer -W 'auto replay inherit none' ;;
	--pty) _retry_offer -W 'auto always never' ;;
	--max-restarts) _retry_offer -W 'unlimited' ;;
	--log-format) _retry_offer -W 'auto json text github' ;;
	--log-level) _retry_offer -W 'info warn error' ;;
	--log-file) _retry_offer -f ;;
	--config) _retry_offer -f ;;
	--state-dir) _retry_offer -d ;;
	--on-overlap) _retry_offer -W 'allow skip queue terminate' ;;
	--report) _retry_offer -f ;;
	--completion) _retry_offer -W 'bash zsh fish' ;;
	'')
		if [[ $cur == -* ]]; then
			_retry_offer -W '--attempts --retries --delay --backoff --factor --delays --max-delay --jitter --seed --policy --timeout --kill-after --max-time --stall-timeout --probe --signal --on-signal --leftovers --success-on --stop-on --retry-on --retry-if --stop-if --fail-if --expect --live --check --json-response --classify --insist --breaker --breaker-classes --max-output --stdin --hold-stdout --hold-stderr --pty --max-spool --on-timeout --on-retry --fallback --on-give-up --consecutive --until-failure --reset-after --service --max-restarts --log-format --log-level --log-file --quiet --name --log-args --config --task --tasks --record --state-dir --keep --resume --on-overlap --reset --cancel --runs --limit --since --show --stats --report --shell --dry-run --json --completion --version --help'
		else
			_retry_command "$COMP_CWORD"
		fi ;;
	esac
}

# Sets words to the words up to the cursor, and starts to where each begins in COMP_WORDS.
# bash 4 and later split a word at "=" and ":", and bash 3.2 does not.
_retry_join_words() {
	local rest=$COMP_LINE part i
	for ((i = 0; i <= COMP_CWORD; i++)); do
		part=${COMP_WORDS[i]}
		if [[ $i != 0 && -n $part && $rest == "$part"* ]]; then
			words[${#words[@]}-1]+=$part
		else
			words+=("$part")
			starts+=("$i")
		fi
		rest=${rest#*"$part"}
	done
}

_retry_offer() {
	local word
	[[ $1 == -[fd] ]] && compopt -o filenames 2>/dev/null
	while IFS= read -r word; do COMPREPLY+=("$prefix$word"); done < <(compgen "$@" -- "$cur")
}

# Completes the command, which starts at word $1 of COMP_WORDS.
_retry_command() {
	if declare -F _command_offset >/dev/null; then
		_command_offset "$1"
	elif (($1 == COMP_CWORD)); then
		_retry_offer -c
	else
		_retry_offer -f
	fi
}

complete -F _retry retry
