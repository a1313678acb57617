"""Objects that live in the engine, and calls to them."""

from __future__ import annotations

import functools
import os
import re
import sys
import weakref
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, ClassVar, NoReturn

from . import _notebook, _process
from ._arguments import EPOCH, Encoder, refuse_missing_times
from ._errors import EngineStopped, GaugebookTypeError, exception_for, warn
from ._pipes import Message
from ._process import Listener, Process
from ._zones import zone_named


class Handle:
    """Keeps an object alive in the engine."""

    def __init__(self, process: Process, number: int) -> None:
        self.process = process
        self.number = number

    def __del__(self) -> None:
        self.process.post({"type": "release", "handle": self.number})


class Export:
    """A module of the engine's, or an object that one exports."""

    def __init__(self, entry: str, name: str | None = None) -> None:
        self._export = {"$": "export", "entry": entry, "name": name}


#: What only this package calls.
INTERNAL = Export("./dist/kernel/python/child/for-python.js")


class _Shown:
    """Shows itself under a cell as it does in a TypeScript notebook."""

    _handle: Handle | None = None

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any] | None:
        if not self._handle or self._handle.process.stopped:
            return None
        bundle = dict(call(INTERNAL, "bundle", [self._handle]))
        return {**bundle, "text/plain": repr(self)}

    def __repr__(self) -> str:
        if not self._handle:
            return super().__repr__()
        if self._handle.process.stopped:
            return f"<{type(self).__name__} of an engine that has stopped>"
        return str(call(INTERNAL, "text", [self._handle]))


class Remote(_Shown):
    """An instance of one of the engine's classes."""

    _classes: ClassVar[dict[str, type[Remote]]] = {}

    def __init_subclass__(cls, engine_class: str | None = None) -> None:
        if engine_class:
            Remote._classes[engine_class] = cls

    def _construct(self, module: Export, name: str, args: Sequence[object]) -> None:
        request("new", module, name, args, into=self)

    def __reduce__(self) -> NoReturn:
        raise GaugebookTypeError(
            f"A {type(self).__name__} lives in this process's engine, and cannot be copied or sent to another. "
            "Send a path or a data frame, and use gb.apply there."
        )


class Fields(_Shown, dict[str, Any]):
    """A plain result. It is a dict under the engine's own keys, and each is an attribute too, in snake_case."""

    #: Whether it has methods or costly fields, which stay in the engine.
    _live = False

    def __getattr__(self, name: str) -> Any:
        for key in (name, re.sub(r"_(.?)", lambda letter: letter[1].upper(), name)):
            if key in self and not name.startswith("_"):
                return self[key]
        raise AttributeError(f"{type(self).__name__} has no field {name!r}.")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(key for key in self if key.isidentifier() and not hasattr(type(self), key))]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


class Items(_Shown, list[Any]):
    """A list that shows itself as a table, as suggestions do."""

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


_proxies: weakref.WeakValueDictionary[tuple[Process, int], Remote] = weakref.WeakValueDictionary()


class _Decoder:
    """Turns what the engine sent into Python's values."""

    def __init__(self, process: Process, message: Message, buffers: list[bytearray]) -> None:
        self.process = process
        self.zone = message.get("zone")
        self.buffers = buffers

    def decode(self, value: Any, into: Remote | None = None) -> Any:
        if isinstance(value, list):
            return [self.decode(item) for item in value]
        if not isinstance(value, dict):
            return value
        kind = value["$"]
        if kind == "number":
            return float(value["text"])
        if kind == "time":
            return (EPOCH + timedelta(milliseconds=value["ms"])).astimezone(zone_named(self.zone))
        if kind == "array":
            import numpy as np

            return np.frombuffer(self.buffers[value["buffer"]], value["dtype"])
        if kind == "map":
            return dict(self.decode(value["entries"]))
        handle = Handle(self.process, value["handle"]) if "handle" in value else None
        made: _Shown
        if kind == "list":
            made = Items(self.decode(value["items"]))
        elif into is not None or value.get("class") in Remote._classes:
            fresh = object.__new__(Remote._classes[value["class"]]) if into is None else into
            made = _proxies.setdefault((self.process, value["handle"]), fresh)
        else:
            made = Fields({key: self.decode(item) for key, item in value.get("values", {}).items()})
            made._live = value.get("live", kind == "object")
        made._handle = handle
        return made


def _described(value: Any, classes: Sequence[type[Fields]]) -> Any:
    """Gives plain results the class that documents their fields: of several, the one that fits them best."""
    if classes and type(value) is Fields:
        keys = {key.replace("_", "").lower() for key in value}

        def misfit(fields: type[Fields]) -> tuple[int, int]:
            return len(keys - {name.replace("_", "") for name in vars(fields)}), len(vars(fields))

        value.__class__ = min(classes, key=misfit) if len(classes) > 1 else classes[0]
    elif classes and isinstance(value, list):
        for item in value:
            _described(item, classes)
    return value


@functools.cache
def notebook() -> _notebook.Notebook:
    """The notebook that this process serves."""
    return _notebook.find(_end_cell)


if sys.platform != "win32":
    os.register_at_fork(after_in_child=notebook.cache_clear)

#: What the engine was last told of the cell, and whether it takes that cell to be running still.
_told: Message = {}
_in_cell = False


def _cell(process: Process) -> Message:
    variables = {
        name: value._handle.number  # type: ignore[attr-defined]
        for name, value in list(notebook().variables().items())
        if issubclass(type(value), Remote) and name[0] != "_" and getattr(value._handle, "process", None) is process  # type: ignore[attr-defined]
    }
    return {**notebook().cell(), "variables": variables}


def _end_cell() -> None:
    """Lets the engine do what it held back while the cell ran, and tells it of records that lost their names."""
    process = _process.running()
    if process and (_in_cell or _cell(process)["variables"] != _told.get("variables")):
        request("call", INTERNAL, "nothing", [], ends_cell=True)


def _reference(value: object, process_of: list[Process]) -> object | None:
    if isinstance(value, Export):
        return value._export
    if isinstance(value, Remote) or (isinstance(value, Fields) and value._live):
        value = value._handle
    if not isinstance(value, Handle):
        return None
    if value.process.stopped:
        raise EngineStopped(value.process.stopped)
    process_of.append(value.process)
    return {"$": "object", "handle": value.number}


def request(
    action: str,
    target: object,
    name: str,
    args: Sequence[object],
    *,
    into: Remote | None = None,
    ends_cell: bool = False,
    on_output: Listener | None = None,
) -> Any:
    """Asks the engine, waits, and gives its answer. Its warnings are issued first, even if it then fails."""
    global _told, _in_cell
    refuse_missing_times(args)
    owners: list[Process] = []
    encoder = Encoder(lambda value: _reference(value, owners))
    call = {"action": action, "target": encoder.encode(target), "name": name, "args": encoder.encode(args)}
    process = owners[0] if owners else _process.current()
    process.on_output = _show
    _told = call["cell"] = cell = _cell(process)
    call["endsCell"] = ends_cell = ends_cell or cell["run"] is None
    _in_cell = not ends_cell
    outcome: Message = {}
    warnings: list[str] = []

    def hear(message: Message, buffers: list[bytearray]) -> None:
        kind = message["type"]
        if kind == "result":
            outcome["value"] = _Decoder(process, message, buffers).decode(message["value"], into)
        elif kind == "error":
            outcome["error"] = message
        elif kind == "warning":
            warnings.append(message["text"])
        elif kind == "note":
            print(message["text"])
        elif kind == "callback":
            encoder.callbacks[message["index"]](*_Decoder(process, message, buffers).decode(message["value"]))
        else:
            (on_output or _show)(message, buffers)

    process.call(call, encoder.buffers, hear)
    for text in warnings:
        warn(text)
    if "error" in outcome:
        raise exception_for(outcome["error"])
    return outcome["value"]


def _show(message: Message, buffers: list[bytearray]) -> None:
    if message["type"] in ("display_data", "update_display_data", "clear_output"):
        notebook().show(message)


def call(target: object, name: str, args: Sequence[object], *fields: type[Fields]) -> Any:
    """Calls a function of a module, or a method."""
    return _described(request("call", target, name, args), fields)


def get(target: object, name: str, *fields: type[Fields]) -> Any:
    """Reads a property."""
    if isinstance(target, Fields) and (name in target or not target._live):
        return _described(target.get(name), fields)
    return read_only(_described(request("get", target, name, []), fields))


def read_only(value: Any) -> Any:
    """A property's array is a copy, so an assignment to one of its items must fail, and not pass for an edit."""
    if hasattr(value, "setflags"):
        value.setflags(write=False)
    return value
