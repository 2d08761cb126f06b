#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What scripts/vm promises. Every other guest test relies on it.
# shellcheck disable=SC2016,SC2317 # the guest expands these; tap_silent calls the tests
set -u
root=$(cd "$(dirname "$0")/../.." && pwd)
. "$root/scripts/lib/tap.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit

# vm STATUS ARGUMENT...: scripts/vm must exit with STATUS. Its output goes to "out" and "err".
vm() {
	expected=$1
	shift
	"$root/scripts/vm" "$@" >out 2>err
	status=$?
	[ $status = "$expected" ] || echo "exit status $status, not $expected: $(tail -n 20 err)"
}

# with NAME=VALUE COMMAND...: unlike env, this can run a function.
with() (
	export "${1?}"
	shift
	"$@"
)

output_is() {
	printf '%s\n' "$@" | diff - out
}

passes_bytes_and_status() {
	head -c 3000000 /dev/urandom >'odd name'
	vm 42 -t 120 -f 'odd name' -- \
		sh -c 'cat "odd name" >/dev/stdout; echo aside >&2; sleep 999 & exit 42'
	cmp 'odd name' out && grep -qx aside err
}

passes_arguments() {
	set -- "it's" '' '$HOME *' 'two
lines
'
	vm 0 -- printf '[%s]' "$@"
	printf '[%s]' "$@" | cmp - out
}

brings_programs() {
	mkdir directory
	echo data >directory/file
	cp "$(command -v tar)" dynamic
	vm 0 -f dynamic -f directory/ -- sh -c \
		'id -u; ./dynamic --version >/dev/null && [ ! -x directory/file ] && cat directory/file'
	output_is 0 data
}

has_modules_and_tools_but_no_network() {
	vm 0 -m 256 -- sh -ec '
		for module in kcodec algif_compression brd zram lz4 zstd deflate; do
			modprobe $module
		done
		kcodec list >/dev/null
		kcodec-swap status >/dev/null
		ls /sys/class/net
		awk "/MemTotal/ { print \$2 < 256 * 1024 }" /proc/meminfo'
	output_is lo 1
}

runs_a_script_without_a_command() {
	echo 'echo from the script; exit 3' | vm 3
	output_is 'from the script'
}

gives_a_shell_on_a_terminal() {
	mkfifo keys
	script -qfec "'$root/scripts/vm' -t 120" out <keys >/dev/null &
	exec 3>keys
	until grep -qs '/work #' out || ! kill -0 $! 2>/dev/null; do
		sleep 1
	done
	echo 'echo $((6 * 7)); exit 5' >&3
	wait $!
	[ $? = 5 ] && grep -q '^42' out
}

boots_a_build_directory() {
	headers=$("$root/scripts/kernel" headers 6.1) && image=$("$root/scripts/kernel" image 6.1)
	cp -R "${headers%/usr/src/*}" headers
	tree=headers/usr/src/${headers##*/}
	mkdir "$tree/arch/x86/boot"
	cp "$image/kernel" "$tree/arch/x86/boot/bzImage"
	# Without the virtio drivers, the output takes the serial ports.
	tar -xf "$image/modules.tar" -C "$tree" ./af_alg.ko
	head -c 20000 /dev/urandom >noise
	vm 0 -k "$tree" -f noise -- sh -c 'kcodec compress --engine kernel noise | kcodec decompress'
	cmp noise out
}

reports_a_timeout() {
	vm 124 -t 5 -- sleep 999
	grep -q 'timed out' err
}

reports_a_panic() {
	vm 125 -- sh -c 'echo c >/proc/sysrq-trigger'
	grep -q 'Kernel panic' err && [ ! -s out ]
}

reports_a_warning() {
	vm 125 -- modprobe warn_on_load
	grep -q 'WARNING.*warn_on_load' err
}

reports_a_warning_that_did_not_panic() {
	vm 125 -- sh -c 'echo 0 >/proc/sys/kernel/panic_on_warn; modprobe warn_on_load'
	grep -q 'WARNING.*warn_on_load' err
}

reports_a_leak() {
	vm 125 -k debug -- modprobe leak_on_load
	grep -q 'BUG: memory leak' err
}

reports_an_early_stop() {
	vm 125 -- reboot -f
	grep -q 'stopped before' err
}

# chooses ACCELERATORS DEVICE CPU_FLAGS
chooses() (
	. "$root/scripts/qemu/run.sh"
	KVM_DEVICE=$2 CPU_INFO=cpuinfo
	echo "flags : $3" >cpuinfo
	[ "$(accelerators)" = "$1" ] || echo "$(accelerators) for $2 and $3"
)

uses_kvm_only_with_the_cpus_help() {
	chooses kvm:tcg /dev/null 'fpu vmx'
	chooses kvm:tcg /dev/null 'fpu svm'
	chooses tcg /dev/null 'fpu hypervisor svm_lock'
	chooses tcg missing 'fpu vmx'
}

# The kernel panics when it finds no init.
boots_once_more_if_init_never_started() {
	with KCODEC_VM_APPEND=rdinit=/missing vm 125 -- true
	[ "$(grep -c 'booting it once more' err)" = 1 ]
}

# Without an init, the kernel waits for its root device for ever.
notices_a_guest_that_hangs_before_init() {
	with KCODEC_VM_BOOT_SECONDS=5 with KCODEC_VM_APPEND='rdinit=/missing root=/dev/vdz rootwait' \
		vm 125 -- true
	[ "$(grep -c 'booting it once more' err)" = 1 ] && grep -q 'init had not started after 5' err
}

never_repeats_a_command() {
	vm 125 -- sh -c 'echo ran; sleep 1; echo c >/proc/sysrq-trigger'
	output_is ran && fails grep 'booting it once more' err
}

boots_arm64_with_either_page_size() {
	for pair in arm64:4 arm64-16k:16; do
		vm 3 -a "${pair%:*}" -- sh -c 'uname -m; modprobe kcodec &&
			awk "/KernelPageSize/ { print \$2; exit }" /proc/self/smaps; exit 3'
		output_is aarch64 "${pair#*:}"
	done
}

refuses_bad_arguments() {
	vm 2 -k 2.6 -- true
	vm 2 -m lots -- true
	vm 2 -x
	vm 2 -a mips -- true
	vm 1 -f missing -- true
	grep -q 'cannot read missing' err
}

"$root/scripts/need" bsdutils || exit
for test in passes_bytes_and_status passes_arguments brings_programs \
	has_modules_and_tools_but_no_network runs_a_script_without_a_command \
	gives_a_shell_on_a_terminal boots_a_build_directory reports_a_timeout reports_a_panic \
	reports_a_warning reports_a_warning_that_did_not_panic reports_a_leak reports_an_early_stop \
	boots_once_more_if_init_never_started notices_a_guest_that_hangs_before_init \
	never_repeats_a_command boots_arm64_with_either_page_size \
	uses_kvm_only_with_the_cpus_help refuses_bad_arguments; do
	rm -f out err
	tap_silent $test $test
done
tap_finish
