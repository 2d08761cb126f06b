#!/usr/bin/perl
# SPDX-License-Identifier: GPL-2.0-only
# Perl, with the parsed documentation of its own modules.
# Packages: perl
# Pages: 1536
use strict;
use warnings;
use Config;
use Pod::Simple::SimpleTree;

my @trees;

for my $path (glob("$Config{privlib}/*.pm $Config{privlib}/*/*.pm")) {
	push(@trees, Pod::Simple::SimpleTree->new->parse_file($path)->root);
}
system('hold');
