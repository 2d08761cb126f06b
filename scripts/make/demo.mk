# SPDX-License-Identifier: GPL-2.0-only

## demo: real memory pages, or FILE=, through every algorithm and zswap in a VM
.PHONY: demo
demo:
	@scripts/demo/run $(if $(FILE),"$$FILE")
