#!/usr/bin/ruby
# SPDX-License-Identifier: GPL-2.0-only
# Ruby, with the syntax trees of a part of its own library.
# Packages: ruby
# Pages: 512
require 'rdoc'
require 'ripper'

FILES = 450

paths = Dir.glob('**/*.rb', base: RbConfig::CONFIG['rubylibdir']).first(FILES)
$trees = paths.map do |path|
  Ripper.sexp(File.read(File.join(RbConfig::CONFIG['rubylibdir'], path)))
end
system('hold')
