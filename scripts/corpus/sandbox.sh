# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # common.sh sets $root
# Runs a workload as nobody, in namespaces of its own. It sees no other process, none of
# this machine's files or variables, and no network but its own loopback device.

NOBODY=65534

# isolate OPTION... --: replaces this shell with bubblewrap, which dies with our parent.
# The command to run follows the options, and becomes process 1.
isolate() {
	set -- --unshare-pid --unshare-net --unshare-ipc --unshare-uts --hostname corpus \
		--as-pid-1 --new-session --die-with-parent "$@"
	if [ "$(id -u)" != 0 ]; then
		set -- bwrap --unshare-user --uid $NOBODY --gid $NOBODY "$@"
	else
		# bubblewrap gives up its right to kill another user's processes. It therefore
		# runs in one more PID namespace, and when it dies the kernel ends all in there.
		set -- setpriv --pdeathsig KILL unshare --pid --mount-proc --kill-child bwrap "$@"
	fi
	exec env -i PATH=/usr/bin:/bin "$@"
}

# Prints the words that go before a command in the sandbox. Only root has something to drop.
drop_privilege() {
	[ "$(id -u)" != 0 ] || echo setpriv --reuid $NOBODY --regid $NOBODY --clear-groups \
		--inh-caps -all --bounding-set -all
}

# shellcheck disable=SC2046 # a list of words
check_isolation() {
	need bubblewrap util-linux
	complaint=$(isolate --ro-bind / / --proc /proc -- $(drop_privilege) true 2>&1) && return
	say "$complaint"
	die "cannot isolate the programs, so none was started. It takes root outside a" \
		"container, or a kernel that lets ordinary users make user namespaces"
}

# stage_workload DIR WORKLOAD SAMPLER: copies what the sandbox needs from us, since the
# user nobody may not be allowed to read the originals.
stage_workload() {
	mkdir "$1"
	cp -R "$root/scripts/corpus/init" "$root/scripts/corpus/bin" "$2" "$1"
	cp "$3" "$1/bin/kcodec"
	chmod -R u=rwx,go=rx "$1"
}

# become_sandbox TREE STAGE OUTPUT_DIR ARGUMENT...: the arguments are those of init.
# shellcheck disable=SC2046 # a list of words
become_sandbox() {
	tree=$1 stage=$2 output=$3
	shift 3
	isolate --ro-bind "$tree" / --ro-bind "$stage" /opt --bind "$output" /srv \
		--proc /proc --dev /dev --perms 1777 --tmpfs /dev/shm --perms 1777 --tmpfs /tmp \
		--chdir /tmp -- $(drop_privilege) /opt/init "$@"
}
