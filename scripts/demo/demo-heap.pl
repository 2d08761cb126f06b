# SPDX-License-Identifier: GPL-2.0-only
# Usage: perl demo-heap.pl TEXT_FILE
#
# A program with an ordinary heap, for the demo: it indexes the phrases of a text,
# prints a line and waits.

my $LONGEST_PHRASE = 8;

my @words = map { /\w+/g } <>;
my %index;

for my $length (1 .. $LONGEST_PHRASE) {
	for my $start (0 .. @words - $length) {
		my $phrase = join ' ', @words[$start .. $start + $length - 1];

		$index{$phrase}{words} = $length;
		push @{$index{$phrase}{places}}, $start;
	}
}

$| = 1;
print "ready\n";
sleep;
