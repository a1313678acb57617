"""The Node process that holds the records. There is one for each Python process, started on first use."""

from __future__ import annotations

import atexit
import itertools
import os
import signal
import subprocess
import sys
import tempfile
import threading
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from io import FileIO
from queue import Empty, SimpleQueue
from typing import Any, TypeAlias, cast

from . import _pipes
from ._errors import EngineStopped, warn
from ._installation import node_command
from ._pipes import Buffer, Message

Listener: TypeAlias = Callable[[Message, list[bytearray]], None]

_AFTERWARDS = (
    "The next call starts another. Make the records again: edits saved in their script files are safe, "
    "and gb.edit applies them."
)


class Process:
    """Pipes are read and written by threads of their own, since an interrupt must never cut a frame in two."""

    def __init__(self) -> None:
        #: Why it can no longer be used, once that is so.
        self.stopped: str | None = None
        #: Who hears each editor's messages, by the id of its comm. They are called on the reading thread.
        self.comms: dict[str, Listener] = {}
        #: Hears output that no call is waiting for.
        self.on_output: Listener = lambda message, buffers: None
        self._ids = itertools.count(1)
        self._calls: dict[int, SimpleQueue[tuple[Message, list[bytearray]]]] = {}
        self._outbox: SimpleQueue[list[Buffer] | None] = SimpleQueue()
        self._lock = threading.Lock()
        self._env = dict(os.environ)
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        # Jupyter interrupts a whole process group, and a terminal does too. The engine is told by message instead.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
        command = node_command("dist/kernel/python/child/main.js", "--expose-gc")
        self.child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log, bufsize=0, **apart
        )
        self._input, self._output = cast(FileIO, self.child.stdin), cast(FileIO, self.child.stdout)
        _pipes.widen(self._input)
        _pipes.widen(self._output)
        self._reader = threading.Thread(target=self._read, name="gaugebook reader", daemon=True)
        self._reader.start()
        threading.Thread(target=self._write, name="gaugebook writer", daemon=True).start()

    def post(self, message: Message, buffers: Sequence[Buffer] = ()) -> None:
        """Sends without waiting. A finaliser may call this."""
        if not self.stopped:
            self._outbox.put(_pipes.frame(message, buffers))

    def call(self, request: Message, buffers: Sequence[Buffer], hear: Listener) -> None:
        """Sends a call, and gives `hear` each message about it, on this thread, until it is done."""
        inbox: SimpleQueue[tuple[Message, list[bytearray]]] = SimpleQueue()
        number = next(self._ids)
        request = {**request, "type": "call", "id": number, "cwd": os.getcwd()}
        sent = False
        try:
            with self._lock:
                if self.stopped:
                    raise EngineStopped(self.stopped)
                self._calls[number] = inbox
                if (env := dict(os.environ)) != self._env:
                    request["env"] = self._env = env
                self.post(request, buffers)
                sent = True
            while (item := self._next(inbox))[0]["type"] != "done":
                hear(*item)
            sent = False
        except BaseException:
            # The step is left to roll back before Python goes on. A second interrupt ends that wait.
            if sent and not self.stopped:
                self.post({"type": "interrupt", "id": number})
                while (item := self._next(inbox))[0]["type"] != "done":
                    with suppress(Exception):
                        hear(*item)
            raise
        finally:
            self._calls.pop(number, None)

    def _next(self, inbox: SimpleQueue[tuple[Message, list[bytearray]]]) -> tuple[Message, list[bytearray]]:
        while True:
            # On Windows, and under R, a wait with no end would not notice an interrupt.
            with suppress(Empty):
                item = inbox.get(timeout=0.1)
                if item[0]["type"] == "stopped":
                    raise EngineStopped(self.stopped)
                return item

    def close(self) -> None:
        """Lets the engine finish any save, and waits for it to end."""
        self.stopped = self.stopped or "Gaugebook's engine has been closed."
        self._outbox.put(None)
        # Its last words may be a warning of edits that were never applied.
        self._reader.join(timeout=5)
        self.child.kill()

    def disown(self) -> None:
        """After a fork: the engine is the parent's, and must see its pipe close when the parent ends."""
        self.stopped = (
            "This belongs to the process that this one was forked from. "
            "Give a worker a path or a data frame, and make the record there."
        )
        self._lock = threading.Lock()
        self.child.returncode = 0
        for file in (self._input, self._output, self._log):
            file.close()

    def _write(self) -> None:
        with suppress(OSError), self._input:
            while pieces := self._outbox.get():
                _pipes.write(self._input, pieces)
                del pieces

    def _read(self) -> None:
        try:
            while True:
                self._deliver(*_pipes.read(self._output))
        except (EOFError, OSError, ValueError):
            pass
        finally:
            self._end()

    def _deliver(self, message: Message, buffers: list[bytearray]) -> None:
        try:
            if message["type"] in ("comm_msg", "comm_close"):
                if hear := self.comms.get(message["content"]["comm_id"]):
                    hear(message, buffers)
            elif inbox := self._calls.get(message.get("call", 0)):
                inbox.put((message, buffers))
            elif message["type"] == "warning":
                warn(message["text"])
            elif message["type"] == "note":
                print(message["text"])
            else:
                self.on_output(message, buffers)
        except Exception:
            traceback.print_exc()

    def _end(self) -> None:
        try:
            status = self.child.wait(timeout=5)
        except subprocess.TimeoutExpired:
            self.child.kill()
            status = self.child.wait()
        with self._lock:
            self.stopped = self.stopped or f"Gaugebook's engine stopped: {self._cause(status)} {_AFTERWARDS}"
        self._outbox.put(None)
        self._output.close()
        self._log.close()
        for inbox in list(self._calls.values()):
            inbox.put(({"type": "stopped"}, []))
        for comm_id in list(self.comms):
            self._deliver({"type": "comm_close", "content": {"comm_id": comm_id}}, [])

    def _cause(self, status: int) -> str:
        self._log.seek(0)
        log = self._log.read().decode(errors="replace")
        if "out of memory" in log or "Allocation failed" in log:
            return "its Node process ran out of memory."
        if status < 0:
            return f"its Node process was killed ({signal.strsignal(-status)}), perhaps for want of memory."
        return f"its Node process ended with status {status}. {log.strip()[-1000:]}".rstrip()


_current: Process | None = None
_starting = threading.Lock()


def running() -> Process | None:
    """The process, if one has been started and has not stopped."""
    return _current if _current and not _current.stopped else None


def current() -> Process:
    """The process, started if need be."""
    global _current
    with _starting:
        if not _current or _current.stopped or _current.child.poll() is not None:
            _current = Process()
        return _current


@atexit.register
def _close() -> None:
    if process := running():
        process.close()


def _after_fork() -> None:
    global _starting
    _starting = threading.Lock()
    if process := running():
        process.disown()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)
