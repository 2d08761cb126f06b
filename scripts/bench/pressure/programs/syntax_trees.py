# SPDX-License-Identifier: GPL-2.0-only
"""Keeps the syntax trees of some of Python's modules, as a language server does.

For each line on its input, it searches them all and answers with an empty line.
"""
import ast
import os
import sys

SOURCE_BYTES = 220_000
LARGEST_MODULE_BYTES = 60_000


def parse_modules(number: int) -> list[ast.Module]:
    library = os.path.dirname(ast.__file__)
    paths = sorted(entry.path for entry in os.scandir(library)
                   if entry.name.endswith(".py") and entry.is_file(follow_symlinks=False)
                   and entry.stat().st_size < LARGEST_MODULE_BYTES)
    start = 7 * number % len(paths)
    trees: list[ast.Module] = []
    total = 0
    for path in paths[start:] + paths[:start]:
        with open(path, "rb") as module:
            trees.append(ast.parse(module.read()))
            total += module.tell()
        if total >= SOURCE_BYTES:
            break
    return trees


def main() -> None:
    trees = parse_modules(int(sys.argv[1]))
    print(flush=True)
    for _ in sys.stdin:
        sum(isinstance(node, ast.Name) for tree in trees for node in ast.walk(tree))
        print(flush=True)


main()
