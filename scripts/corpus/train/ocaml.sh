#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# OCaml's interpreter, with the syntax trees of its standard library.
# Packages: ocaml
# Pages: 768
set -eu

cat >trees.ml <<'END'
let parse path =
  let channel = open_in path in
  let tree = Parse.implementation (Lexing.from_channel channel) in
  close_in channel;
  tree

let trees = List.map parse (List.tl (Array.to_list Sys.argv))

let () = exit (Sys.command "hold")
END
exec ocaml -I +compiler-libs ocamlcommon.cma trees.ml "$(ocamlc -where)"/*.ml
