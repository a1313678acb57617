"""pandas, polars and NumPy, in and out."""

import sys
from datetime import date, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import polars as pl
import pytest
from pandas.testing import assert_frame_equal

import gaugebook as gb


def test_a_series_goes_in_and_comes_out_with_its_zone(series):
    record = gb.Record(series, unit="degC")
    assert record.select.above(30).interpolate(note="Spike") == 1
    record.select.at([0]).add_qualifiers(["Ice", "a|b"])
    frame = record.to_pandas()
    assert (record.name, record.unit, record.time_zone, len(record)) == ("temp", "degC", "America/Denver", 6)
    assert frame.index.equals(series.index) and frame.index.dtype == series.index.dtype
    assert list(frame.columns) == ["value", "raw", "quality", "qualifiers"]
    np.testing.assert_array_equal(frame["value"], [1, 2, 3, 4, np.nan, 6])
    np.testing.assert_array_equal(frame["raw"], series)
    np.testing.assert_array_equal(frame["quality"], record.quality)
    assert series.iloc[2] == 99

    again = gb.Record(frame)
    assert (again.name, again.qualifiers_at(0)) == ("temp", ["Ice", "a|b"])
    assert_frame_equal(again.to_pandas().drop(columns="raw"), frame.drop(columns="raw"), check_categorical=False)
    frame.iloc[0, 0] = -1
    assert record.data_y[0] == 1


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
def test_times_are_exact_in_every_unit(unit):
    milliseconds = 1_700_000_000_000 + np.arange(5000) * (1000 if unit == "s" else 1001)
    times = pd.to_datetime(milliseconds, unit="ms", utc=True).as_unit(unit)
    record = gb.Record(pd.Series(1.0, times))
    np.testing.assert_array_equal(record.data_x, milliseconds)
    assert (record.to_pandas().index == times).all()


def test_microseconds_are_kept_and_nanoseconds_are_warned_of():
    times = pd.to_datetime(1_700_000_000_000_000 + np.arange(1000) * 7, unit="us", utc=True)
    assert (gb.Record(pd.Series(1.0, times)).to_pandas().index == times).all()
    with pytest.warns(gb.GaugebookWarning, match="microseconds"):
        gb.Record(pd.Series(1.0, times.as_unit("ns") + pd.Timedelta(1, "ns")))


def test_the_no_data_value_is_nan_everywhere(series):
    record = gb.Record(series.replace(99, -9999))
    station = gb.Station([record]).to_pandas()
    frames = [record.to_pandas(), record.to_pandas(verdict=True)]
    columns = [record.data_y, record.raw_data.data_values, station["temp"], station["temp_raw"]]
    for values in [*columns, *(frame[name] for frame in frames for name in ("value", "raw"))]:
        np.testing.assert_array_equal(values, [1, 2, np.nan, 4, np.nan, 6])
    assert record.to_polars()["value"].null_count() == 2


def test_rejected_and_deleted_points_on_request(series):
    record = gb.Record(series)
    record.select.above(30).mark("rejected")
    record.select.at([0]).delete()
    frame = record.to_pandas(blank=True, verdict=True, audit=True)
    np.testing.assert_array_equal(frame["value"], [np.nan, 2, np.nan, 4, np.nan, 6])
    assert (frame["verdict"].iloc[2], frame["change"].iloc[0]) == ("rejected", "deleted")


def test_times_with_no_zone_need_one():
    naive = pd.Series([1, 2], pd.to_datetime(["2024-03-10 01:30", "2024-03-10 02:30"]))
    with pytest.raises(ValueError, match="Pass time_zone"):
        gb.Record(naive)
    with pytest.raises(ValueError, match="skipped or repeated by daylight saving"):
        gb.Record(naive, time_zone="America/Denver")
    with pytest.raises(ValueError, match='time_zone "Mars" is not known'):
        gb.Record(naive, time_zone="Mars")
    record = gb.Record(naive, time_zone="UTC-7")
    assert record.begin_time.isoformat() == record.to_pandas().index[0].isoformat() == "2024-03-10T01:30:00-07:00"


@pytest.mark.parametrize("zone", ["-07:00", "+05:30", "UTC", "dateutil/Europe/Paris", "Asia/Kolkata"])
def test_every_kind_of_zone_is_kept(series, zone):
    given = series.tz_convert(zone)
    assert [time.isoformat() for time in gb.Record(given).to_pandas().index] == [t.isoformat() for t in given.index]


def test_polars(series):
    given = pl.from_pandas(series.rename_axis("when").reset_index())
    frame = gb.Record(given).to_polars()
    assert frame.columns == ["time", "value", "raw", "quality", "qualifiers"]
    assert frame["time"].equals(given["when"], check_dtypes=True)
    assert frame["value"].to_list() == [1, 2, 99, 4, None, 6]
    assert gb.Record(frame).to_polars().equals(frame)
    assert gb.Record((given["when"], given["temp"])).to_polars().equals(frame)
    assert gb.Record(given, time_zone="-07:00").to_polars()["time"][0].isoformat() == "2024-11-02T22:00:00-07:00"
    with pytest.warns(gb.GaugebookWarning, match="same instants"):
        assert gb.Record(given, time_zone="+05:30").to_polars()["time"][0] == series.index[0]


@pytest.mark.parametrize(
    "values",
    [
        [1, None, 3],
        np.array([1, np.nan, 3], np.float32),
        np.array([1, 0, np.nan, 0, 3])[::2],
        np.array([1, np.nan, 3], ">f8"),
        np.ma.array([1, 2, 3], mask=[0, 1, 0]),
        pd.array([1, None, 3], "Int64"),
        pd.array([1, None, 3], "double[pyarrow]"),
    ],
)
def test_values_of_every_kind(values):
    record = gb.Record((np.arange("2024-01", "2024-04", dtype="M8[M]"), values), time_zone="UTC")
    np.testing.assert_array_equal(record.data_y, [1, np.nan, 3])
    assert record.end_time == datetime(2024, 3, 1, tzinfo=timezone.utc)


def test_what_is_not_a_series_is_refused(series):
    refusals = {
        "needs times": series.reset_index(drop=True),
        "must be numbers": series.astype(str),
        "one column of values": pd.DataFrame({"a": series, "b": series}),
        "position 1 is missing": pd.Series([1, 2], pd.DatetimeIndex(["2024-01-01", None], tz="UTC")),
        "same length": (series.index, [1, 2]),
        "use gb.read_series": "data/simulated-creek.csv",
    }
    for message, data in refusals.items():
        with pytest.raises(gb.GaugebookError, match=message):
            gb.Record(data)
    with pytest.raises(gb.GaugebookError):
        gb.Record(series).select.at(series > 3).delete()


def test_an_empty_series(series):
    assert gb.Record(series[:0]).to_pandas().shape == (0, 4)


def test_times_and_durations_as_arguments(series):
    record = gb.Record(series)
    for start in (series.index[1], datetime(2024, 11, 3), date(2024, 11, 3), np.datetime64("2024-11-03"), "2024-11-03"):
        assert record.select.during(start, None).indices() == [1, 2, 3, 4, 5]
    assert record.select.above(1, from_=series.index[3], to=series.index[3]).indices() == [3]
    with pytest.raises(ValueError, match="happens twice"):
        record.select.during(datetime(2024, 11, 3, 1), None).count()
    record.select.at(np.array([1])).delete()
    assert record.fill_gaps(timedelta(minutes=30), longer_than=pd.Timedelta("90min")) == 3


def test_stations_and_tables(series):
    site = gb.Station.from_frame(pd.DataFrame({"temp": series, "raw": series * 2}), name="creek")
    assert (len(site), "temp" in site, [record.name for record in site]) == (2, True, ["temp", "raw"])
    assert site["temp"] is site.get("temp")
    site["temp"].select.above(30).delete()
    wide = site.to_pandas()
    np.testing.assert_array_equal(wide["temp"], [1, 2, np.nan, 4, np.nan, 6])
    assert wide.index.equals(series.index) and wide.index.dtype == series.index.dtype
    assert site.to_polars(layout="long").shape == (11, 6)

    given = pd.DataFrame({"time": series.index, "ph": series.to_numpy(), "site": [*"abcde", None]})
    table = gb.Table(given)
    assert (len(table), table.time_zone, table.rows[4].ph) == (6, "America/Denver", None)
    assert_frame_equal(table.to_pandas(), given)
    assert table.to_polars()["site"].to_list() == [*"abcde", None]


def test_under_r_a_time_with_no_zone_is_refused(series, monkeypatch):
    monkeypatch.setitem(sys.modules, "rpytools", sys)
    from_r = series.tz_convert(None)
    with pytest.raises(ValueError, match="R's times"):
        gb.Record(from_r, time_zone="America/Denver")
    record = gb.Record(from_r, time_zone="UTC")
    with pytest.raises(ValueError, match="R's times"):
        record.select.during(from_r.index[1], None)
    assert record.to_pandas()["qualifiers"].cat.categories.dtype == object


def test_raw_values_codes_and_qualifiers_stay_with_their_points(series):
    record = gb.Record(series)
    record.select.at([0]).delete()
    record.add_points([("2024-11-03 08:30Z", 7)])
    record.select.above(30).set(0)
    record.select.at([5]).mark("rejected")
    record.select.at([2]).add_qualifiers(["ICE"])
    frame = record.to_pandas()
    np.testing.assert_array_equal(frame["value"], [2, 0, 4, 7, np.nan, 6])
    np.testing.assert_array_equal(frame["raw"], [2, 99, 4, np.nan, np.nan, 6])
    assert list(frame["qualifiers"]) == ["", "", "ICE", "", "", ""]
    assert list(frame["quality"]) == list(record.quality) and frame["quality"].iloc[5] != 0
    assert record.to_polars()["raw"].to_list() == [2, 99, 4, None, None, 6]


def test_a_series_that_is_larger_than_the_pipes_crosses_whole():
    times = pd.date_range("2000", periods=1_000_000, freq="min", tz="UTC", unit="us")
    values = np.random.default_rng(1).random(len(times))
    frame = gb.Record((times, values)).to_pandas()
    assert frame.index.equals(times) and np.array_equal(frame["value"], values)
