#!/usr/bin/python3 -I
# SPDX-License-Identifier: GPL-2.0-only
# The weights of neural nets: those of a game in three types of number, and those that read text.
# Packages: gnubg python3-numpy tesseract-ocr-eng
# Pages: 288
import shutil
from pathlib import Path

import numpy

weights = numpy.fromfile(next(Path("/usr").glob("*/gnubg/gnubg.wd")), numpy.float32)
weights.tofile("/srv/float32")
weights.astype(numpy.float16).tofile("/srv/float16")
(weights.view(numpy.uint32) >> 16).astype(numpy.uint16).tofile("/srv/bfloat16")

shutil.copy(next(Path("/usr/share/tesseract-ocr").glob("*/tessdata/eng.traineddata")), "/srv")
