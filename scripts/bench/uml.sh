# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Builds and boots User-Mode Linux, a real kernel that runs as an ordinary process.

# lzo copies whole words only with this option, which x86-64 has and User-Mode Linux
# lacks. Without it, lzo would decode at half the speed that it has on a real machine.
LZO_FLAG=-DCONFIG_HAVE_EFFICIENT_UNALIGNED_ACCESS

need_uml_tools() {
	[ "$(uname -m)" = x86_64 ] || die "User-Mode Linux runs only on x86-64"
	need gcc make libc6-dev bc bison flex util-linux
}

# build_uml SOURCE CONFIG FUNCTION: makes the folder "build". FUNCTION first edits the
# folder "tree". That holds hard links, so it must replace each file, as "sed -i" does.
build_uml() {
	say "building User-Mode Linux, once; that takes about four minutes on two cores"
	cp -al "$1" tree
	"$3"
	configure_kernel tree build "$2" ARCH=um
	fresh_make -C build ARCH=um CFLAGS_lzo1x_compress.o=$LZO_FLAG \
		CFLAGS_lzo1x_compress_safe.o=$LZO_FLAG CFLAGS_lzo1x_decompress_safe.o=$LZO_FLAG \
		linux modules
}

# uml_options ROOT: boots ROOT/init, with the kernel's log on standard error.
uml_options() {
	echo "uml_dir=$1 root=/dev/root rootfstype=hostfs rootflags=$1 rw init=/init" \
		"con=null console=stderr stderr=1"
}
