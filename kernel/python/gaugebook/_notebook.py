"""What the engine needs to know of the notebook that Python runs in: Jupyter, marimo or none."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from ._pipes import Message

if TYPE_CHECKING:
    from ._editor import Editor

EDITOR_MIME_TYPE = "application/vnd.gaugebook.editor+json"

#: The open editors, by the id that the engine knows each by.
editors: dict[str, Editor] = {}


def _with_widget(bundle: Message) -> Message:
    """An editor's output, naming its anywidget: for our JupyterLab extension, and for any other front end."""
    if EDITOR_MIME_TYPE not in bundle:
        return bundle
    editor = editors.get(bundle[EDITOR_MIME_TYPE]["model_id"])
    if not editor:
        return {kind: data for kind, data in bundle.items() if kind != EDITOR_MIME_TYPE}
    view = {"version_major": 2, "version_minor": 0, "model_id": editor.model_id}
    own = {**bundle[EDITOR_MIME_TYPE], "model_id": editor.model_id}
    return {**bundle, EDITOR_MIME_TYPE: own, "application/vnd.jupyter.widget-view+json": view}


class Notebook:
    """Plain Python. It has no cells, so each call counts as one, and nothing is shown."""

    def cell(self) -> Message:
        """The running cell, as kernel/python/child/messages.ts describes it, but for its variables."""
        return {"run": None, "id": None, "hasFrontEnd": False, "folder": os.getcwd()}

    def variables(self) -> Mapping[str, object]:
        return vars(sys.modules["__main__"])

    def show(self, message: Message) -> None:
        """Puts output under the cell."""


class Jupyter(Notebook):
    """IPython under ipykernel."""

    def __init__(self, shell: Any, end_cell: Callable[[], None]) -> None:
        self.shell = shell
        self._end_cell = end_cell
        # A magic such as %%capture runs a cell inside the cell. The first call to the engine comes from inside one.
        self._depth = int(shell.parent_header.get("msg_type") == "execute_request")
        self._request = shell.parent_header
        shell.events.register("pre_execute", self._enter)
        shell.events.register("post_execute", self._leave)

    def _enter(self) -> None:
        if self._depth == 0:
            self._request = self.shell.parent_header
        self._depth += 1

    def _leave(self) -> None:
        try:
            if self._depth == 1:
                self._end_cell()
        finally:
            self._depth = max(0, self._depth - 1)

    def cell(self) -> Message:
        request = self._request
        return {
            "run": request.get("msg_id") if self._depth else None,
            "id": request.get("metadata", {}).get("cellId") if self._depth else None,
            # Only a client with a person behind it can answer a prompt.
            "hasFrontEnd": request.get("content", {}).get("allow_stdin") is True,
            "folder": self.shell.starting_dir,
        }

    def variables(self) -> Mapping[str, object]:
        variables: Mapping[str, object] = self.shell.user_ns
        return variables

    def show(self, message: Message) -> None:
        kind, content = message["type"], message["content"]
        if kind == "clear_output":
            self.shell.display_pub.clear_output(**content)
        else:
            content = {**content, "data": _with_widget(content["data"])}
            self.shell.display_pub.publish(**content, update=kind == "update_display_data")


class Marimo(Notebook):
    """marimo shows a cell's last value, and does not say when a cell ends."""

    def __init__(self, marimo: Any) -> None:
        self.marimo = marimo
        self._folder = os.fspath(marimo.notebook_dir() or os.getcwd())

    def cell(self) -> Message:
        return {**super().cell(), "hasFrontEnd": self.marimo.running_in_notebook(), "folder": self._folder}


def find(end_cell: Callable[[], None]) -> Notebook:
    """The notebook that this process serves. `end_cell` is called as each Jupyter cell ends."""
    marimo = sys.modules.get("marimo")
    if marimo and marimo.running_in_notebook():
        return Marimo(marimo)
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    # A forked worker has a copy of its parent's shell, whose sockets are not its own.
    is_worker = "multiprocessing" in sys.modules and sys.modules["multiprocessing"].parent_process()
    return Jupyter(shell, end_cell) if hasattr(shell, "kernel") and not is_worker else Notebook()
