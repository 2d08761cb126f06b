#!/usr/bin/node --always-sparkplug
// SPDX-License-Identifier: GPL-2.0-only
// The machine code that V8 writes while it runs the TypeScript compiler.
// Packages: nodejs node-typescript
// Pages: 448
'use strict';
const fs = require('fs');
const typescript = require('typescript');

const ANONYMOUS_CODE = /^(\w+)-(\w+) r.xp \w+ 00:00 0 *$/gm;

fs.writeFileSync('empty.ts', '');
typescript.getPreEmitDiagnostics(typescript.createProgram(['empty.ts'], {}));

const memory = fs.openSync('/proc/self/mem');
for (const [, from, to] of fs.readFileSync('/proc/self/maps', 'utf8').matchAll(ANONYMOUS_CODE)) {
	const start = BigInt(`0x${from}`);
	const code = Buffer.alloc(Number(BigInt(`0x${to}`) - start));

	fs.readSync(memory, code, 0, code.length, start);
	fs.appendFileSync('/srv/code', code);
}
