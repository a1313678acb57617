"""Interrupts, a Node process that dies, threads, forks, and the end of Python."""

import gc
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import gaugebook as gb
from gaugebook import _process
from gaugebook._remote import Export, call

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and fork")

SLOW = """
const { shielded, throwIfInterrupted } = require(%r)
exports.spin = (started) => { started(); for (;;); }
exports.step = (started) => shielded(() => { started(); for (;;) throwIfInterrupted() })
exports.wait = (started) => new Promise(() => started())
exports.watch = (record) => void (globalThis.watched = new WeakRef(record))
exports.isCollected = () => (gc(), !watched.deref())
"""


@pytest.fixture
def slow(folder):
    """Work that never ends by itself, in each of the ways that the engine's work can be long."""
    (folder / "slow.js").write_text(SLOW % str(Path(__file__).parents[2] / "dist/kernel/engine/host.js"))
    return Export(str(folder / "slow.js"))


@posix
@pytest.mark.parametrize("work", ["spin", "step", "wait"])
def test_an_interrupt_stops_the_work_and_keeps_the_records(slow, series, work):
    record = gb.Record(series)
    record.select.above(30).interpolate()
    with pytest.raises(KeyboardInterrupt):
        call(slow, work, [lambda: os.kill(os.getpid(), signal.SIGINT)])
    assert record.data_y[2] == 3
    assert record.select.all().add(1) == 5


@posix
def test_an_interrupt_of_the_process_group_does_not_reach_node(series):
    gb.Record(series)
    assert os.getpgid(_process.current().child.pid) != os.getpgrp()


def test_when_node_dies_the_error_says_so_and_saved_edits_come_back(slow, temp):
    def read():
        return gb.read_series("data/simulated-creek.csv", column="temp", time_zone="-07:00")

    temp.select.above(30).interpolate()
    script = gb.serialize_history(temp)
    for step in script.operations:
        step["origin"] = "editor"
    del script["gaugebook"]["result"]
    gb.write_script(script, "simulated-creek.temp.qc.json")
    edited = read()
    gb.edit(edited)
    assert len(edited.history) == 2

    with pytest.raises(gb.EngineStopped, match="engine stopped.*next call starts another"):
        call(slow, "spin", [_process.current().child.kill])
    with pytest.raises(gb.EngineStopped, match="Make the records again"):
        edited.to_pandas()
    assert "stopped" in repr(edited)
    again = read()
    gb.edit(again)
    assert again.to_pandas()["value"].max() < 30


def test_a_node_that_cannot_start_is_explained(monkeypatch):
    if process := _process.running():
        process.close()
    monkeypatch.setenv("NODE_OPTIONS", "--no-such-flag")
    with pytest.raises(gb.EngineStopped, match="no-such-flag"):
        gb.describe_quality(3)
    monkeypatch.setenv("GAUGEBOOK_NODE", "no-such-node")
    with pytest.raises(gb.GaugebookError, match="GAUGEBOOK_NODE names no-such-node"):
        gb.describe_quality(3)


@pytest.mark.parametrize("ending", ["returns", "is killed", "is killed in a long step"])
def test_nothing_outlives_python(slow, folder, ends, ending):
    program = f"""
import sys, gaugebook as gb
from gaugebook._remote import Export, call
gb.describe_quality(3)
def ready(): print(gb._process.current().child.pid, flush=True); sys.stdin.read()
call(Export({str(folder / "slow.js")!r}), "spin", [ready]) if {"step" in ending} else ready()
"""
    with subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        node = int(python.stdout.readline())
        if ending != "returns":
            python.kill()
    assert ends(node)


def test_threads_each_get_their_own_answers(series):
    barrier = threading.Barrier(4)

    def work(offset):
        barrier.wait()
        record = gb.Record(series)
        for step in range(5):
            record.select.all().add(offset + step)
        return record.data_y[0]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(4))) == [11, 16, 21, 26]


@posix
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_starts_a_node_of_its_own(series):
    record = gb.Record(series)
    if (pid := os.fork()) == 0:
        status = 1
        try:
            with pytest.raises(gb.EngineStopped, match="forked"):
                record.select.all().delete()
            status = gb.Record(series).select.all().delete()
        finally:
            os._exit(status)
    assert os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == 6
    assert len(record) == 6


def test_node_lets_go_of_what_python_has_dropped(slow, series):
    record = gb.Record(series)
    station = gb.Station([record])
    call(slow, "watch", [record])
    assert station["temp"] is record
    del station
    assert not call(slow, "isCollected", [])
    del record
    gc.collect()
    assert call(slow, "isCollected", [])
