#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A drawing program with one of its examples open, and its X server.
# Packages: inkscape xvfb xdotool fonts-dejavu-core
# Pages: 768
set -eu

show-window 'car.svgz.*Inkscape' inkscape /usr/share/inkscape/examples/car.svgz
hold
