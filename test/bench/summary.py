"""plotly-resampler's default aggregation of a series to 4,800 points. Prints median milliseconds."""

import sys
import timeit

import numpy as np
from plotly_resampler.aggregation import MinMaxLTTB

x, y = (np.fromfile(name) for name in sys.argv[1:3])
times = x.astype("int64")
aggregator = MinMaxLTTB()
laps = timeit.repeat(lambda: aggregator.arg_downsample(times, y, n_out=4800), number=1, repeat=31)
print(float(np.median(laps)) * 1000)
