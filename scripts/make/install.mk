# SPDX-License-Identifier: GPL-2.0-only
# Installing, directly or as packages.

PREFIX ?= /usr/local

INSTALL_PATHS = DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)"

.PHONY: install uninstall dist deb rpm arch

## install: the tools, and the modules if there are headers (PREFIX=, DESTDIR=, KDIR=)
install: tool
	@$(INSTALL_PATHS) KDIR="$(GIVEN_KDIR)" scripts/packaging/install add

## uninstall: remove that again, given the same variables
uninstall:
	@$(INSTALL_PATHS) KDIR="$(KDIR)" scripts/packaging/install remove

## dist: the source, as build/kcodec-VERSION.tar.gz
## deb: the Debian packages kcodec, kcodec-dkms and kcodec-zram-dkms, in build/deb/
## rpm: the same packages for Fedora, in build/rpm/
## arch: the same packages for Arch Linux, in build/arch/
dist deb rpm arch:
	@scripts/packaging/build-$@

QUICK_INSTALL_SUITES := test-install test-sources test-fallback
LONG_INSTALL_SUITES := test-clone test-packages test-rpm-arch
MACHINE_SUITES := test-machine-12 test-machine-13

QUICK_SUITES += $(QUICK_INSTALL_SUITES)
LONG_SUITES += $(LONG_INSTALL_SUITES) $(MACHINE_SUITES)
.PHONY: $(QUICK_INSTALL_SUITES) $(LONG_INSTALL_SUITES) $(MACHINE_SUITES) test-machine

$(QUICK_INSTALL_SUITES) $(LONG_INSTALL_SUITES): test-%:
	@userspace-tests/install/test_$(subst -,_,$*).sh

## test-machine: the README, followed on real Debian 12 and 13 systems in a VM
test-machine:
	$(call run_suites,$(MACHINE_SUITES))

$(MACHINE_SUITES): test-machine-%:
	@userspace-tests/machine/test_machine.sh $*
