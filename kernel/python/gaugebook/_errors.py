"""The engine's errors and warnings as Python's."""

import os
import sys
import warnings
from collections.abc import Mapping
from typing import Any


class GaugebookError(Exception):
    """Anything that Gaugebook refuses or fails at. Most are also a ValueError, a TypeError or an OSError."""


class EngineStopped(GaugebookError):
    """The Node process has ended, and its records with it. The next call starts another."""


class ReplayError(GaugebookError):
    """A script's steps failed, or did not do what they did when it was saved."""


class GaugebookWarning(UserWarning):
    """Something was assumed or skipped, or may be wrong."""


class GaugebookValueError(GaugebookError, ValueError):
    pass


class GaugebookTypeError(GaugebookError, TypeError):
    pass


class GaugebookOSError(GaugebookError, OSError):
    pass


class GaugebookFileNotFoundError(GaugebookOSError, FileNotFoundError):
    pass


class GaugebookPermissionError(GaugebookOSError, PermissionError):
    pass


_BY_CODE = {
    "ENOENT": GaugebookFileNotFoundError,
    "EACCES": GaugebookPermissionError,
    "EPERM": GaugebookPermissionError,
}
_BY_NAME = {"TypeError": GaugebookTypeError, "ReplayError": ReplayError, "Interrupted": GaugebookError}


def exception_for(error: Mapping[str, Any]) -> GaugebookError:
    """The exception for an error that the engine threw."""
    code = error.get("code") or ""
    is_of_system = code.startswith("E") and "_" not in code
    kind = _BY_CODE.get(code, GaugebookOSError) if is_of_system else _BY_NAME.get(error.get("name", ""))
    text = error["message"]
    if os.environ.get("GAUGEBOOK_DEBUG"):
        text += f"\n{error.get('stack')}"
    return (kind or GaugebookValueError)(text)


def warn(text: str) -> None:
    """Warns at the user's own line, each time: Python's habit of warning once would hide it from a second run."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "gaugebook":
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "<unknown>")
    warnings.warn_explicit(text, GaugebookWarning, frame.f_code.co_filename, frame.f_lineno, module)
