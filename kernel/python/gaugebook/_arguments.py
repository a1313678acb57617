"""Python's arguments as the engine takes them. kernel/python/child/values.ts is the other end."""

from __future__ import annotations

import math
import numbers
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from typing import Any

from ._errors import GaugebookTypeError, GaugebookValueError
from ._pipes import Buffer
from ._zones import refuse_times_from_r

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_UNDEFINED = object()
_TYPED_ARRAYS = ("float64", "float32", "int32", "uint32", "int16", "uint16", "int8", "uint8")


def optional(value: object) -> object:
    """None, for a parameter that may be left out, means that it was."""
    return _UNDEFINED if value is None else value


def refuse_missing_times(arguments: Iterable[Any]) -> None:
    """NaT would cross as None, which for a time means no limit, and an edit would then run to the record's end."""
    for value in arguments:
        if type(value).__name__ in ("NaTType", "NAType") or (type(value).__name__ == "datetime64" and value != value):
            raise GaugebookValueError(f"An argument is missing: it is {value}. To leave a limit open, pass None.")


def options(given: Mapping[str, object]) -> object:
    """The keyword arguments that were given."""
    refuse_missing_times(given.values())
    return {name: value for name, value in given.items() if value is not None} or _UNDEFINED


def given_options(value: object) -> dict[str, Any]:
    """What `options` made, as a dict that may be changed."""
    return dict(value) if isinstance(value, dict) else {}


def respelled(value: object, names: Mapping[str, str]) -> object:
    """A dict, or a list of them, with the engine's names for keys that were given in snake_case."""
    if type(value) is dict:
        return {names.get(key, key): item for key, item in value.items()}
    return [respelled(item, names) for item in value] if type(value) in (list, tuple) else value  # type: ignore[attr-defined]


def library_of(value: object, *classes: str) -> str | None:
    """'pandas' or 'polars', if the value is of a class of theirs with one of these names. Neither is imported."""
    for library in ("pandas", "polars"):
        if any(isinstance(value, getattr(sys.modules.get(library), name, ())) for name in classes):
            return library
    return None


def rows_of(frame: Any) -> list[dict[str, object]]:
    """A data frame's rows. An index counts as a column if it has a name or holds times. An empty cell is None."""
    if library_of(frame, "DataFrame") == "polars":
        rows = frame.to_dicts()
    else:
        if not frame.columns.is_unique:
            raise GaugebookValueError("Two columns of the data frame have the same name. Rename one.")
        if any(frame.index.names):
            frame = frame.reset_index()
        elif frame.index.dtype.kind == "M":
            frame = frame.reset_index(names="time")
        rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    return [{str(name): None if cell != cell else cell for name, cell in row.items()} for row in rows]


def _time(value: datetime) -> object:
    # A time with no zone goes as text, which the engine reads in the record's zone and never in the computer's.
    if value.utcoffset() is None:
        refuse_times_from_r()
        return value.isoformat(" ")
    milliseconds = ((value - EPOCH) // timedelta(microseconds=1)) / 1000
    return {"$": "time", "ms": milliseconds} if milliseconds.is_integer() else milliseconds


def _duration(value: timedelta) -> list[object]:
    seconds = value.total_seconds()
    size, unit = next(((size, unit) for size, unit in ((3600, "h"), (60, "m")) if seconds % size == 0), (1, "s"))
    return [seconds / size, unit]


class Encoder:
    """Turns arguments into JSON, and gathers the buffers and functions that it refers to."""

    def __init__(self, reference: Callable[[object], object | None]) -> None:
        self.buffers: list[Buffer] = []
        self.callbacks: list[Callable[..., object]] = []
        self._reference = reference

    def encode(self, value: Any) -> object:
        if value is None or isinstance(value, (str, bool)):
            return value
        if value is _UNDEFINED:
            return {"$": "undefined"}
        if isinstance(value, (int, float)):
            return value if math.isfinite(value) else {"$": "number", "text": str(value).replace("inf", "Infinity")}
        if (reference := self._reference(value)) is not None:
            return reference
        if isinstance(value, Mapping):
            if value and not any(isinstance(key, str) for key in value):
                return {"$": "map", "entries": self.encode(list(value.items()))}
            return {"$": "fields", "values": {str(key): self.encode(item) for key, item in value.items()}}
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if type(value).__name__ in ("NaTType", "NAType"):
            return None
        if isinstance(value, datetime):
            return _time(value)
        if isinstance(value, date):
            return value.isoformat()
        if isinstance(value, timedelta):
            return _duration(value)
        if library_of(value, "DataFrame"):
            return self.encode(rows_of(value))
        if isinstance(value, (bytes, bytearray)):
            return self._buffer("uint8", bytes(value))
        if hasattr(value, "__array__"):
            return self._array(value)
        if isinstance(value, (numbers.Real, Decimal)):
            return self.encode(float(value))
        if isinstance(value, Iterable):
            return [self.encode(item) for item in value]
        if callable(value):
            self.callbacks.append(value)
            return {"$": "callback", "index": len(self.callbacks) - 1}
        raise GaugebookTypeError(f"Gaugebook cannot take a {type(value).__name__} as an argument.")

    def _array(self, value: Any) -> object:
        import numpy as np

        # As an array, a column of times would lose its zone.
        if library_of(value, "Series", "Index") and "datetime" in str(value.dtype).lower():
            return [self.encode(item) for item in value]
        array = np.asanyarray(value)
        if array.dtype.kind in "Mm":
            return self.encode(array.astype(f"{array.dtype.kind}8[us]").tolist())
        if array.ndim != 1 or array.dtype.kind not in "fiu" or np.ma.isMaskedArray(array):
            return self.encode(array.tolist())
        dtype = array.dtype.name if array.dtype.name in _TYPED_ARRAYS else "float64"
        return self._buffer(dtype, np.ascontiguousarray(array, dtype).view(np.uint8).data)

    def _buffer(self, dtype: str, buffer: Buffer) -> object:
        self.buffers.append(buffer)
        return {"$": "array", "dtype": dtype, "buffer": len(self.buffers) - 1}
