#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A picture editor with one picture open, and its X server.
# Packages: gimp xvfb xdotool fonts-dejavu-core
# Pages: 768
set -eu

show-window 'gimp-splash.*GIMP' gimp --no-splash /usr/share/gimp/*/images/gimp-splash.png
hold
