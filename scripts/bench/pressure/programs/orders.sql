-- SPDX-License-Identifier: GPL-2.0-only
-- Keeps a table of orders in memory, with a note of real text in each, and two indexes.
CREATE TABLE orders(id INTEGER PRIMARY KEY, customer, placed, cents, status, note);
WITH RECURSIVE
	source(text) AS MATERIALIZED (SELECT readfile(@file)),
	counter(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < 70000)
INSERT INTO orders
SELECT n, 'customer-' || (n * 7919 + @seed) % 5003,
	datetime(1700000000 + @seed * 86400 + n * 41, 'unixepoch'), (n * 104729 + @seed) % 20000,
	CASE n % 7 WHEN 0 THEN 'returned' WHEN 1 THEN 'open' ELSE 'delivered' END,
	CAST(substr(text, n * 5, 40) AS TEXT)
FROM counter, source;
CREATE INDEX by_customer ON orders(customer);
CREATE INDEX by_date ON orders(placed);
SELECT '';
