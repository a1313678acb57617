"""Messages on the pipes to Node. kernel/python/child/frames.ts describes the format."""

import json
import struct
import sys
from collections.abc import Sequence
from contextlib import suppress
from io import FileIO
from typing import Any, TypeAlias

Message: TypeAlias = dict[str, Any]
Buffer: TypeAlias = bytes | bytearray | memoryview


def widen(pipe: FileIO) -> None:
    """Lets a pipe hold a megabyte, so that a long series crosses in fewer turns of the two processes."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)


def frame(message: Message, buffers: Sequence[Buffer] = ()) -> list[Buffer]:
    """The pieces to write for a message. A buffer's items must be bytes."""
    text = json.dumps(message, allow_nan=False).encode()
    head = struct.pack(f"<{len(buffers) + 2}I", len(buffers) + 1, len(text), *map(len, buffers))
    return [head + text, *buffers]


def write(pipe: FileIO, pieces: Sequence[Buffer]) -> None:
    for piece in pieces:
        rest = memoryview(piece)
        while rest:
            rest = rest[pipe.write(rest) :]


def _take(pipe: FileIO, length: int) -> bytearray:
    part = bytearray(length)
    rest = memoryview(part)
    while rest:
        count = pipe.readinto(rest)
        if not count:
            raise EOFError
        rest = rest[count:]
    return part


def read(pipe: FileIO) -> tuple[Message, list[bytearray]]:
    """The next message and its buffers. Raises EOFError when the pipe has closed."""
    (count,) = struct.unpack("<I", _take(pipe, 4))
    text, *buffers = (_take(pipe, length) for length in struct.unpack(f"<{count}I", _take(pipe, 4 * count)))
    return json.loads(text), buffers
