"""`gb.apply`, whose work is done by kernel/python/child/apply.ts."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from ._arguments import given_options, library_of
from ._bases import RecordBase
from ._errors import GaugebookValueError
from ._remote import INTERNAL, Export, Remote, call
from ._zones import zone_for_pandas

if TYPE_CHECKING:
    import pandas as pd

_APPLY = Export("./dist/kernel/python/child/apply.js")


def _is_paths(data: object) -> bool:
    items = data if isinstance(data, (list, tuple)) else [data]
    return all(isinstance(item, (str, os.PathLike)) for item in items)


def _with_only(frame: Any, column: str) -> Any:
    """One column of a frame's values, with its times."""
    from ._frames_in import as_pandas

    frame = as_pandas(frame)
    if column not in frame:
        raise GaugebookValueError(f"The data frame has no column {column!r}. It has {list(frame.columns)}.")
    if column == "value":
        return frame
    timed = [name for name, dtype in frame.dtypes.items() if dtype.kind == "M"]
    return frame[[*timed, column]].rename(columns={column: "value"})


def apply_to(script: object, data: Any, options: object) -> pd.DataFrame:
    time_zone, column = (given_options(options).get(name) for name in ("timeZone", "column"))
    if column and library_of(data, "DataFrame"):
        data = _with_only(data, column)
    if not _is_paths(data) and not isinstance(data, Remote):
        make: Any = Remote._classes["ObservationRecord"]
        data = make(data, time_zone=time_zone, name=column)
    frame: pd.DataFrame = call(_APPLY, "apply", [script, data, options]).to_pandas()
    if isinstance(data, RecordBase) and time_zone is None:
        # The steps ran in the script's zone, and the times go back in the zone that they came in.
        return frame.tz_convert(zone_for_pandas(call(INTERNAL, "usualZoneName", [data.time_zone])))  # type: ignore[attr-defined]
    return frame
