<?php
// SPDX-License-Identifier: GPL-2.0-only
// Keeps a record for each line of a text, as a web application keeps its rows.

$file = fopen($argv[1], 'r');
$records = [];
for ($id = 0; $id < 11000; $id++) {
	$line = fgets($file);
	$records["line-$id"] = [
		'id' => $id,
		'indent' => strspn($line, "\t "),
		'source' => trim($line),
		'tokens' => preg_split('/\W+/', $line, -1, PREG_SPLIT_NO_EMPTY),
	];
}
echo "\n";
fgets(STDIN);
