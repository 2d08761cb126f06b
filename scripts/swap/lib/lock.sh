# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Locks between runs of kcodec-swap. Busybox may lack flock, so they work like this:
#
# A process makes a directory NAME.PID.START as its claim, and holds the lock NAME if it then
# finds no claim of another running process. A claim's name is never used again, so anyone
# may remove the claim of a process that has died.

LOCKS=/run/kcodec-swap.lock

# Sets $identity, which names this process's claims.
identify_process() {
	read_process $$
	identity=$$.${process_start-0}
}

# is_locked NAME: by another process. Sets $holder to its claim, and $holder_pid.
is_locked() {
	for holder in "$LOCKS/$1".*; do
		if [ ! -d "$holder" ] || [ "$holder" = "$LOCKS/$1.$identity" ]; then
			continue
		fi
		holder_pid=${holder%.*}
		holder_pid=${holder_pid##*.}
		read_process "$holder_pid" && [ "$process_start" = "${holder##*.}" ] && return
		rm -rf "$holder" 2>/dev/null
	done
	return 1
}

# try_lock NAME: never waits.
try_lock() {
	! is_locked "$1" || return 1
	# The first mkdir fails if another process removes $LOCKS at that moment.
	mkdir -p "$LOCKS/$1.$identity" 2>/dev/null || try mkdir -p "$LOCKS/$1.$identity" ||
		die "cannot keep notes in /run, so nothing was changed" "$reason" \
			"/run must be writable, and have some room."
	is_locked "$1" || return 0
	rmdir "$LOCKS/$1.$identity"
	return 1
}

# lock NAME
lock() {
	local tries=0

	until try_lock "$1"; do
		tries=$((tries + 1))
		[ $tries != 10 ] || say "waiting for another kcodec-swap, process $holder_pid"
		# Two processes that back off together must not come back together.
		sleep "0.$((10 + ($$ * tries) % 23))"
	done
}

# unlock NAME
unlock() {
	rm -rf "$LOCKS/$1.$identity"
	rmdir $LOCKS 2>/dev/null
	return 0
}
