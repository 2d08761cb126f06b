#!/usr/bin/python3 -I
# SPDX-License-Identifier: GPL-2.0-only
# NumPy, with columns of made-up measurements in the common types of number.
# Packages: python3-numpy
# Pages: 768
import os

import numpy

ROWS = 500_000

random = numpy.random.default_rng(1)
hum = 900 * numpy.sin(numpy.arange(ROWS) / 64)
weights = random.normal(0, 0.03, ROWS).astype(numpy.float32)
columns = {
    "time_ms": (1.7e12 + random.exponential(40, ROWS).cumsum()).astype(numpy.int64),
    "bytes_sent": random.poisson(1000, ROWS).cumsum().astype(numpy.uint32),
    "temperature": (50 + random.normal(0, 0.3, ROWS).cumsum() % 40).astype(numpy.float32),
    "host": random.zipf(1.4, ROWS).clip(max=1000).astype(numpy.uint16),
    "latency_ms": random.lognormal(3, 0.6, ROWS).round(1),
    "voltage": (2048 + hum + random.normal(0, 4, ROWS)).astype(numpy.int16),
    "weight_bfloat16": (weights.view(numpy.uint32) >> 16).astype(numpy.uint16),
}
del hum, weights
os.system("hold")
