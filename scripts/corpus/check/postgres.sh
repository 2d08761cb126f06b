#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A database server after pgbench's transactions, with copies of its catalogues as more tables.
# Packages: postgresql
# Pages: 512
set -eu

PATH=$(echo /usr/lib/postgresql/*/bin):$PATH
export PGDATA="$HOME/data" PGHOST="$HOME" PGDATABASE=postgres

initdb --no-sync
pg_ctl start --wait --options "-k $PGHOST -c listen_addresses= -c fsync=off"
pgbench --initialize --scale 2
pgbench --transactions 3000
psql --set ON_ERROR_STOP=1 <<-'END'
	CREATE TABLE functions AS TABLE pg_proc;
	CREATE TABLE remarks AS SELECT * FROM pg_description CROSS JOIN generate_series(1, 20);
	\! hold
END
