# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016 # sed has its own $
# The clocks of User-Mode Linux run on while the host serves other programs. This gives it
# one that does not: /sys/module/time/parameters/host_cpu_ns. That is the CPU time of two
# processes of the host, the kernel's own and the one that stands for the file's reader.

add_host_clock() {
	# Only the files in os-Linux may call the host's C library.
	sed -i '$r /dev/stdin' tree/arch/um/os-Linux/time.c <<-END
		long long os_process_nsecs(int pid);
		long long os_process_nsecs(int pid)
		{
			struct timespec now;
			clockid_t clock;

			if (clock_getcpuclockid(pid, &clock) || clock_gettime(clock, &now))
				return -1;
			return timespec_to_ns(&now);
		}
	END
	sed -i '$r /dev/stdin' tree/arch/um/kernel/time.c <<-'END'
		#include <linux/moduleparam.h>

		long long os_process_nsecs(int pid);

		static int get_host_cpu_ns(char *buffer, const struct kernel_param *param)
		{
			long long reader = os_process_nsecs(current->mm->context.id.pid);
			long long kernel = os_process_nsecs(0);

			if (reader < 0 || kernel < 0)
				return -EIO;
			return sprintf(buffer, "%lld\n", reader + kernel);
		}

		static const struct kernel_param_ops host_cpu_ops = { .get = get_host_cpu_ns };
		module_param_cb(host_cpu_ns, &host_cpu_ops, NULL, 0444);
	END
}
