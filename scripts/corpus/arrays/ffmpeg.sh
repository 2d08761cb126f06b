#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A video encoder in the middle of a film, in which a photograph turns.
# Packages: ffmpeg python-matplotlib-data
# Pages: 768
set -eu

PHOTOGRAPH=/usr/share/matplotlib/mpl-data/sample_data/grace_hopper.jpg
FILM_BYTES=500000

ffmpeg -loglevel error -loop 1 -i $PHOTOGRAPH -vf rotate=t/8,scale=1280:720,format=yuv420p \
	-codec:v mpeg4 -bf 2 -f m4v - | hold-after $FILM_BYTES
