#!/bin/sh
# Downloads the release of retry for this system, verifies its checksum and installs the binary.
# It needs a POSIX shell and either curl or wget; busybox is enough.
#
# Everything is inside a function that the last line calls. If "curl | sh" receives only a part
# of this script, nothing runs.

set -eu

# The release workflow fills in these two lines in the copy that it publishes.
repository=''
version='latest'

status_failed=1
status_usage=2
status_wrong_checksum=3 # action/install.sh relies on this number

# The seconds without a connection, or without data, after which a download attempt fails.
network_timeout=15

usage() {
	cat <<END
usage: install.sh [--dir DIR] [--version TAG] [--repository URL]

  --dir DIR         Where to install retry. Default: /usr/local/bin if it is writable,
                    and otherwise ~/.local/bin.
  --version TAG     The release, such as v1.2.3, or "latest". Default: $version.
  --repository URL  The address of the project's repository. Default: ${repository:-none}.
END
}

say() {
	printf 'install.sh: %s\n' "$1" >&2
}

# fail STATUS MESSAGE
fail() {
	say "$2"
	exit "$1"
}

have() {
	command -v "$1" >/dev/null 2>&1
}

# read_flags ARG... sets directory, version and repository.
read_flags() {
	directory=
	while [ $# -gt 0 ]; do
		flag=${1%%=*}
		case $1 in
		-h | --help)
			usage
			exit 0
			;;
		--dir=* | --version=* | --repository=*) value=${1#*=} ;;
		--dir | --version | --repository)
			value=${2-}
			[ $# -lt 2 ] || shift
			;;
		*) fail $status_usage "unknown argument \"$1\"; --help lists the flags" ;;
		esac
		shift
		[ -n "$value" ] || fail $status_usage "$flag needs a value"
		case $flag in
		--dir) directory=$value ;;
		--version) version=$value ;;
		--repository) repository=$value ;;
		esac
	done
}

# choose_release sets release to the address under which the release's files are.
choose_release() {
	case $repository in
	http://* | https://*) ;;
	'') fail $status_usage 'this copy of the script has no repository address; add --repository URL' ;;
	*) fail $status_usage "--repository \"$repository\" must start with https:// or http://" ;;
	esac
	case $version in
	latest) release=${repository%/}/releases/latest/download ;;
	*[!0-9A-Za-z.+_-]*) fail $status_usage "--version \"$version\" is not a tag such as v1.2.3" ;;
	*) release=${repository%/}/releases/download/v${version#v} ;;
	esac
}

# choose_directory makes directory an absolute path.
choose_directory() {
	if [ -z "$directory" ] && [ -w /usr/local/bin ]; then
		directory=/usr/local/bin
	elif [ -z "$directory" ]; then
		[ -n "${HOME-}" ] || fail $status_usage 'HOME is not set; add --dir DIR'
		directory=$HOME/.local/bin
	fi
	# The shell does not expand the tilde in --dir=~/bin.
	case $directory in
	\~ | \~/*)
		[ -n "${HOME-}" ] || fail $status_usage 'HOME is not set; give --dir a full path'
		directory=$HOME${directory#?}
		;;
	\~*) fail $status_usage "cannot expand \"$directory\"; give --dir a full path" ;;
	esac
	case $system:$directory in
	"$system":/* | windows:[A-Za-z]:[/\\]* | windows:\\\\*) ;;
	*) directory=$PWD/$directory ;;
	esac
}

# detect_system sets binary, and suffix to the end of the name of this system's archive.
detect_system() {
	binary=retry
	format=tar.gz
	case $(uname -s) in
	Linux) system=linux ;;
	Darwin) system=darwin ;;
	FreeBSD) system=freebsd ;;
	MINGW* | MSYS* | CYGWIN*) system=windows binary=retry.exe format=zip ;;
	*) fail $status_failed "there is no release for the system $(uname -s)" ;;
	esac
	case $(uname -m) in
	x86_64 | amd64) processor=amd64 ;;
	aarch64 | arm64) processor=arm64 ;;
	*) fail $status_failed "there is no release for the processor $(uname -m)" ;;
	esac
	suffix=_${system}_$processor.$format
}

# The two fetch functions make one attempt to download URL to FILE. After a failure they set
# reason, http_status if the server answered, and untrusted if its certificate was rejected.
# They keep the program's messages in a variable, because a file would stay empty on a full disk.

# last_message PATTERN prints the last of those lines that matches.
last_message() {
	printf '%s\n' "$messages" | grep -E "$1" | tail -n 1
}

# fetch_with_curl URL FILE
fetch_with_curl() {
	messages=$(curl --fail --silent --show-error --location --globoff --write-out '\n%{http_code}\n' \
		--connect-timeout $network_timeout --speed-limit 1 --speed-time $network_timeout \
		--output "$2" "$1" 2>&1) && return
	code=$?
	case $code in
	60 | 77) untrusted=yes ;;
	esac
	http_status=$(last_message '^[0-9]{3}$')
	reason=$(last_message '^curl: ')
	reason=${reason:-curl exited with status $code}
	return 1
}

# fetch_with_wget URL FILE uses only the flags that GNU wget and busybox share.
fetch_with_wget() {
	# A busybox that was built without timeouts does not list -T, and crashes if it gets that flag.
	timeout_flag=
	if wget --help 2>&1 | grep -q '^[[:space:]]*-T'; then
		timeout_flag=-T$network_timeout
	fi
	messages=$(LC_ALL=C wget -S -t 1 ${timeout_flag:+"$timeout_flag"} -O "$2" "$1" 2>&1) && return
	code=$?
	untrusted=$(last_message 'ERROR: .*certificate')
	http_status=$(last_message '^ *HTTP/' | awk '{ print $2 }')
	reason=$(last_message '^wget: |ERROR|failed|[Ee]rror |closed|No data')
	reason=${reason:-wget exited with status $code}
	return 1
}

# need_space ends the script if the temporary directory is full. Another attempt would not help then.
need_space() {
	(echo test >space) 2>/dev/null ||
		fail $status_failed "cannot write to ${work%/*}, which seems to be full; free some space, or set TMPDIR to another directory"
}

# download NAME CHECK saves a file of the release in the current directory, and retries temporary errors.
# The function CHECK sets reason and fails if the content is wrong. That is retried too, because a download
# that is cut short looks complete if the server has not sent its length.
download() {
	if have curl; then
		fetch=fetch_with_curl
	elif have wget; then
		fetch=fetch_with_wget
	else
		fail $status_failed 'cannot download retry: neither curl nor wget is installed'
	fi
	wrong_checksum=
	for delay in 1 2 4 none; do # the seconds to wait after each attempt
		untrusted=
		http_status=
		$fetch "$release/$1" "$1" && $2 && return
		need_space
		if [ -n "$untrusted" ]; then
			reason="$reason (is the package ca-certificates installed?)"
			break
		fi
		case $http_status in
		408 | 429) ;;
		4??) break ;;
		esac
		[ "$delay" != none ] || break
		say "cannot download $1: $reason; retrying in ${delay}s"
		sleep "$delay"
	done
	# A later error of another kind must not hide a wrong checksum.
	[ -z "$wrong_checksum" ] || fail $status_wrong_checksum "$wrong_checksum; nothing was installed"
	fail $status_failed "cannot download $release/$1: $reason"
}

# find_archive sets archive and expected_checksum from checksums.txt.
find_archive() {
	while read -r expected_checksum archive || [ -n "$archive" ]; do
		case $archive in
		*[!0-9A-Za-z.+_-]*) ;; # only a plain file name is safe to download to
		retry_*"$suffix") return 0 ;;
		esac
	done <checksums.txt
	reason="it lists no archive named retry_*$suffix"
	return 1
}

# sha256_of_stdin prints a line that starts with the checksum.
sha256_of_stdin() {
	if have sha256sum; then
		sha256sum
	elif have shasum; then
		shasum -a 256
	elif have sha256; then
		sha256
	else
		fail $status_failed 'cannot verify the download: none of sha256sum, shasum and sha256 is installed'
	fi
}

# verify_archive sets wrong_checksum to a message if the archive does not match checksums.txt.
verify_archive() {
	checksum=$(sha256_of_stdin <"$archive") || exit $status_failed
	checksum=${checksum%% *}
	if [ "$checksum" != "$expected_checksum" ]; then
		reason='the checksum does not match'
		wrong_checksum="wrong checksum for $release/$archive: it is $checksum, but checksums.txt lists $expected_checksum"
		return 1
	fi
}

unpack_archive() {
	case $format in
	zip) unzip -q "$archive" "$binary" ;;
	*) tar -xzof "$archive" "$binary" ;;
	esac && return
	need_space
	fail $status_failed "cannot unpack $binary from $archive"
}

# install_binary renames a complete copy into place, so that nobody can run a half-written binary,
# and so that a retry that is running can be replaced.
install_binary() {
	[ ! -d "$directory/$binary" ] || fail $status_failed "cannot install $directory/$binary: it is a directory"
	if ! {
		mkdir -p "$directory" &&
			staged=$(mktemp "$directory/.retry.XXXXXX") &&
			cat "$binary" >"$staged" &&
			chmod 755 "$staged" &&
			mv -f "$staged" "$directory/$binary"
	}; then
		fail $status_failed "cannot write to $directory; choose another directory with --dir"
	fi
	echo "install.sh: installed $directory/$binary from $archive"
	is_on_path "$directory" || echo "install.sh: $directory is not on the PATH; add it to run retry by name"
}

# is_on_path DIR compares real paths, because a directory can have several names.
is_on_path() {
	wanted=$(cd "$1" && pwd -P)
	entries=$PATH:
	while [ -n "$entries" ]; do
		[ "$(CDPATH='' cd -- "${entries%%:*}" 2>/dev/null && pwd -P)" != "$wanted" ] || return 0
		entries=${entries#*:}
	done
	return 1
}

clean_up() {
	cd /
	rm -rf "$work"
	[ -z "$staged" ] || rm -f "$staged"
}

main() {
	read_flags "$@"
	choose_release
	detect_system
	choose_directory

	staged=
	work=$(mktemp -d "${TMPDIR:-/tmp}/retry-install.XXXXXX") || fail $status_failed 'cannot create a temporary directory; check TMPDIR'
	CDPATH='' cd "$work"
	work=$PWD
	trap clean_up EXIT
	trap 'exit 129' HUP
	trap 'exit 130' INT
	trap 'exit 143' TERM

	download checksums.txt find_archive
	download "$archive" verify_archive
	unpack_archive
	install_binary
}

{ main "$@"; }
