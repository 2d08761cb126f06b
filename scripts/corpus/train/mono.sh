#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A C# program that has grouped the words of a manual.
# Packages: mono-mcs python3-doc
# Pages: 768
set -eu

cat >Index.cs <<'END'
using System;
using System.Diagnostics;
using System.IO;
using System.Linq;

class Index {
	static void Main(string[] paths) {
		var mentions = from path in paths
			       from line in File.ReadLines(path).Select((text, n) => new { text, n })
			       from word in line.text.Split(' ')
			       select new { word, path, line.n };
		var byWord = mentions.ToLookup(mention => mention.word);

		Process.Start("/opt/bin/hold").WaitForExit();
		GC.KeepAlive(byWord);
	}
}
END
mcs Index.cs
exec mono Index.exe /usr/share/doc/python3-doc/html/_sources/c-api/*.txt
