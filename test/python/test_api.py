"""The engine's features, as a Python user calls them."""

import json
import pickle
import threading
import warnings
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import gaugebook as gb

READ = "const temp = await gb.readSeries('data/simulated-creek.csv', { column: 'temp', timeZone: '-07:00' });"
BITS = "return Buffer.from(temp.dataY.map((y) => (y === -9999 ? NaN : y)).buffer).toString('hex')"


def test_a_script_from_either_language_gives_the_same_bits_in_the_other(temp, in_node):
    bits = in_node(f"""{READ}
        await temp.select.above(30).interpolate()
        await temp.select.during('2024-06-05', '2024-06-20').correctDrift(0.1 + 0.2)
        await temp.select.at([5, 6, 90]).multiply(1 / 3)
        await gb.writeScript(temp, 'theirs.qc.json'); {BITS}""")
    assert gb.apply("theirs.qc.json", "data/simulated-creek.csv")["value"].to_numpy().tobytes().hex() == bits

    temp.select.above(30).interpolate()
    temp.select.during("2024-06-05", "2024-06-20").correct_drift(0.1 + 0.2)
    temp.select.at([5, 6, 90]).multiply(1 / 3)
    assert temp.data_y.tobytes().hex() == bits
    Path("ours.qc.json").write_text(json.dumps(gb.serialize_history(temp)))
    assert in_node(f"{READ} await gb.applyScript(temp, await gb.readScript('ours.qc.json')); {BITS}") == bits


def test_history_and_dispatch(series):
    record = gb.Record(series, author="Ana")
    assert record.dispatch([["VALUE_THRESHOLD", {"Greater than": 30}], ["CHANGE_VALUES", "ASSIGN", -0.0]]) == [2]
    found, changed = record.history
    assert (found.selected, changed.author, changed.error) == ([2], "Ana", None)
    assert "1 point" in changed.description
    record.undo()
    assert record.select.where("CHANGE", "Less than", -2).indices() == [3]
    assert "Record temp" in repr(record) and "text/html" in record._repr_mimebundle_()


def test_errors_are_exceptions_in_pythons_names(temp):
    Path("days.csv").write_text("time,dayFirst\n03/04/2024 10:00,1\n03/04/2024 11:00,2\n")
    with pytest.raises(ValueError, match=r"days\.csv.*[Pp]ass day_first"):
        gb.read_series(Path("days.csv"), time_zone="UTC")
    with pytest.raises(ValueError, match='"timeZone".*"dayFirst"'):
        gb.read_series("days.csv", column="timeZone", day_first=True)
    with pytest.raises(FileNotFoundError, match=r"timeZone\.csv"):
        gb.read_series("timeZone.csv")
    with pytest.raises(ValueError, match="pass overwrite_source=True"):
        gb.write_series(temp, "data/simulated-creek.csv")
    with pytest.raises(TypeError, match="Expected a Record") as raised:
        gb.suggest("temp")
    assert type(pickle.loads(pickle.dumps(raised.value))) is raised.type
    with pytest.raises(TypeError, match="Send a path or a data frame"):
        pickle.dumps(temp)


def test_slips_that_would_lose_or_widen_an_edit_are_refused(series):
    record = gb.Record(series)
    for missing in (pd.NaT, np.datetime64("NaT", "s"), pd.NA):
        with pytest.raises(ValueError, match="pass None"):
            record.select.during(missing, "2024-11-04").delete()
        with pytest.raises(ValueError, match="pass None"):
            record.select.above(0, to=missing).delete()
    for array in (record.data_x, record.data_y, record.quality, record.raw_data.data_values):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    with pytest.raises(TypeError, match="not a Series. Make one of it with gb.Record"):
        gb.edit(series)
    assert record.history == []


def test_a_review_page_a_comparison_and_a_stations_suggestions():
    site = gb.read_station("data/simulated-creek.csv", name="creek", time_zone="-07:00")
    temp = site["temp"]
    gb.write_script(temp, "before.qc.json")
    (error_code,) = (one for one in gb.suggest(site) if one.kind == "error code")
    assert error_code.accept() == 20 * len(error_code.variables) > 0
    assert gb.compare_scripts(temp, Path("before.qc.json"), temp).count == 20
    gb.write_page(site, Path("review.html"), title="Creek in July")
    assert "<title>Creek in July" in Path("review.html").read_text("utf-8")


def test_warnings_point_at_the_users_line_every_time():
    Path("rows.csv").write_text("time,v\n2024-01-02 00:00,1\n2024-01-01 00:00,2\n2024-01-03 00:00,3\n")
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("default")
        for _ in range(2):
            record = gb.read_series("rows.csv")
    assert record.warnings and [str(warning.message) for warning in heard] == record.warnings * 2
    assert {(warning.category, warning.filename) for warning in heard} == {(gb.GaugebookWarning, __file__)}
    assert "time_zone" in " ".join(record.warnings)


def test_qartod_suggestions_and_reports(temp):
    config = {"gross_range_test": {"fail_span": (-1, 35)}}
    flags = gb.run_qartod(temp, config)
    assert (flags.aggregate == gb.QartodFlag.FAIL).sum() == temp.select.above(35).count() > 0
    assert flags.spike_test is None

    suggestions = gb.suggest(temp, parameter="temperature")
    assert "<table" in suggestions._repr_mimebundle_()["text/html"]
    assert pd.DataFrame(suggestions)["kind"][0] == suggestions[0].kind
    suggestions[0].accept(note="Agreed")
    assert temp.history[-1].note == "Agreed"
    assert gb.render_qc_report(temp, file=Path("report.html")).html == Path("report.html").read_text("utf-8")


def test_visits_from_a_data_frame_are_in_the_records_zone():
    def corrected(visits):
        cond = gb.read_series("data/simulated-creek.csv", column="cond", time_zone="-07:00")
        assert cond.correct_from_visits(visits, rating="conductance") > 0
        return cond

    from_frame = corrected(pd.read_csv("data/simulated-visits.csv", parse_dates=[0]))
    from_table = corrected(gb.read_table("data/simulated-visits.csv", time_zone="-07:00"))
    assert_frame_equal(from_frame.to_pandas(), from_table.to_pandas())
    assert gb.accuracy_ratings(from_frame).periods[0].start.utcoffset() == pd.Timedelta(hours=-7)


def test_a_station_with_derived_and_daily_values():
    site = gb.read_station("data/simulated-creek.csv", name="creek", time_zone="-07:00")
    temp, cond = site["temp"], site["cond"]
    marked = temp.select.same_times_as(cond.select.below(5)).mark("rejected")
    assert marked == cond.select.below(5).count()
    total = gb.derive({"temp": temp, "cond": cond}, lambda cond, temp: cond - 2 * temp, name="total")
    np.testing.assert_array_equal(total.data_y, cond.data_y - 2 * temp.data_y)
    daily = gb.aggregate(cond, every="day").to_pandas().set_index("time")
    assert daily["max"].iloc[1] == cond.to_pandas()["value"].resample("D").max().iloc[1]
    gb.write_station(site, "creek.parquet")
    np.testing.assert_array_equal(gb.read_station("creek.parquet")["cond"].data_y, cond.data_y)


def test_the_analysis_libraries_take_data_frames():
    samples = gb.water.wq_demo()
    with pytest.warns(gb.GaugebookWarning, match="IQA is an estimate"):
        ours, theirs = (gb.water.iqa(table, altitude=760) for table in (samples, samples.to_pandas()))
    assert_frame_equal(ours.to_pandas(), theirs.to_pandas())


def test_a_service_sees_the_environment_and_calls_back(monkeypatch):
    keys = []

    class Service(BaseHTTPRequestHandler):
        def do_GET(self):
            keys.append(self.headers["Authorization"])
            reply = {"name": "A.Stage.Inst.1Hour.0.Raw", "units": "ft", "values": [[1704067200000, 2.5, 0]]}
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(json.dumps(reply).encode())

    gb.describe_quality(3)
    monkeypatch.setenv("CWMS_API_KEY", "set-after-the-start")
    with HTTPServer(("127.0.0.1", 0), Service) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        lines, endpoint = [], f"http://127.0.0.1:{server.server_port}/"
        monkeypatch.setenv("CWMS_ENDPOINT", endpoint)
        try:
            result = gb.cwms.fetch(
                "A.Stage.Inst.1Hour.0.Raw",
                office="SWT",
                start="2024-01-01",
                end="2024-01-02",
                endpoint=endpoint,
                log=lines.append,
            )
        finally:
            server.shutdown()
    assert result.record("A.Stage.Inst.1Hour.0.Raw").data_y.tolist() == result.table.numbers("value") == [2.5]
    assert "set-after-the-start" in keys[0] and lines


class TestApply:
    @pytest.fixture
    def script(self, temp):
        temp.select.above(30).interpolate()
        temp.select.at([7]).set(0)
        gb.write_script(temp, "temp.qc.json")
        return Path("temp.qc.json")

    def test_takes_a_path_a_series_or_a_record_and_changes_nothing(self, script, temp):
        expected, saved = temp.to_pandas(), script.read_bytes()
        assert_frame_equal(gb.apply(script, Path("data/simulated-creek.csv")), expected)
        temp.reload()
        assert_frame_equal(gb.apply(gb.read_script(script), temp), expected)
        from_series = gb.apply(script, expected["raw"].tz_convert("Asia/Tokyo"))
        assert_frame_equal(from_series, expected.tz_convert("Asia/Tokyo"))
        assert (temp.history, script.read_bytes()) == ([], saved)

    def test_raises_when_a_step_fails_unless_told_otherwise(self, script, temp):
        revised = temp.to_pandas()["raw"] + 1
        with pytest.warns(gb.GaugebookWarning), pytest.raises(gb.ReplayError, match="Step 2.*strict=False"):
            gb.apply(script, revised)
        with pytest.warns(gb.GaugebookWarning) as heard:
            assert gb.apply(script, revised, strict=False)["value"].max() < 31
        assert any("Step 2" in str(warning.message) for warning in heard)

    def test_takes_a_column_of_a_frame_or_a_station(self, script, temp):
        frame = pd.read_csv("data/simulated-creek.csv", parse_dates=["datetime"])
        assert_frame_equal(gb.apply(script, frame, column="temp", time_zone="-07:00"), temp.to_pandas())
        site = gb.read_station("data/simulated-creek.csv", time_zone="-07:00")
        assert_frame_equal(gb.apply(script, site), temp.to_pandas())
        with pytest.raises(TypeError, match="day_first is an option for reading a file"):
            gb.apply(script, temp, day_first=True)

    def test_refuses_another_variable_unless_it_is_named(self, temp):
        temp.select.above(30).delete()
        rules = gb.serialize_history(temp)
        cond = gb.read_series("data/simulated-creek.csv", column="cond", time_zone="-07:00")
        for data in (cond, cond.to_pandas(), cond.to_pandas()["value"].rename("cond")):
            with pytest.raises(ValueError, match='is for "temp", and this series is "cond".*column="cond"'):
                gb.apply(rules, data)
        with pytest.warns(gb.GaugebookWarning, match="template"):
            assert len(gb.apply(rules, cond, column="cond")) == len(cond) - cond.select.above(30).count()
