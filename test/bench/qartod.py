"""Runs the cases of qartod.bench.mjs in ioos_qc. Writes each one's flags, and prints median milliseconds as JSON."""

import json
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
from ioos_qc import qartod

folder = Path(sys.argv[1])
values = np.fromfile(folder / "values")
times = np.fromfile(folder / "times").astype("int64").astype("datetime64[ms]").astype("datetime64[ns]")
depths = np.full(len(values), np.nan)
flags, milliseconds = {}, {}


def measure(label, work):
    """Fifteen runs, or as many as start within three seconds."""
    runs = []
    while len(runs) < 15 and sum(runs) < 3:
        start = time.perf_counter()
        flags[label] = work()
        runs.append(time.perf_counter() - start)
    np.asarray(flags[label], dtype="uint8").tofile(folder / label)
    milliseconds[label] = float(np.median(runs)) * 1000


cases = json.loads((folder / "cases").read_text())
for label, (name, settings) in cases.items():
    inputs = {"inp": values}
    if name not in ("gross_range_test", "spike_test"):
        inputs["tinp"] = times
    if name == "climatology_test":
        inputs["zinp"] = depths
    measure(label, partial(getattr(qartod, name), **inputs, **settings))

vectors = [flags[label] for label in list(cases)[:6]]
measure("aggregate of six", lambda: qartod.qartod_compare(vectors))
print(json.dumps(milliseconds))
