#!/usr/bin/escript
%% SPDX-License-Identifier: GPL-2.0-only
%% Erlang, with the syntax trees of a part of its library both in a process and in a table.
%% Packages: erlang-base erlang-src erlang-syntax-tools
%% Pages: 768

main(_) ->
    Table = ets:new(modules, [set]),
    Paths = filelib:wildcard(filename:join(code:lib_dir(stdlib), "src/[a-f]*.erl")),
    Trees = [parse(Table, Path) || Path <- Paths],
    os:cmd("hold"),
    length(Trees).

parse(Table, Path) ->
    {ok, Forms} = epp_dodger:parse_file(Path),
    ets:insert(Table, {Path, Forms}),
    Forms.
