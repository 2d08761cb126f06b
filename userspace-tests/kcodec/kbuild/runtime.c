// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the module's x86-64 objects expect of a kernel, so that the benchmark can
 * call them natively. Their symbols all carry the prefix "kbuild_", which keeps
 * them apart from the library's and from libc's vector routines.
 *
 * Where a kernel patches the code at load, this errs on the slow side: the
 * tracing hook stays a call, and every indirect call is a retpoline.
 */
#include <asm/prctl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "arch/cpu.h"

#define FROM_KERNEL(name) __asm__("kbuild_" #name)

/* Larger than any struct cpuinfo_x86. */
u8 boot_cpu_data[4096] FROM_KERNEL(boot_cpu_data) __aligned(64);

void *kernel_memcpy(void *dst, const void *src, size_t length) FROM_KERNEL(memcpy);
void *kernel_memmove(void *dst, const void *src, size_t length) FROM_KERNEL(memmove);
void *kernel_memset(void *dst, int byte, size_t length) FROM_KERNEL(memset);
int kernel_memcmp(const void *left, const void *right, size_t length) FROM_KERNEL(memcmp);
int kernel_strcmp(const char *left, const char *right) FROM_KERNEL(strcmp);
u64 kbuild_get_random_u64(void);

__asm__(".pushsection .text\n"
	".macro entry name\n"
	"	.globl kbuild_\\name\n"
	"kbuild_\\name:\n"
	".endm\n"

	"entry __fentry__\n"
	"entry __x86_return_thunk\n"
	"	ret\n"

	".irp reg, rax, rbx, rcx, rdx, rsi, rdi, rbp, r8, r9, r10, r11, r12, r13, r14, r15\n"
	"entry __x86_indirect_thunk_\\reg\n"
	"	call 1f\n"
	"	int3\n"
	"1:	mov %\\reg, (%rsp)\n"
	"	ret\n"
	".endr\n"

	/* These must clobber no register. A kernel replaces the call with popcnt. */
	"entry __sw_hweight32\n"
	"	popcnt %edi, %eax\n"
	"	ret\n"
	"entry __sw_hweight64\n"
	"	popcnt %rdi, %rax\n"
	"	ret\n"

	/* Only a bug gets here. */
	".irp name, __stack_chk_fail, fortify_panic, __fortify_panic, __warn_printk\n"
	"entry \\name\n"
	".endr\n"
	".irp check, out_of_bounds, shift_out_of_bounds, load_invalid_value\n"
	"entry __ubsan_handle_\\check\n"
	".endr\n"
	"	ud2\n"

	/* The stack protector's word is at %gs:40, which newer kernels give a name. */
	".globl kbuild___ref_stack_chk_guard\n"
	".set kbuild___ref_stack_chk_guard, 40\n"
	".popsection");

/* The kernel's copy and fill are these string instructions on any recent CPU. */
void *kernel_memcpy(void *dst, const void *src, size_t length)
{
	void *next = dst;

	__asm__ volatile("rep movsb" : "+D" (next), "+S" (src), "+c" (length) : : "memory");
	return dst;
}

void *kernel_memset(void *dst, int byte, size_t length)
{
	void *next = dst;

	__asm__ volatile("rep stosb" : "+D" (next), "+c" (length) : "a" (byte) : "memory");
	return dst;
}

void *kernel_memmove(void *dst, const void *src, size_t length)
{
	if ((uintptr_t)dst - (uintptr_t)src >= length)
		return kernel_memcpy(dst, src, length);
	while (length >= sizeof(u64)) {
		length -= sizeof(u64);
		put_unaligned_le64(get_unaligned_le64(src + length), dst + length);
	}
	while (length--)
		((u8 *)dst)[length] = ((const u8 *)src)[length];
	return dst;
}

int kernel_memcmp(const void *left, const void *right, size_t length)
{
	const u8 *a = left, *b = right;
	size_t i = 0;

	while (i + sizeof(u64) <= length && get_unaligned_le64(a + i) == get_unaligned_le64(b + i))
		i += sizeof(u64);
	while (i < length && a[i] == b[i])
		i++;
	return i < length ? a[i] - b[i] : 0;
}

int kernel_strcmp(const char *left, const char *right)
{
	return kernel_memcmp(left, right, strlen(left) + 1);
}

/* libc needs a stack that is aligned for vectors, which the kernel's code does not keep. */
__attribute__((__force_align_arg_pointer__)) u64 kbuild_get_random_u64(void)
{
	return get_random_u64();
}

static __attribute__((__constructor__)) void boot(void)
{
	static u64 per_cpu_area[8];

	if (syscall(SYS_arch_prctl, ARCH_SET_GS, per_cpu_area))
		abort();
	/* In any layout of the struct, all bits set means an unknown vendor and every feature. */
	if (best_cpu_path() == CPU_BMI2)
		memset(boot_cpu_data, 0xff, sizeof(boot_cpu_data));
}
