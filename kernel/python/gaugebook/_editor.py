"""The editor as an anywidget. It only carries messages between the page and the engine.

widget/hosts/anywidget/messages.ts describes them.
"""

from __future__ import annotations

from typing import Any

import anywidget
import traitlets

from ._generated import VERSION
from ._installation import package_root
from ._notebook import editors
from ._pipes import Message
from ._process import Process
from ._remote import notebook

_BUNDLES = package_root() / "dist" / "browser"
_CODE = ("anywidget", "worker", "plotly")


class Editor(anywidget.AnyWidget):
    """What `gb.edit` shows."""

    _esm = (_BUNDLES / "loader.js").read_text(encoding="utf-8")
    #: A page keeps the code that it has been sent, under this name.
    _build = traitlets.Unicode(f"{VERSION} {(_BUNDLES / 'anywidget.js').stat().st_mtime_ns}").tag(sync=True)
    #: Goes up after each edit in the page. marimo then runs the cells that use the editor, and `observe` tells of it.
    revision = traitlets.Int(0).tag(sync=True)

    def __init__(self, process: Process, comm_id: str) -> None:
        super().__init__()
        self._process = process
        self._comm_id = comm_id
        self._shown: tuple[str | None, Message] = (None, {})
        self.on_msg(self._from_page)
        # marimo closes the comm of a cell that runs again, and does not tell its widget.
        for old in [old for old in editors.values() if getattr(old.comm, "_closed", False)]:
            old.close()
        editors[comm_id] = self
        process.comms[comm_id] = self._from_engine

    def note_shown(self, bundle: Message) -> None:
        """Remembers that the running cell has shown the editor, so that ending the cell with it shows no second."""
        self._shown = (notebook().cell()["run"], bundle)

    def _ipython_display_(self) -> None:
        run, bundle = self._shown
        if run is None or run != notebook().cell()["run"]:
            notebook().show({"type": "display_data", "content": {"data": bundle}})

    def __repr__(self) -> str:
        return f"<Editor, revision {self.revision}>"

    def close(self) -> None:
        """Removes the editor from every page. The record and its script stay as they are."""
        if editors.pop(self._comm_id, None) and self._process.comms.pop(self._comm_id, None):
            self._process.post({"type": "comm_close", "content": {"comm_id": self._comm_id}})
        super().close()

    def _from_page(self, _: object, message: Any, buffers: object) -> None:
        name = message.get("code")
        if name in _CODE:
            self.send({"code": name}, [(_BUNDLES / f"{name}.js").read_bytes()])
        elif self._process.stopped:
            self.send({"stopped": self._process.stopped})
        elif "engine" in message:
            self._process.post({"type": "comm_msg", "content": {"comm_id": self._comm_id, "data": message["engine"]}})

    def _from_engine(self, message: Message, buffers: list[bytearray]) -> None:
        if message["type"] == "comm_msg":
            self.send({"engine": message["content"]["data"], "modelId": self.model_id}, buffers)
        elif self._process.stopped:
            # The page stays, since it may hold edits that were never saved.
            self.send({"stopped": self._process.stopped})
        else:
            del self._process.comms[self._comm_id]
            self.close()
