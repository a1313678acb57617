"""Names for the kinds of argument. Only type checkers import this."""

import os
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any, Protocol, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike


class _PolarsFrame(Protocol):
    def to_dicts(self) -> list[dict[str, Any]]: ...


#: A file's name.
Path: TypeAlias = str | os.PathLike[str]
#: A time. One with no zone is read in the record's.
Moment: TypeAlias = datetime | date | np.datetime64
#: A data frame of pandas or polars.
Frame: TypeAlias = pd.DataFrame | _PolarsFrame
#: Times with values.
Observations: TypeAlias = "pd.Series[Any] | Frame | tuple[ArrayLike, ArrayLike] | Mapping[str, Any]"
