"""The steps of engine.bench.mjs in numpy and pandas, on the same points. Prints median milliseconds as JSON."""

import json
import sys
import timeit

import numpy as np
import pandas as pd

x, y = (np.fromfile(name) for name in sys.argv[1:3])
MINUTE = 60_000
spikes = np.flatnonzero(y > 100)
series = pd.Series(y, index=pd.to_datetime(x.astype("int64"), unit="ms"))
is_spike = series > 100
middle = series.index[len(series) // 2] + pd.Timedelta(seconds=1)


def persistence():
    bounds = np.concatenate(([0], np.flatnonzero(np.diff(y)) + 1, [len(y)]))
    lengths = np.diff(bounds)
    return np.flatnonzero(np.repeat(lengths >= 4, lengths))


def insert(times, values, new_times, new_values):
    at = np.searchsorted(times, new_times, side="right")
    return np.insert(times, at, new_times), np.insert(values, at, new_values)


def fill():
    gaps = np.flatnonzero(np.diff(x) > 5 * MINUTE)
    times = np.concatenate([np.arange(x[i] + MINUTE, x[i + 1], MINUTE) for i in gaps])
    return insert(x, y, times, np.interp(times, x, y))


def pandas_shift():
    return pd.concat([series[~is_spike], series[is_spike].shift(30, freq="s")]).sort_index(kind="stable")


steps = {
    "threshold": (lambda: np.flatnonzero(y > 100), lambda: np.flatnonzero(series > 100)),
    "change": (lambda: np.flatnonzero(np.diff(y) > 50), lambda: np.flatnonzero(series.diff() > 50)),
    "rate of change": (
        lambda: np.flatnonzero(np.diff(y) / np.abs(y[:-1]) > 5),
        lambda: np.flatnonzero(series.pct_change() > 5),
    ),
    "gaps": (
        lambda: np.flatnonzero(np.diff(x) > 5 * MINUTE),
        lambda: np.flatnonzero(series.index.diff() > pd.Timedelta(minutes=5)),
    ),
    "persistence": (
        persistence,
        lambda: np.flatnonzero(series.groupby((series != series.shift()).cumsum()).transform("size") >= 4),
    ),
    "interpolate the spikes": (
        lambda: y[spikes - 1]
        + (x[spikes] - x[spikes - 1]) * (y[spikes + 1] - y[spikes - 1]) / (x[spikes + 1] - x[spikes - 1]),
        lambda: series.mask(is_spike).interpolate(method="time"),
    ),
    "delete them": (lambda: (np.delete(x, spikes), np.delete(y, spikes)), lambda: series[~is_spike]),
    "add a point": (
        lambda: insert(x, y, [x[0] + 1000], [1.0]),
        lambda: pd.concat([series, pd.Series([1.0], index=[middle])]).sort_index(kind="stable"),
    ),
    "fill the gaps": (fill, lambda: series.asfreq("1min").interpolate(method="time")),
    "shift them": (
        lambda: insert(np.delete(x, spikes), np.delete(y, spikes), x[spikes] + 30_000, y[spikes]),
        pandas_shift,
    ),
}

print(json.dumps({
    name: [float(np.median(timeit.repeat(work, number=1, repeat=3))) * 1000 for work in pair]
    for name, pair in steps.items()
}))
