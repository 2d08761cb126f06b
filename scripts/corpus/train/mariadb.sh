#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A database server whose buffer pool holds a table of orders and its indexes.
# Packages: mariadb-server-core mariadb-client-core
# Pages: 768
set -eu

client() {
	mariadb --no-defaults --socket="$HOME/socket" "$@"
}

mkdir data
mariadbd --no-defaults --datadir="$HOME/data" --socket="$HOME/socket" --skip-networking \
	--skip-grant-tables --innodb-buffer-pool-size=64M &
until client --execute 'DO 0' 2>/dev/null; do
	kill -0 $!
	sleep 1
done
client <<-'END'
	CREATE DATABASE shop;
	USE shop;
	CREATE TABLE orders (
		id INT PRIMARY KEY, customer INT, total DECIMAL(9, 2), placed DATETIME,
		voucher VARCHAR(60), KEY (customer, placed), KEY (voucher)
	);
	INSERT INTO orders
	SELECT seq, 5000 * RAND(), 1000 * RAND(), FROM_UNIXTIME(1700000000 + 41 * seq),
		CONCAT('voucher-', LEFT(SHA1(seq % 9000), 8))
	FROM seq_1_to_300000;
END
hold
