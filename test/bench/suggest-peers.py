"""Flags labelled series with SaQC and ioos_qc, for suggest-peers.bench.ts.

The settings were written down before either was run, and were not tuned. They are the same at every site.
Usage: suggest-peers.py SERIES.json FLAGS.json
"""

import json
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import saqc
from ioos_qc import qartod

# What a sonde can read, in °C, µS/cm or mS/cm, pH, mg/L and NTU. Stage has no limits, since its datum is arbitrary.
LIMITS = {
    "temperature": (-5, 50),
    "conductance": (0, 200_000),
    "ph": (2, 12),
    "oxygen": (0, 25),
    "turbidity": (0, 4000),
}
FLAT_HOURS = 12


def with_saqc(series: pd.Series, parameter: str) -> np.ndarray:
    """Range, constants, and the local outlier factor with SaQC's own defaults."""
    qc = saqc.SaQC(series.to_frame("v"))
    if parameter in LIMITS:
        qc = qc.flagRange("v", min=LIMITS[parameter][0], max=LIMITS[parameter][1])
    qc = qc.flagConstants("v", thresh=0, window=f"{FLAT_HOURS}h").flagUniLOF("v")
    return (qc.flags["v"] > saqc.UNFLAGGED).to_numpy()


def with_ioos_qc(series: pd.Series, parameter: str) -> np.ndarray:
    """Gross range, flat line, a spike of one standard deviation of the record, and a change of three in an hour."""
    values, times = series.to_numpy(), series.index.to_numpy()
    low, high = series.quantile([0.001, 0.999])
    deviation = series.clip(low, high).std()
    flat = FLAT_HOURS * 3600
    tests = [
        qartod.spike_test(values, suspect_threshold=deviation, fail_threshold=3 * deviation),
        qartod.rate_of_change_test(values, times, threshold=3 * deviation / 3600),
        qartod.flat_line_test(values, times, suspect_threshold=flat, fail_threshold=2 * flat, tolerance=1e-9),
    ]
    if parameter in LIMITS:
        tests.append(qartod.gross_range_test(values, fail_span=LIMITS[parameter]))
    return np.any([np.isin(flags, (qartod.QartodFlags.SUSPECT, qartod.QartodFlags.FAIL)) for flags in tests], axis=0)


def flagged_times(given: dict, flag) -> list[int]:
    series = pd.Series(given["values"], pd.to_datetime(given["times"], unit="ms").as_unit("ns"), dtype=float)
    series = series[~series.index.duplicated()].dropna()
    return series.index[flag(series, given["parameter"])].as_unit("ms").asi8.tolist()


if __name__ == "__main__":
    every = json.loads(Path(sys.argv[1]).read_text())
    peers = {f"SaQC {version('saqc')}": with_saqc, f"ioos_qc {version('ioos_qc')}": with_ioos_qc}
    flags = {name: [flagged_times(given, flag) for given in every] for name, flag in peers.items()}
    Path(sys.argv[2]).write_text(json.dumps(flags))
