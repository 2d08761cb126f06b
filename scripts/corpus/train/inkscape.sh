#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A drawing program with one of its own drawings open, and its X server.
# Packages: inkscape xvfb xdotool fonts-dejavu-core
# Pages: 768
set -eu

set -- /usr/share/inkscape/screens/about*.svg*
show-window 'about.*Inkscape' inkscape "$1"
hold
