# SPDX-License-Identifier: GPL-2.0-only
# Keeps each place at which a word occurs, with the word that follows it.
use strict;
use warnings;

my ($path) = @ARGV;
my (%places, $previous);

open(my $file, '<', $path) or die "$path: $!";
for my $number (1 .. 7000) {
	for my $word (split(/\W+/, <$file>)) {
		push(@{$places{$previous}}, { line => $number, next => $word }) if $previous;
		$previous = $word;
	}
}
$| = 1;
print "\n";
<STDIN>;
