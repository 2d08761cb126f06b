# SPDX-License-Identifier: GPL-2.0-only
# Installing, directly or as Debian packages.

PREFIX ?= /usr/local

INSTALL_PATHS = DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)"

.PHONY: install uninstall deb test-install test-clone test-packages

## install: the tools, and the modules if there are headers (PREFIX=, DESTDIR=, KDIR=)
install: tool
	@$(INSTALL_PATHS) KDIR="$(GIVEN_KDIR)" scripts/packaging/install add

## uninstall: remove that again, given the same variables
uninstall:
	@$(INSTALL_PATHS) KDIR="$(KDIR)" scripts/packaging/install remove

## deb: the Debian packages kcodec, kcodec-dkms and kcodec-zram-dkms, in build/deb/
deb:
	@scripts/packaging/build-deb

QUICK_SUITES += test-install
LONG_SUITES += test-clone test-packages

test-install test-clone test-packages: test-%:
	@userspace-tests/install/test_$*.sh
