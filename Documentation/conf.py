# SPDX-License-Identifier: GPL-2.0-only
project: str = "kcodec"
author: str = "The kcodec developers"
highlight_language: str = "none"
html_show_copyright: bool = False
