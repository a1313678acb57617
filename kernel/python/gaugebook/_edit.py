"""`gb.edit`. The engine's own `edit` does the work, and this shows what it opens."""

from __future__ import annotations

from typing import Any

from . import _process
from ._notebook import EDITOR_MIME_TYPE, Jupyter, Marimo, editors
from ._pipes import Message
from ._remote import Export, notebook, request


class Picture:
    """Stands in for the editor where nobody is looking, as under nbconvert. The saved edits have been applied."""

    revision = 0

    def __init__(self, bundle: Message) -> None:
        self.value = {"revision": self.revision}
        self._bundle = bundle

    def __repr__(self) -> str:
        return str(self._bundle["text/plain"])

    def _repr_html_(self) -> str:
        return str(self._bundle["text/html"])

    def _ipython_display_(self) -> None:
        """`edit` has shown it already."""


def open_editor(*args: object) -> Any:
    place = notebook()
    shown: list[Message] = []

    def hear(message: Message, buffers: list[bytearray]) -> None:
        if message["type"] == "comm_open":
            # anywidget is slow to import, and only a person needs it.
            from ._editor import Editor

            Editor(_process.current(), message["content"]["comm_id"])
            return
        if message["type"] == "display_data":
            shown.append(message["content"]["data"])
        place.show(message)

    request("call", Export("gaugebook"), "edit", args, on_output=hear)
    if EDITOR_MIME_TYPE not in shown[-1]:
        return Picture(shown[-1])
    editor = editors[shown[-1][EDITOR_MIME_TYPE]["model_id"]]
    if isinstance(place, Jupyter):
        editor.note_shown(shown[-1])
    return place.marimo.ui.anywidget(editor) if isinstance(place, Marimo) else editor
