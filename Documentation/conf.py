# SPDX-License-Identifier: GPL-2.0-only
from pathlib import Path
import re

project: str = "kcodec"
author: str = "The kcodec developers"
release: str = re.findall(
    r'^PACKAGE_VERSION="(.*)"', (Path(__file__).parents[1] / "dkms.conf").read_text(), re.M
)[0]
highlight_language: str = "none"
html_show_copyright: bool = False
