/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The one list of algorithms, as KCODEC(identifier, name). Whoever includes it
 * defines KCODEC first.
 */
KCODEC(canhuff, "canhuff")
KCODEC(arith, "arith")
KCODEC(lzw, "lzw")
KCODEC(lzhuff, "lzhuff")
KCODEC(arith_max, "arith-max")
KCODEC(rans, "rans")
KCODEC(tans, "tans")
