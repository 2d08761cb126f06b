#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A database in memory, with a table of documents and an indexed table of orders.
# Packages: sqlite3 python3-doc
# Pages: 1536
set -eu

exec sqlite3 -bail :memory: <<-'END'
	CREATE TABLE documents AS
	SELECT name, CAST(data AS TEXT) AS body
	FROM fsdir('/usr/share/doc/python3-doc/html/_sources/library') WHERE data NOT NULL;

	CREATE TABLE orders(id INTEGER PRIMARY KEY, customer, total, placed, status);
	INSERT INTO orders
	SELECT value, abs(random() % 5000), abs(random() % 100000) / 100.0,
		datetime(1700000000 + 41 * value, 'unixepoch'),
		CASE abs(random() % 3) WHEN 0 THEN 'open' WHEN 1 THEN 'paid' ELSE 'sent' END
	FROM generate_series(1, 300000);
	CREATE INDEX by_customer ON orders(customer, placed);
	.shell hold
END
