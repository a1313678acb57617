"""What records, stations and tables have in Python besides the generated methods. pandas loads only when needed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from ._arguments import given_options, library_of, options, respelled, rows_of
from ._errors import GaugebookTypeError
from ._remote import INTERNAL, Export, Fields, Remote, call, get, read_only, request
from ._zones import name_of

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    import polars as pl
    from numpy.typing import NDArray

    from ._generated.api import Record, Station
    from ._hints import Frame

_MAIN = Export("gaugebook")


class RecordBase(Remote):
    def _construct(self, module: Export, name: str, args: Sequence[object]) -> None:
        data, given = args
        if isinstance(data, Mapping):
            return super()._construct(module, name, [respelled(data, {"data_values": "dataValues"}), given])
        from ._frames_in import record_columns

        request("call", INTERNAL, "recordFromColumns", record_columns(data, given_options(given)), into=self)

    def __len__(self) -> int:
        return int(call(INTERNAL, "lengthOf", [self]))

    def __bool__(self) -> bool:
        return True

    @property
    def data_y(self) -> NDArray[np.float64]:
        """A read-only copy of the current values. A missing one is NaN."""
        from ._frames_out import with_nan

        values = with_nan(request("get", self, "dataY", []), call(INTERNAL, "missingValuesOf", [self]))
        read_only(values)
        return values

    @property
    def raw_data(self) -> Fields:
        """The observations as they were given: `datetimes` in epoch milliseconds, and `data_values`, NaN if missing."""
        from ._frames_out import with_nan

        raw: Fields = get(self, "rawData")
        with_nan(raw["dataValues"], call(INTERNAL, "missingValuesOf", [self]))
        for array in raw.values():
            read_only(array)
        return raw

    def _columns(self, given: Mapping[str, object]) -> Fields:
        chosen = {name: None if value is False else value for name, value in given.items()}
        columns: Fields = call(INTERNAL, "recordColumns", [self, options(chosen)])
        return columns

    def to_pandas(
        self,
        *,
        blank: bool = False,
        verdict: bool = False,
        qartod: bool = False,
        audit: bool = False,
        decimals: int | Literal["raw"] | None = None,
    ) -> pd.DataFrame:
        """A copy of the points, indexed by time in the record's zone: value, raw, quality and qualifiers.

        A missing value is NaN. The options are those of `write_series`.

        Parameters
        ----------
        blank
            Makes rejected values NaN too.
        verdict
            Adds a column that says okay, questionable, rejected, missing or unscreened.
        qartod
            Adds the verdict as a QARTOD flag.
        audit
            Adds the deleted points, and a column that says what happened to each point.
        decimals
            Rounds values. "raw" rounds edited ones to the sensor's own resolution.
        """
        from ._frames_out import to_pandas

        given = {"blank": blank, "verdict": verdict, "qartod": qartod, "audit": audit, "decimals": decimals}
        columns = self._columns(given)
        frame = to_pandas(columns, indexed=True)
        frame.attrs["name"] = columns.get("name")
        return frame

    def to_polars(
        self,
        *,
        blank: bool = False,
        verdict: bool = False,
        qartod: bool = False,
        audit: bool = False,
        decimals: int | Literal["raw"] | None = None,
    ) -> pl.DataFrame:
        """The same as `to_pandas`, with the times as the first column. A missing value is null."""
        from ._frames_out import to_polars

        given = {"blank": blank, "verdict": verdict, "qartod": qartod, "audit": audit, "decimals": decimals}
        return to_polars(self._columns(given))


class StationBase(Remote):
    @staticmethod
    def from_frame(frame: Frame, *, name: str | None = None, time_zone: str | None = None) -> Station:
        """A station with a variable for each column of a pandas or polars frame, but for its column of times."""
        from ._frames_in import as_pandas

        table, make = as_pandas(frame), Remote._classes["ObservationRecord"]
        timed = [column for column, dtype in table.dtypes.items() if dtype.kind == "M"]
        records = [
            make(table[[*timed, column]].rename(columns={column: "value"}), name=str(column), time_zone=time_zone)  # type: ignore[call-arg]
            for column in table.columns
            if column not in timed
        ]
        station: Station = request("new", _MAIN, "Station", [records, options({"name": name})])
        return station

    def __getitem__(self, name: str) -> Record:
        record: Record = call(self, "get", [name])
        return record

    def __iter__(self) -> Iterator[Record]:
        yield from call(INTERNAL, "itemsOf", [self])

    def __contains__(self, item: object) -> bool:
        return item in (get(self, "names") if isinstance(item, str) else list(self))

    def __len__(self) -> int:
        return len(get(self, "names"))

    def _ipython_key_completions_(self) -> list[str]:
        return list(get(self, "names"))

    def to_pandas(self, *, layout: Literal["wide", "long"] = "wide", blank: bool = False) -> pd.DataFrame:
        """A copy of the points, indexed by time, in the columns that `write_station` writes. A missing value is NaN.

        With `blank`, rejected values are NaN too.
        """
        from ._frames_out import to_pandas

        return to_pandas(call(INTERNAL, "stationColumns", [self, {"layout": layout, "blank": blank}]), indexed=True)

    def to_polars(self, *, layout: Literal["wide", "long"] = "wide", blank: bool = False) -> pl.DataFrame:
        """The same as `to_pandas`, with the times as the first column. A missing value is null."""
        from ._frames_out import to_polars

        return to_polars(call(INTERNAL, "stationColumns", [self, {"layout": layout, "blank": blank}]))


def _table_arguments(rows: Any, given: object) -> list[object]:
    """A data frame's rows, with the zone of its times unless another is given."""
    if not library_of(rows, "DataFrame"):
        return [rows, given]
    rows = rows_of(rows)
    zone = next((cell.tzinfo for row in rows[:1] for cell in row.values() if getattr(cell, "tzinfo", None)), None)
    return [rows, options({"timeZone": zone and name_of(zone), **given_options(given)})]


def as_record(value: object) -> object:
    """Refuses a series or a frame, since edits to a record that was made of it unseen would be lost."""
    if library_of(value, "Series", "DataFrame"):
        raise GaugebookTypeError(f"Expected a Record, not a {type(value).__name__}. Make one of it with gb.Record.")
    return value


def as_table(value: object) -> object:
    """A data frame as a table, and anything else as it is."""
    return request("new", _MAIN, "Table", _table_arguments(value, None)) if library_of(value, "DataFrame") else value


class TableBase(Remote):
    def _construct(self, module: Export, name: str, args: Sequence[object]) -> None:
        super()._construct(module, name, _table_arguments(*args))

    def __iter__(self) -> Iterator[Fields]:
        yield from get(self, "rows")

    def __len__(self) -> int:
        return int(get(self, "length"))

    def to_pandas(self) -> pd.DataFrame:
        """A copy of the table, with its times in its zone."""
        from ._frames_out import to_pandas

        return to_pandas(call(INTERNAL, "tableColumns", [self]), indexed=False)

    def to_polars(self) -> pl.DataFrame:
        """A copy of the table, with its times in its zone."""
        from ._frames_out import to_polars

        return to_polars(call(INTERNAL, "tableColumns", [self]))
