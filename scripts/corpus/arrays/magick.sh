#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# ImageMagick, as it begins to write three of its built-in pictures, which it has enlarged.
# Packages: imagemagick
# Pages: 768
set -eu

convert 'logo:[200%]' 'rose:[1100x]' 'wizard:[180%]' ppm:- | hold-after 4096
