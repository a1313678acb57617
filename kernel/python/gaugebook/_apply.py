"""`gb.apply`, whose work is done by kernel/python/child/apply.ts."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from ._arguments import given_options
from ._remote import INTERNAL, Export, Remote, call
from ._zones import zone_named

if TYPE_CHECKING:
    import pandas as pd

_APPLY = Export("./dist/kernel/python/child/apply.js")


def _is_paths(data: object) -> bool:
    items = data if isinstance(data, (list, tuple)) else [data]
    return all(isinstance(item, (str, os.PathLike)) for item in items)


def apply_to(script: object, data: Any, options: object) -> pd.DataFrame:
    time_zone = given_options(options).get("timeZone")
    if not _is_paths(data) and not isinstance(data, Remote):
        make: Any = Remote.classes["ObservationRecord"]
        data = make(data, time_zone=time_zone)
    frame: pd.DataFrame = call(_APPLY, "apply", [script, data, options]).to_pandas()
    if isinstance(data, Remote) and time_zone is None:
        # The steps ran in the script's zone, and the times go back in the zone that they came in.
        return frame.tz_convert(zone_named(call(INTERNAL, "usualZoneName", [data.time_zone])))  # type: ignore[attr-defined]
    return frame
