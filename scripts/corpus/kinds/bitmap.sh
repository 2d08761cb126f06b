#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Pixels of 32 bits: a screen with GTK's demo, a photograph and drawings.
# Packages: gtk-3-examples imagemagick python-matplotlib-data xvfb xdotool fonts-dejavu-core
# Pages: 448
set -eu

show-window . gtk3-demo
cp Xvfb_screen0 /srv/screen
convert /usr/share/matplotlib/mpl-data/sample_data/grace_hopper.jpg -depth 8 bgra:/srv/photograph
convert logo: -depth 8 bgra:/srv/logo
convert wizard: -depth 8 bgra:/srv/wizard
