#!/usr/bin/lua5.4
-- SPDX-License-Identifier: GPL-2.0-only
-- Lua, with a table for each place at which a word occurs in some tutorials.
-- Packages: lua5.4 python3-doc
-- Pages: 768

local SOURCES = "/usr/share/doc/python3-doc/html/_sources"
local places = {}

local function add_file(path)
	local number = 0

	for line in io.lines(path) do
		number = number + 1
		for word in line:gmatch("%a+") do
			local list = places[word] or {}

			list[#list + 1] = { path = path, line = number, share = #word / #line }
			places[word] = list
		end
	end
end

for path in io.popen(("find %s/howto %s/tutorial -type f"):format(SOURCES, SOURCES)):lines() do
	add_file(path)
end
os.execute("hold")
