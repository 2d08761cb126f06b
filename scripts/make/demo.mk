# SPDX-License-Identifier: GPL-2.0-only

## demo: real memory pages, or FILE=, through every algorithm and "kcodec-swap auto" in a VM
.PHONY: demo
demo:
	@scripts/demo/run $(if $(FILE),"$$FILE")
