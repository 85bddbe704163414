"""Keeps the end of what a program writes to a pipe."""

from __future__ import annotations

import codecs
import os

_CHUNK = 1 << 16


class Tail:
    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._data = bytearray()
        self.is_cut = False

    def read_from(self, pipe: int) -> bool:
        """Read once. Return False at the end, when every process has closed the pipe."""
        chunk = os.read(pipe, _CHUNK)
        self._data += chunk
        if len(self._data) > self._limit:
            del self._data[: -self._limit]
            self.is_cut = True
        return bool(chunk)

    def text(self) -> str:
        """With every kind of line end made a newline."""
        marks = codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE
        is_wide = not self.is_cut and self._data.startswith(marks)
        text = self._data.decode("utf-16" if is_wide else "utf-8-sig", "replace")
        return text.replace("\r\n", "\n").replace("\r", "\n")
