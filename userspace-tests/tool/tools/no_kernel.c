// SPDX-License-Identifier: GPL-2.0-only
/*
 * Linked with --wrap, this keeps the host's tests from the host's kernel, which
 * would load the modules if they are installed. The guest tests the kernel engine.
 */
#include <errno.h>

int __wrap_socket(int domain, int type, int protocol);

int __wrap_socket(int domain, int type, int protocol)
{
	errno = EAFNOSUPPORT;
	return -1;
}
