#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Java, after it has compiled and run a program that keeps a sorted index of a manual's words.
# Packages: default-jdk-headless python3-doc
# Pages: 1536
set -eu

cat >Index.java <<'END'
import java.nio.file.*;
import java.util.*;

class Index {
	record Mention(String word, int line, long seen, double weight) {}

	static final Map<String, List<Mention>> mentions = new TreeMap<>();

	static void add(String word, int line) {
		mentions.computeIfAbsent(word, key -> new ArrayList<>())
			.add(new Mention(word, line, System.nanoTime(), 1.0 / line));
	}

	public static void main(String[] paths) throws Exception {
		for (String path : paths) {
			List<String> lines = Files.readAllLines(Path.of(path));

			for (int line = 1; line <= lines.size(); line++)
				for (String word : lines.get(line - 1).split("\\W+"))
					add(word, line);
		}
		new ProcessBuilder("hold").start().waitFor();
	}
}
END
exec java Index.java /usr/share/doc/python3-doc/html/_sources/reference/*.txt
