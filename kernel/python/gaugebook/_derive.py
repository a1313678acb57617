"""`gb.derive`. The engine lines the inputs up and judges the results; only the formula runs here."""

from __future__ import annotations

from typing import Any

from ._errors import GaugebookTypeError
from ._remote import Export, call

_DERIVE = Export("./dist/kernel/station/derive.js")


def derive_record(inputs: object, formula: Any, options: object) -> Any:
    import numpy as np

    if not callable(formula):
        raise GaugebookTypeError(f"derive needs a formula, such as lambda a, b: a - b, not {formula!r}.")
    aligned = call(_DERIVE, "alignInputs", [inputs, options])
    # The engine warns of results that are not finite, and says where.
    with np.errstate(all="ignore"):
        results = np.ma.filled(np.ma.asarray(formula(**aligned["values"]), np.float64), np.nan)
    name = getattr(formula, "__name__", "<lambda>")
    words = "a Python formula" if name == "<lambda>" else f"the Python function {name}"
    return call(aligned, "finish", [np.atleast_1d(results), words])
