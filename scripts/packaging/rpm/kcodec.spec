# SPDX-License-Identifier: GPL-2.0-only
# scripts/packaging/build-rpm fills in the version and the date.

# No modules, which DKMS builds, and no huff0, which would link libzstd statically.
%global options KDIR= PEERS="lz4 lzo deflate zstd"
%global units kcodec-swap.service kcodec-swap-recompress.timer
%global about %{expand:kcodec adds algorithms to the kernel's crypto API that are made for pages of
memory, so that compressed swap holds more of them.}

Name:           kcodec
Version:        #VERSION#
Release:        1%{?dist}
Summary:        Compression algorithms for zswap and zram: tools
License:        GPL-2.0-only
Group:          System/Kernel
Packager:       The kcodec developers <developers@kcodec.invalid>
Source0:        kcodec-%{version}.tar.gz
BuildRequires:  gcc make libzstd-devel lz4-devel lzo-devel zlib-devel
Requires:       kmod util-linux
Recommends:     kcodec-dkms = %{version}-%{release}

%description
%{about}

This package has kcodec, which compresses files and measures the algorithms on
a process's memory, and kcodec-swap, which sets up zswap or zram. Swap stays as
it is until you choose otherwise.

%package dkms
Summary:        Compression algorithms for zswap and zram: kernel modules
Group:          System/Kernel
BuildArch:      noarch
Requires:       dkms gcc make
Requires(post): dkms
Requires(preun): dkms

%description dkms
%{about}

This package has the source of the modules kcodec and algif_compression, which
DKMS builds for each kernel whose headers are installed.

%package zram-dkms
Summary:        Compression algorithms for zswap and zram: zram driver
Group:          System/Kernel
BuildArch:      noarch
Requires:       dkms gcc make tar xz
Requires(post): dkms
Requires(preun): dkms
Recommends:     kcodec-dkms = %{version}-%{release}

%description zram-dkms
%{about}

From Linux 6.12 on, the stock zram driver does not take those algorithms. With
this package, DKMS builds one that does, from the kernel source that you name
to kcodec-zram-setup. Without that source, the kernel keeps its stock driver.

%prep
%setup -q

%build
%{?set_build_flags}
%make_build tool %{options}

%install
make install %{options} DESTDIR=%{buildroot} PREFIX=%{_prefix}
strip %{buildroot}%{_bindir}/kcodec %{buildroot}%{_prefix}/libexec/kcodec-*
install -D -m 644 scripts/packaging/kcodec-swap.default %{buildroot}%{_sysconfdir}/default/kcodec-swap
install -D -t %{buildroot}%{_prefix}/lib/kcodec scripts/packaging/undo-swap
scripts/packaging/stage-dkms kcodec %{buildroot}
scripts/packaging/stage-dkms kcodec-zram %{buildroot}
# This runs after DKMS's own hook, and before the one that makes the initramfs.
install -D scripts/packaging/rpm/kernel-install-hook %{buildroot}%{_prefix}/lib/kernel/install.d/41-kcodec-zram.install

%post
systemctl daemon-reload 2>/dev/null || :

# A scriptlet's argument is the number of versions that will remain.
%preun
if [ "$1" = 0 ]; then
    systemctl --quiet disable --now %{units} 2>/dev/null || :
    %{_prefix}/lib/kcodec/undo-swap %{_bindir}/kcodec-swap
fi

%post dkms
%{_prefix}/lib/kcodec-dkms/scriptlet add kcodec %{version}

%preun dkms
[ "$1" != 0 ] || %{_prefix}/lib/kcodec-dkms/scriptlet remove kcodec %{version}

%post zram-dkms
%{_prefix}/lib/kcodec-zram-dkms/scriptlet add kcodec-zram %{version}

%preun zram-dkms
[ "$1" != 0 ] || %{_prefix}/lib/kcodec-zram-dkms/scriptlet remove kcodec-zram %{version}

%postun zram-dkms
[ "$1" != 0 ] || rm -rf /var/lib/kcodec-zram

%files
%license LICENSE
%doc README.md
%config(noreplace) %{_sysconfdir}/default/kcodec-swap
%{_bindir}/kcodec
%{_bindir}/kcodec-swap
%{_prefix}/lib/kcodec/
%{_prefix}/libexec/kcodec-*
%{_prefix}/lib/systemd/system/kcodec-swap*
%{_datadir}/kcodec-swap/
%{_datadir}/bash-completion/completions/kcodec*
%{_mandir}/man1/kcodec.1*
%{_mandir}/man8/kcodec-swap.8*

%files dkms
%license LICENSE
%{_prefix}/lib/kcodec-dkms/
%{_prefix}/src/kcodec-%{version}/

%files zram-dkms
%license LICENSE
%{_bindir}/kcodec-zram-setup
%{_prefix}/lib/dracut/modules.d/90kcodec-zram/
%{_prefix}/lib/kcodec-zram-dkms/
%{_prefix}/lib/kernel/install.d/41-kcodec-zram.install
%{_prefix}/lib/modprobe.d/zz-kcodec-zram.conf
%{_prefix}/src/kcodec-zram-%{version}/
%{_mandir}/man8/kcodec-zram-setup.8*

%changelog
* #DATE# The kcodec developers <developers@kcodec.invalid> - #VERSION#-1
- Build this version. The Git log has the history.
