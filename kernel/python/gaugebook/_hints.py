"""Names for the kinds of argument."""

import os
from collections.abc import Mapping
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

__all__ = ["ArrayLike", "Frame", "Moment", "Observations", "Path"]

#: A file's name.
Path: TypeAlias = str | os.PathLike[str]

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import ArrayLike

    class _PolarsFrame(Protocol):
        def to_dicts(self) -> list[dict[str, Any]]: ...

    #: A time. One with no zone is read in the record's.
    Moment: TypeAlias = datetime | date | np.datetime64
    #: A data frame of pandas or polars.
    Frame: TypeAlias = pd.DataFrame | _PolarsFrame
    #: Times with values.
    Observations: TypeAlias = pd.Series[Any] | Frame | tuple[ArrayLike, ArrayLike] | Mapping[str, Any]
else:
    # Tab after a call works only if all of the function's hints can be evaluated, and pandas is slow to import.
    Moment = Frame = Observations = ArrayLike = object
