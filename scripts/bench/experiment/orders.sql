-- SPDX-License-Identifier: GPL-2.0-only
-- An order book with fixed-width fields, as old business systems have them.
CREATE TABLE orders(id INTEGER PRIMARY KEY, customer, placed, cents, state, address, note);

INSERT INTO orders
SELECT value,
       printf('%-40s', 'customer ' || (value * 7919 % 50021)),
       1700000000 + value * 13,
       value * 104729 % 99991,
       CASE value * 31 % 7 WHEN 0 THEN 'open' WHEN 1 THEN 'returned' ELSE 'delivered' END,
       printf('%-120s', (value * 613 % 997) || ' Station Road, district ' || (value * 17 % 89)),
       zeroblob(200)
FROM generate_series(1, 160000);

PRAGMA integrity_check;

-- While the database is still there.
.system cat mm_stat
