"""Files that one run holds at a time. A lock leaves nothing behind, and ends with its process."""

from __future__ import annotations

import contextlib
import errno
import os
import sys
from pathlib import Path

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

_locks: set[int] = set()  # descriptors


def _forget_locks() -> None:
    """A forked child shares its parent's locks, and would hold them after the parent's death."""
    while _locks:
        os.close(_locks.pop())


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_locks)


class InUseError(Exception):
    """Another run holds the file."""


def lock(path: Path, flags: int, mode: int = 0o666, windows_byte: int | None = None) -> int:
    """Open the file, and return its descriptor. Windows locks only `windows_byte`, if given."""
    descriptor = os.open(path, flags | getattr(os, "O_BINARY", 0), mode)
    _locks.add(descriptor)
    try:
        if sys.platform != "win32":
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        elif windows_byte is not None:
            os.lseek(descriptor, windows_byte, os.SEEK_SET)
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    except OSError as failure:
        # Any other failure means a file system without locks, which is still worth saving to.
        if failure.errno in (errno.EAGAIN, errno.EACCES):
            unlock(descriptor)
            raise InUseError from None
    return descriptor


def unlock(descriptor: int | None) -> None:
    if descriptor is None or descriptor not in _locks:
        return
    if sys.platform != "win32":
        with contextlib.suppress(OSError):  # a child that was just forked may still have a copy
            fcntl.flock(descriptor, fcntl.LOCK_UN)
    _locks.remove(descriptor)
    os.close(descriptor)
