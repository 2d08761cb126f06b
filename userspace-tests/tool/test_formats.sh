#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# .Z files both ways, and what the tool says about files that it cannot read.
set -eu
. scripts/lib/tap.sh
. userspace-tests/tool/lib.sh

LIMIT=131072

reads_what_compress_writes() {
	{ sample text 700000; sample noise 200000; head -c 300000 /dev/zero; } >data
	for bits in 10 13 16; do
		compress -cf -b $bits data | kcodec decompress | cmp - data
	done
	compress -cf data | kcodec decompress --raw -a lzw | cmp - data
	compress -cf </dev/null >empty.Z
	kcodec -d empty.Z
	[ "$(size empty)" = 0 ]
}

# The sizes end before, at and after a part of the encoder's input.
writes_what_gzip_and_compress_read() {
	for bytes in 0 1 524287 524288 1100000; do
		sample mixed $bytes >data
		kcodec compress -f -a lzw -o data.Z data
		gzip -dc data.Z | cmp - data
		compress -dc data.Z | cmp - data
	done
	kcodec compress --raw -a lzw <data | cmp - data.Z
	{ head -c 1000000 /dev/zero; yes | head -c 1000000; } >runs
	kcodec --raw -a lzw runs
	compress -c runs | cmp - runs.Z
}

a_frame_of_lzw_stays_a_frame() {
	echo hello >data
	kcodec -a lzw data
	kcodec compress -a lzw data | cmp - data.kc
	[ "$(head -c 4 data.kc | tail -c 3)" = KCF ]
}

zero_padding_is_no_damage() {
	seq 2000 | compress -c >data.Z
	truncate -s 10240 data.Z
	gzip -dc data.Z >expected
	kcodec -d data.Z
	cmp data expected
}

knows_the_suffixes_of_compress() {
	echo hello | compress -cf | tee a.taZ >b.Z
	kcodec -d a.taZ b.Z
	only a.taZ a.tar b b.Z
}

# z_refused OCTAL_ESCAPES PATTERN
z_refused() {
	poke bad.Z 0 "\\37\\235$1"
	refused "$2" kcodec -d bad.Z
	rm bad.Z
	only
}

variants_and_damage_are_named() {
	z_refused '' 'truncated'
	z_refused '\220a' 'truncated'
	z_refused '\221a\0' 'variant with codes of up to 17 bits'
	z_refused '\210a\0' 'variant with codes of up to 8 bits'
	z_refused '\220\0\1' 'variant that starts with a clear code'
	z_refused '\220a\376\3' 'damaged.*not defined'
	z_refused '\020a\376\3' 'old-style.*compress -C'

	# 256 zeros fill a dictionary of 9 bits, and the next code is beyond it.
	poke nine.Z 0 '\37\235\211'
	poke nine.Z 291 '\377\3'
	refused '9-bit.*compress -b9' kcodec -t nine.Z
	poke flags.Z 0 '\37\235\260a\0'
	exits 0 'unknown flags 0x20' kcodec -d flags.Z
	[ "$(cat flags)" = a ]
}

# named FILE PATTERN: every way to read the file says what it is, and none advises --raw.
named() {
	cp "$1" copy.Z
	refused "but $2" kcodec -d "$1"
	refused "but $2" kcodec -d copy.Z
	refused "but $2" kcodec decompress --raw "$1"
	rm copy.Z
}

other_formats_are_named() {
	seq 2000 >text
	gzip -k text
	tar -cf text.tar text
	poke xz 0 '\3757zXZ\0rest'
	poke zstd 0 '\50\265\57\375rest'
	poke packed 0 '\37\36rest'
	echo '<html>Not found</html>' >page
	named text 'plain text$'
	named text.gz "gzip data; 'gzip -dc' reads it$"
	named text.tar 'an uncompressed tar archive'
	named xz 'xz data'
	named zstd 'zstd data'
	named packed 'data from pack'
	named page 'an HTML page$'

	kcodec -c text | cat - text.gz >both.kc
	refused 'follows the last frame is gzip data' kcodec -t both.kc
	poke unknown 0 '\1\2\3\4'
	refused 'nor any format that kcodec knows of$' kcodec -d unknown
	refused empty kcodec decompress /dev/null
}

advice_about_bare_streams_works() {
	sample heap 5000 >data
	for name in $(algorithms | grep -vx lzw); do
		kcodec -c --raw -a "$name" data >stream
		refused "'--raw -a $name' reads it" kcodec -dc stream
		refused "'--raw -a $name' reads it" kcodec -dc --raw -a lzw stream
	done
	sample text $((LIMIT + 1)) | kcodec -a lzw -o data.Z
	refused "'--raw -a lzw' reads it" kcodec -dc --raw -a canhuff data.Z
	kcodec data
	refused 'a kcodec frame.*leave out --raw' kcodec -dc --raw data.kc
}

run_tests reads_what_compress_writes writes_what_gzip_and_compress_read \
	a_frame_of_lzw_stays_a_frame zero_padding_is_no_damage knows_the_suffixes_of_compress \
	variants_and_damage_are_named other_formats_are_named advice_about_bare_streams_works
