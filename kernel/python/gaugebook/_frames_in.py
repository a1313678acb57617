"""Series and data frames of pandas, polars and NumPy, as the columns of a record."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arguments import library_of
from ._errors import GaugebookTypeError, GaugebookValueError, warn
from ._remote import INTERNAL, call
from ._zones import name_of, refuse_times_from_r, zone_named

#: The columns that `to_pandas` adds beside the values.
_BESIDE = ("raw", "quality", "qualifiers")


def _from_polars(column: Any) -> pd.Series[Any]:
    """By way of NumPy, since polars' own conversion needs pyarrow."""
    is_decimal = str(column.dtype).startswith("Decimal")
    series: pd.Series[Any] = pd.Series((column.cast(float) if is_decimal else column).to_numpy(), name=column.name)
    zone = getattr(column.dtype, "time_zone", None)
    return series.dt.tz_localize("UTC").dt.tz_convert(zone) if zone else series


def _columns_of_frame(frame: pd.DataFrame) -> tuple[Any, Any, dict[str, Any]]:
    timed = [name for name, dtype in frame.dtypes.items() if dtype.kind == "M"]
    if isinstance(frame.index, (pd.DatetimeIndex, pd.PeriodIndex)):
        times: Any = frame.index
    elif len(timed) == 1:
        times = frame[timed[0]]
    else:
        raise GaugebookValueError(
            f"The data frame needs times as its index or in one column, and has {len(timed)} columns of times. "
            "Convert text with pd.to_datetime, or leave out the other columns."
        )
    names = [name for name in frame.columns if name not in timed and name not in _BESIDE]
    if "value" not in names and len(names) != 1:
        raise GaugebookValueError(
            f"A record takes one column of values, and the data frame has {', '.join(map(repr, names)) or 'none'}. "
            "Leave out the others, or use gb.Station.from_frame."
        )
    values = frame["value" if "value" in names else names[0]]
    return times, values, {name: frame[name] for name in ("quality", "qualifiers") if name in frame}


def as_pandas(frame: Any) -> Any:
    """A polars frame as a pandas one, and anything else as it is."""
    if library_of(frame, "DataFrame") != "polars":
        return frame
    return pd.DataFrame({column.name: _from_polars(column) for column in frame.iter_columns()})


def _index_of(times: Any) -> pd.DatetimeIndex:
    index = pd.Index(_from_polars(times) if library_of(times, "Series") == "polars" else times)
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return index
    if index.dtype.kind == "M" or index.inferred_type in ("date", "empty"):
        return pd.DatetimeIndex(index)
    if index.inferred_type == "datetime" and all(time.tzinfo for time in index):
        return pd.DatetimeIndex(pd.to_datetime(index, utc=True))
    raise GaugebookTypeError(
        f"A record needs times, and these are of type {index.dtype}. Convert them with pd.to_datetime; "
        "a Series must have them as its index."
    )


def _in_zone(index: pd.DatetimeIndex, time_zone: str | None) -> tuple[pd.DatetimeIndex, str]:
    if index.tz is not None:
        if name := time_zone or name_of(index.tz):
            return index, name
        raise GaugebookValueError(f"The zone {index.tz} has no IANA name. Pass time_zone, to show the times in.")
    if time_zone != "UTC":
        refuse_times_from_r()
    if time_zone is None:
        raise GaugebookValueError(
            'These times have no zone. Pass time_zone, such as "America/Denver", or "-07:00" for a clock with no '
            "daylight saving."
        )
    zone = zone_named(call(INTERNAL, "usualZoneName", [time_zone]))
    try:
        return index.tz_localize(zone, ambiguous="infer"), time_zone
    except Exception as error:
        raise GaugebookValueError(
            f"Some of these times are skipped or repeated by daylight saving in {time_zone}. If the logger's clock "
            f'does not change, pass its offset as time_zone, such as "-07:00". pandas says: {error}'
        ) from None


def _milliseconds(index: pd.DatetimeIndex) -> NDArray[np.float64]:
    if index.hasnans:
        raise GaugebookValueError(f"The time at position {index.isna().argmax()} is missing. Drop that row.")
    ticks: NDArray[np.int64] = index.tz_convert(None).to_numpy().view(np.int64)
    if index.unit == "ns":
        # A float cannot hold a count of nanoseconds, so a whole millisecond would not stay whole.
        microseconds = ticks // 1000
        if (microseconds * 1000 != ticks).any():
            warn("Times were rounded down to whole microseconds.")
        return microseconds / 1000
    return ticks / 1000 if index.unit == "us" else ticks * np.float64(1000 if index.unit == "s" else 1)


def _numbers(column: Any, what: str, blank: float) -> NDArray[np.float64]:
    series = _from_polars(column) if library_of(column, "Series") == "polars" else pd.Series(column, copy=False)
    kinds = ("floating", "integer", "mixed-integer-float", "decimal", "empty")
    if series.dtype.kind not in "fiu" and pd.api.types.infer_dtype(series) not in kinds:
        raise GaugebookTypeError(
            f"The {what} must be numbers, and these are of type {series.dtype}. Convert them with pd.to_numeric."
        )
    if series.dtype == np.float64 and blank != blank:
        return series.to_numpy()
    return np.asarray(series.astype("Float64").to_numpy(np.float64, na_value=blank))


def record_columns(data: Any, options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The data as kernel/python/child/columns.ts takes it, and the options with the data's own name and zone."""
    data = as_pandas(data)
    beside: dict[str, Any] = {}
    if isinstance(data, pd.DataFrame):
        times, values, beside = _columns_of_frame(data)
    elif isinstance(data, pd.Series):
        times, values = data.index, data
    elif isinstance(data, (tuple, list)) and len(data) == 2:
        times, values = data
    else:
        raise GaugebookTypeError(
            "A record is made from a pandas Series, a data frame, or a pair of times and values, "
            f"not from a {type(data).__name__}. To read a file, use gb.read_series."
        )
    index, time_zone = _in_zone(_index_of(times), options.get("timeZone"))
    columns: dict[str, Any] = {"datetimes": _milliseconds(index), "dataValues": _numbers(values, "values", np.nan)}
    if "quality" in beside:
        columns["quality"] = _numbers(beside["quality"], "quality codes", 0)
    if "qualifiers" in beside:
        places, texts = pd.factorize(beside["qualifiers"])
        columns["qualifiers"] = {"texts": [str(text) for text in texts], "places": places.astype(np.int32)}
    name = getattr(values, "name", None)
    name = getattr(values, "attrs", {}).get("name") if name in ("value", "raw") else name
    return columns, {**({"name": name} if isinstance(name, str) else {}), **options, "timeZone": time_zone}
