#!/usr/bin/node
// SPDX-License-Identifier: GPL-2.0-only
// Node.js, with a search index over the paragraphs of a manual.
// Packages: nodejs python3-doc
// Pages: 1536
'use strict';
const { execFileSync } = require('child_process');
const fs = require('fs');

const FOLDER = '/usr/share/doc/python3-doc/html/_sources/library';

globalThis.postings = new Map();

function addParagraph(file, number, text) {
	const paragraph = { file, number, length: text.length, weight: Math.log1p(text.length) };

	for (const word of text.toLowerCase().match(/[a-z]+/g) ?? []) {
		if (!postings.has(word))
			postings.set(word, []);
		postings.get(word).push(paragraph);
	}
}

for (const file of fs.readdirSync(FOLDER)) {
	const paragraphs = fs.readFileSync(`${FOLDER}/${file}`, 'utf8').split('\n\n');

	paragraphs.forEach((text, number) => addParagraph(file, number, text));
}
execFileSync('hold');
