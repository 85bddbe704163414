"""Decodes a file so that encoding it again gives the same bytes."""

from __future__ import annotations

import contextlib
from typing import NamedTuple

LEGACY = "cp1252"  # any 8-bit code page passes through it unchanged
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # UTF-32's mark starts like UTF-16's
_SAMPLE = 4096


class Text(NamedTuple):
    text: str  # with the byte-order mark, if there was one
    encoding: str

    def to_bytes(self) -> bytes:
        return self.text.encode(self.encoding, _errors(self.encoding))


def _errors(encoding: str) -> str:
    return "surrogatepass" if encoding in _WIDE else "surrogateescape"


def _decoded(data: bytes, encoding: str) -> Text:
    return Text(data.decode(encoding, _errors(encoding)), encoding)


def _as_wide(data: bytes) -> Text | None:
    """Without a mark, it shows by being mostly ASCII in just one width and byte order."""
    for encoding in _WIDE:
        sample = data[:_SAMPLE].decode(encoding, "replace")
        plain = sum(" " <= letter <= "~" or letter in "\t\r\n" for letter in sample)
        if (sample.startswith("\ufeff") or 2 * plain > len(sample)) and "\0" not in sample:
            with contextlib.suppress(UnicodeDecodeError):
                return _decoded(data, encoding)
    return None


def as_text_file(data: bytes) -> Text | None:
    """Return None for a binary file."""
    if b"\0" in data:
        return _as_wide(data)
    as_utf8 = _decoded(data, "utf-8")
    # A letter pasted from elsewhere leaves a stray byte, where a code page leaves little else.
    letters = len(as_utf8.text.encode("utf-8", "ignore").decode())
    strays = len(as_utf8.text) - letters
    beyond_ascii = letters - len(as_utf8.text.encode("ascii", "ignore"))
    is_utf8 = 2 * strays <= beyond_ascii or as_utf8.text.startswith("\ufeff")
    return as_utf8 if is_utf8 else _decoded(data, LEGACY)
