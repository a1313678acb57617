import json
import shutil
import subprocess
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil
import pytest

import gaugebook as gb

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """Each test works in a folder of its own, with the examples' data in data/."""
    shutil.copytree(ROOT / "examples" / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def series() -> pd.Series:
    """Six hours over the night on which Denver's clocks go back, with a spike and a missing value."""
    times = pd.date_range("2024-11-03 05:00Z", periods=6, freq="h", unit="us").tz_convert("America/Denver")
    return pd.Series([1.0, 2.0, 99.0, 4.0, np.nan, 6.0], times, name="temp")


@pytest.fixture
def temp(folder: Path) -> gb.Record:
    return gb.read_series("data/simulated-creek.csv", column="temp", time_zone="-07:00")


@pytest.fixture
def in_node() -> Callable[[str], Any]:
    """Runs the body of an async function with the TypeScript API as `gb`, and gives what it returns."""

    def run(body: str) -> Any:
        load = f"require('module').createRequire({json.dumps(str(ROOT / 'package.json'))})"
        program = f"(async (load, gb) => {{{body}}})({load}, {load}('gaugebook'))"
        code = f"{program}.then((result) => console.log(JSON.stringify(result ?? null)))"
        return json.loads(subprocess.run(["node", "-e", code], check=True, stdout=subprocess.PIPE).stdout)

    return run


@pytest.fixture
def ends() -> Callable[[int], bool]:
    """Whether the process with this id ends by itself."""

    def wait(pid: int) -> bool:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(pid)
            for _ in range(600):
                # Where no process adopts orphans, one that has ended stays in the list.
                if process.status() == psutil.STATUS_ZOMBIE:
                    return True
                with suppress(psutil.TimeoutExpired):
                    process.wait(0.05)
            return False
        return True

    return wait
