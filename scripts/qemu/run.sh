# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Runs QEMU on the file "initramfs" in the current directory, and judges the run.
#
# The serial ports are the kernel log, the exit status, standard output (or the
# shell's terminal) and standard error. The last two have faster virtio twins.

EXIT_TIMEOUT=124
EXIT_KERNEL=125
KVM_DEVICE=/dev/kvm
CPU_INFO=/proc/cpuinfo

# A ramfs root never goes to swap, where it would blur the counters.
BOOT_OPTIONS='loglevel=5 panic=-1 oops=panic panic_on_warn=1 rootfstype=ramfs'
# Under emulation these cost time, and the timer check fails on a busy host.
BOOT_OPTIONS="$BOOT_OPTIONS mitigations=off no_timer_check"

# How the reports begin that do not end in a panic by themselves.
KERNEL_REPORT='^(\[[^]]*\])* ?((watchdog: )?BUG:|WARNING:|UBSAN:|Kernel panic|INFO: task )'

# scripts/guest/init writes this to the log before it does anything else.
INIT_MARK='init: started'

# A boot takes seconds, so a guest that lacks that line after so many hangs. A test lowers this.
BOOT_SECONDS=${KCODEC_VM_BOOT_SECONDS:-120}

qemu_pid=
qemu_status=0

# Some cloud machines offer a KVM that lacks the CPU's help, and a stock kernel hangs in it.
accelerators() {
	if [ -r $KVM_DEVICE ] && [ -w $KVM_DEVICE ] && grep -qwE 'vmx|svm' $CPU_INFO; then
		echo kvm:tcg
	else
		echo tcg
	fi
}

is_arm64() {
	[ "${architecture:-amd64}" != amd64 ]
}

# serial_port CHARDEV: prints the option for the guest's next /dev/ttyS.
serial_port() {
	if is_arm64; then
		echo "-device pci-serial,chardev=$1"
	else
		echo "-serial chardev:$1"
	fi
}

# qemu KERNEL MIB SECONDS OPTION...: replaces the calling shell.
# shellcheck disable=SC2046,SC2086 # lists of words
qemu() {
	boot_image=$1 mib=$2 limit=$3
	shift 3
	if is_arm64; then
		# The console is a port of another kind there, so an unused one takes the name ttyS0.
		machine="qemu-system-aarch64 -machine virt -cpu ${KCODEC_VM_CPU:-cortex-a76}"
		machine="$machine -chardev null,id=unused $(serial_port unused)"
		console=ttyAMA0
	else
		# The older machine type computes its interrupt routing in ACPI, too slowly for KASAN.
		machine="qemu-system-x86_64 -machine q35,accel=$(accelerators) -cpu ${KCODEC_VM_CPU:-max}"
		console=ttyS0
	fi
	exec timeout --foreground -k 5 "$limit" $machine -m "$mib" \
		-smp "${KCODEC_VM_CPUS:-2}" -nodefaults -nic none -display none -no-reboot \
		-kernel "$boot_image" -initrd initramfs \
		-append "console=$console $BOOT_OPTIONS ${KCODEC_VM_APPEND:-}" \
		-serial file:log -chardev file,id=status,path=status $(serial_port status) \
		"$@" 2>qemu-errors
}

follow() {
	tail -c +1 -f -s 0.05 --pid="$qemu_pid" "$1"
}

# Stops a guest that hangs before init, and leaves the file "hung" to say so.
watch_boot() {
	deadline=$(($(date +%s) + BOOT_SECONDS))
	until grep -qsaF "$INIT_MARK" log || ! kill -0 "$qemu_pid" 2>/dev/null; do
		if [ "$(date +%s)" -ge $deadline ]; then
			touch hung
			kill "$qemu_pid"
			return
		fi
		sleep 0.2
	done
}

# Output goes through files, so that a slow reader cannot make the guest lose any.
# Without ioeventfd, a write is in its file before the guest goes on.
# shellcheck disable=SC2046 # serial_port prints two words
run_command() {
	touch stdout stderr
	rm -f hung log
	qemu_status=0
	qemu "$@" \
		-chardev file,id=serial-out,path=stdout,append=on $(serial_port serial-out) \
		-chardev file,id=serial-err,path=stderr,append=on $(serial_port serial-err) \
		-device virtio-serial-pci,max_ports=3,ioeventfd=off \
		-chardev file,id=out,path=stdout,append=on -device virtserialport,nr=1,chardev=out \
		-chardev file,id=err,path=stderr,append=on -device virtserialport,nr=2,chardev=err \
		</dev/null &
	qemu_pid=$!
	watch_boot &
	follow stdout &
	stdout_pid=$!
	follow stderr >&2 &
	wait "$qemu_pid" || qemu_status=$?
	qemu_pid=
	wait "$stdout_pid" || die "cannot write the command's output"
	wait
}

# shellcheck disable=SC2046 # serial_port prints two words
run_shell() {
	(qemu "$@" -chardev stdio,id=terminal,signal=off $(serial_port terminal)) ||
		qemu_status=$?
}

stop_qemu() {
	[ -n "$qemu_pid" ] || return 0
	kill "$qemu_pid" 2>/dev/null || true
	wait
}

# Only then has nothing of ours run, so only then may a boot be repeated.
died_before_init() {
	{ [ $qemu_status = 0 ] || [ -e hung ]; } && ! grep -qaF "$INIT_MARK" log
}

# fail_with_log STATUS REASON
fail_with_log() {
	[ ! -e log ] || tr -d '\r' <log >&2
	say "$2"
	exit "$1"
}

exit_with_verdict() {
	[ ! -e hung ] || fail_with_log $EXIT_KERNEL "init had not started after $BOOT_SECONDS seconds"
	case $qemu_status in
	0) ;;
	124 | 137) fail_with_log $EXIT_TIMEOUT "timed out" ;;
	*) fail_with_log $EXIT_KERNEL "QEMU failed: $(cat qemu-errors)" ;;
	esac
	if grep -qaE "$KERNEL_REPORT" log; then
		fail_with_log $EXIT_KERNEL "the kernel reported a fault"
	fi
	status=$(tr -cd 0-9 <status)
	[ -n "$status" ] || fail_with_log $EXIT_KERNEL "the guest stopped before the command ended"
	exit "$status"
}
