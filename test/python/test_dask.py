"""`gb.apply` on a local Dask cluster, with a bad file and a worker that is killed."""

import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import gaugebook as gb

pytestmark = pytest.mark.slow


@pytest.fixture
def files(temp, folder):
    """Six stations, of which the third has a bad file. `temp` holds what the rules make of the others."""
    temp.select.above(30).interpolate()
    gb.write_script(temp, "rules.qc.json")
    (folder / "stations").mkdir()
    files = [Path(shutil.copy("data/simulated-creek.csv", folder / f"stations/site-{k}.csv")) for k in range(6)]
    files[2].write_text("This logger was flooded.\n")
    return files


def test_the_how_to_runs(files, temp, folder):
    page = (Path(__file__).parents[2] / "docs" / "dask.md").read_text("utf-8")
    Path("fleet.py").write_text(re.search(r"```python norun\n(.*?)```", page, re.DOTALL)[1])
    printed = subprocess.check_output([sys.executable, "fleet.py"], text=True, timeout=240)
    assert re.fullmatch(r"site-2\.csv failed: .*site-2\.csv has .*", printed, re.DOTALL)
    written = {file.name: file.read_text() for file in folder.glob("*.clean.csv")}
    assert written == {f"site-{k}.clean.csv": temp.to_pandas().to_csv(lineterminator="\n") for k in (0, 1, 3, 4, 5)}


def test_a_killed_worker_loses_nothing_and_leaves_nothing(files, temp, folder, ends):
    from dask.distributed import Client, wait

    died = folder / "died"

    def clean(file):
        frame = gb.apply(folder / "rules.qc.json", file)
        if file.name == "site-4.csv" and not died.exists():
            died.write_text(str(gb._process.current().child.pid))
            os.kill(os.getpid(), signal.SIGKILL)
        return frame

    with Client(n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as client:
        futures = client.map(clean, files)
        wait(futures, timeout=240)
        with pytest.raises(gb.GaugebookError, match="site-2.csv"):
            futures.pop(2).result()
        assert [frame.equals(temp.to_pandas()) for frame in client.gather(futures)] == [True] * 5

    assert ends(int(died.read_text()))
