"""Times Gaugebook's Python package and pandas in turn, on the series whose times and values are in two files."""

import compileall
import json
import subprocess
import sys
from statistics import median
from time import perf_counter

import numpy as np
import pandas as pd

import gaugebook as gb

times, values = (np.fromfile(name) for name in sys.argv[1:])
series = pd.Series(values, pd.to_datetime(times.astype(np.int64), unit="ms", utc=True).as_unit("us"))


def in_new_python(code):
    timed = f"from time import perf_counter; start = perf_counter(); {code}; print(perf_counter() - start)"
    return lambda: float(subprocess.check_output([sys.executable, "-c", timed]))


def here(work):
    def timed():
        start = perf_counter()
        work()
        return perf_counter() - start

    return timed


def with_gaugebook():
    record = gb.Record(series)
    record.select.above(500).interpolate()
    return record.to_pandas()["value"]


def with_pandas():
    return series.mask(series > 500).interpolate("time")


def row(what, budget, ours, theirs, repeats):
    pairs = [(ours(), theirs()) for _ in range(repeats + 1)][1:]
    ours_ms, theirs_ms = (1000 * median(column) for column in zip(*pairs, strict=True))
    return {"what": what, "budget": budget, "ours": ours_ms, "theirs": theirs_ms}


# pip compiles what it installs, as it has pandas. A checkout may not have been.
compileall.compile_dir(gb.__path__[0], quiet=2)
np.testing.assert_allclose(with_gaugebook(), with_pandas())
first_answer = "import gaugebook as gb; gb.Record({'datetimes': [0], 'data_values': [1]}).select.above(0).count()"
rows = [
    row("import to first answer", 1.5, in_new_python(first_answer), in_new_python("import pandas"), 7),
    row("a million points in, filtered, interpolated and out", 3, here(with_gaugebook), here(with_pandas), 15),
]
print(json.dumps(rows))
