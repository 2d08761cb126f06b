#!/usr/bin/python3 -I
# SPDX-License-Identifier: GPL-2.0-only
# Python, with syntax trees, a count of words and a list of records.
# Packages: python3 python3-doc
# Pages: 1536
import ast
import collections
import os
import random
from pathlib import Path

LIBRARY = Path(ast.__file__).parent
MANUAL = Path("/usr/share/doc/python3-doc/html/_sources/library")
MODULES = 90
RECORDS = 60_000

trees = [ast.parse(path.read_bytes()) for path in sorted(LIBRARY.glob("*.py"))[:MODULES]]

words: collections.Counter[str] = collections.Counter()
for chapter in MANUAL.glob("*.txt"):
    words.update(chapter.read_text().split())

records = [{"id": number, "score": random.gauss(0, 1), "tags": random.sample(range(1000), 3)}
           for number in range(RECORDS)]
os.system("hold")
