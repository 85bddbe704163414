"""Drains a pipe, and keeps only the end of what came through it."""

from __future__ import annotations

import codecs
import os
import threading
import time
from typing import IO

_CHUNK = 1 << 16


class Tail:
    """Has a thread of its own, so that the program never waits on a full pipe."""

    def __init__(self, pipe: IO[bytes], limit: int) -> None:
        self._limit = limit
        self._data = bytearray()
        self._lock = threading.Lock()
        self._taken = False
        self.is_cut = False
        self._thread = threading.Thread(target=self._drain, args=(pipe,), daemon=True)
        self._thread.start()

    def _drain(self, pipe: IO[bytes]) -> None:
        with pipe:
            while not self._taken and (chunk := os.read(pipe.fileno(), _CHUNK)):
                with self._lock:
                    self._data += chunk
                    if len(self._data) > self._limit:
                        del self._data[: -self._limit]
                        self.is_cut = True

    def wait(self, deadline: float) -> None:
        """Until every process has closed the pipe, or until that time on the monotonic clock."""
        self._thread.join(max(0, deadline - time.monotonic()))

    def take(self) -> str:
        """The text, with every kind of line end made a newline."""
        with self._lock:
            data, self._data, self._taken = self._data, bytearray(), True
        is_wide = not self.is_cut and data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if is_wide else "utf-8-sig", "replace")
        return text.replace("\r\n", "\n").replace("\r", "\n")
