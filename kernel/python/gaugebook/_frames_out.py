"""The engine's columns, as kernel/python/child/columns.ts gives them, as data frames."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import warn
from ._zones import zone_for_pandas, zone_named

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl


def with_nan(values: NDArray[np.float64], missing: list[float]) -> NDArray[np.float64]:
    """Changes the values in place, so that the no-data value never takes part in arithmetic."""
    for number in missing:
        values[values == number] = np.nan
    return values


def _times(milliseconds: NDArray[np.float64]) -> NDArray[np.datetime64]:
    microseconds = np.rint(np.multiply(milliseconds, 1000, out=milliseconds), out=milliseconds)
    # The least integer is NumPy's "not a time".
    microseconds[np.isnan(microseconds)] = np.iinfo(np.int64).min
    return microseconds.astype(np.int64).view("M8[us]")


def _whole(table: Mapping[str, Any], column: Mapping[str, Any]) -> Any:
    """A column's data at every place, though only some may have been sent."""
    if "places" not in column:
        return column["data"]
    base = next((other["data"] for other in table["columns"] if other["name"] == column.get("elsewhere")), None)
    data = np.zeros(len(table["columns"][0]["data"]), column["data"].dtype) if base is None else base.copy()
    data[column["places"]] = column["data"]
    return data


def _array(table: Mapping[str, Any], column: Mapping[str, Any]) -> Any:
    data = _whole(table, column)
    if column["kind"] == "time":
        return _times(data)
    return with_nan(data, table.get("missing", [])) if column["kind"] == "number" else data


def _categories(listed: list[str], places: NDArray[np.int32]) -> tuple[list[str], NDArray[np.int32]]:
    """The engine may list a text twice, and a category must not be."""
    texts = list(dict.fromkeys(listed))
    if len(texts) == len(listed):
        return texts, places
    return texts, np.array([texts.index(text) for text in listed], np.int32)[places]


def to_pandas(table: Mapping[str, Any], *, indexed: bool) -> pd.DataFrame:
    """With `indexed`, the first column is the index."""
    import pandas as pd

    zone = zone_for_pandas(table["timeZone"])
    columns: dict[str, Any] = {}
    for column in table["columns"]:
        data = _array(table, column)
        if column["kind"] == "time":
            data = pd.DatetimeIndex(data.view(np.int64), dtype=pd.DatetimeTZDtype("us", "UTC"), copy=False)
            data = data.tz_convert(zone).rename(column["name"])
        elif column["kind"] == "integer":
            data = pd.array(data, dtype="Int64")
        elif column["kind"] == "text":
            texts, places = _categories(column["texts"], data)
            # R's reticulate cannot convert categories of pandas' own string type.
            data = pd.Categorical.from_codes(places, pd.Index(texts, object), validate=False)  # type: ignore[call-arg,arg-type,unused-ignore]
        columns[column["name"]] = data
    index = columns.pop(table["columns"][0]["name"]) if indexed else None
    return pd.DataFrame(columns, index=index, copy=False)


def _polars_zone(name: str) -> str:
    offset = re.fullmatch(r"([+-])(\d\d):(\d\d)", name)
    if not offset:
        return str(zone_named(name))
    hours = int(offset[1] + offset[2])
    if offset[3] == "00" and hours >= -12:
        # These names have the sign the other way round.
        return f"Etc/GMT{-hours:+}"
    warn(f"polars has no zone for the offset {name}, so the times are shown in UTC. They are the same instants.")
    return "UTC"


def to_polars(table: Mapping[str, Any]) -> pl.DataFrame:
    """What is missing is null, as polars has it."""
    import polars as pl

    columns = []
    for column in table["columns"]:
        name, kind, data = column["name"], column["kind"], _array(table, column)
        if kind == "time":
            series = pl.Series(name, data).dt.replace_time_zone("UTC")
            columns.append(series.dt.convert_time_zone(_polars_zone(table["timeZone"])))
        elif kind == "text":
            columns.append(pl.Series(name, column["texts"], pl.String).gather(data.astype(np.uint32)))
        else:
            series = pl.Series(name, data, nan_to_null=True, strict=False)
            columns.append(series.cast(pl.Int64) if kind == "integer" else series)
    return pl.DataFrame(columns)
