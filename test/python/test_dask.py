"""The how-to of docs/python.md, on a local cluster, with a bad file and a worker that is killed."""

import os
import signal
from pathlib import Path

import psutil
import pytest

import gaugebook as gb

pytestmark = pytest.mark.slow


def test_apply_maps_over_a_fleet(temp, folder):
    from dask.distributed import Client, LocalCluster, wait

    temp.select.above(30).interpolate()
    gb.write_script(temp, "rules.qc.json")
    expected = temp.to_pandas()
    files = [folder / f"site-{k}.csv" for k in range(6)]
    for file in files:
        file.write_bytes(Path("data/simulated-creek.csv").read_bytes())
    files[2].write_text("This logger was flooded.\n")
    died = folder / "died"

    def clean(file):
        frame = gb.apply(folder / "rules.qc.json", file)
        if file.name == "site-4.csv" and not died.exists():
            died.write_text(str(gb._process.current().child.pid))
            os.kill(os.getpid(), signal.SIGKILL)
        return frame

    options = {"n_workers": 2, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        futures = client.map(clean, files)
        wait(futures, timeout=240)
        with pytest.raises(gb.GaugebookError, match="site-2.csv"):
            futures.pop(2).result()
        assert all(frame.equals(expected) for frame in client.gather(futures))

    orphan = int(died.read_text())
    assert not psutil.pid_exists(orphan) or psutil.Process(orphan).status() == psutil.STATUS_ZOMBIE
