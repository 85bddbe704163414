"""A file that one run holds at a time, and that is never seen half written.

The lock is on the checkpoint itself, so it leaves nothing behind and ends with its process. Each
draft is locked before it takes the checkpoint's name. Windows cannot replace an open file, so there
the lock is a second file, which the system deletes when its process ends.
"""

from __future__ import annotations

import contextlib
import errno
import os
import stat
import sys
from pathlib import Path

from swarmin._evaluation.termination import Terminated, Termination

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


def _lock(path: Path, flags: int, mode: int = 0o666) -> int:
    descriptor = os.open(path, flags | getattr(os, "O_BINARY", 0), mode)
    _locks.add(descriptor)
    if sys.platform != "win32":
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as failure:
            # Any other failure means a file system without locks, which is still worth saving to.
            if failure.errno in (errno.EAGAIN, errno.EACCES):
                _unlock(descriptor)
                raise InUseError from None
    return descriptor


def _unlock(descriptor: int | None) -> None:
    if descriptor is None or descriptor not in _locks:
        return
    if sys.platform != "win32":
        with contextlib.suppress(OSError):  # a child that was just forked may still have a copy
            fcntl.flock(descriptor, fcntl.LOCK_UN)
    _locks.remove(descriptor)
    os.close(descriptor)


def _is_at(descriptor: int, path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except FileNotFoundError:
        return False


def _copy_access(old: os.stat_result, descriptor: int) -> None:
    if sys.platform != "win32":
        mode = stat.S_IMODE(old.st_mode)
        if os.fstat(descriptor).st_gid != old.st_gid:
            try:
                os.fchown(descriptor, -1, old.st_gid)
            except OSError:
                mode &= ~stat.S_IRWXG  # those rights were meant for another group
        with contextlib.suppress(OSError):  # some file systems have no modes
            os.fchmod(descriptor, mode)


class HeldFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        # A fixed name, so that runs which are killed do not litter the folder.
        self._draft = path.with_name(f".{path.name}.swarmin-draft")
        self._held: int | None = None

    def create_or_read(self, first: bytes) -> bytes | None:
        """Take the file, and return what it holds. If there is none, write `first` to it."""
        if sys.platform == "win32":
            lock = self.path.with_name(f".{self.path.name}.swarmin-lock")
            self._held = _lock(lock, os.O_CREAT | os.O_TEMPORARY | os.O_RDWR)
            try:
                msvcrt.locking(self._held, msvcrt.LK_NBLCK, 1)
            except PermissionError:
                raise InUseError from None
            if self.path.exists():
                return self.path.read_bytes()
            self.write(first)
            return None
        if not self.path.exists() and self._create(first):
            return None
        # NFS locks only files that are open for writing.
        self._held = _lock(self.path, os.O_RDWR if os.access(self.path, os.W_OK) else os.O_RDONLY)
        if not _is_at(self._held, self.path):  # its holder has just replaced it
            raise InUseError
        return self.path.read_bytes()

    def _create(self, content: bytes) -> bool:
        """With no checkpoint to lock yet, runs that start together compete for the draft."""
        with Termination(unwind=False):
            draft = _lock(self._draft, os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0))
            if _is_at(draft, self._draft) and not self.path.exists():
                self._publish(draft, content)
                return True
            if _is_at(draft, self._draft):
                self._draft.unlink()
            _unlock(draft)
            return False

    def _new_draft(self, mode: int) -> int:
        # One that a killed run left may be open to others, or already opened by them.
        self._draft.unlink(missing_ok=True)
        try:
            return _lock(self._draft, os.O_RDWR | os.O_CREAT | os.O_EXCL, mode)
        except InUseError:
            raise OSError(errno.EBUSY, "another run is writing it") from None

    def check_writable(self) -> None:
        with Termination(unwind=False):
            _unlock(self._new_draft(0o600))
            self._draft.unlink()

    def write(self, content: bytes) -> None:
        old = self.path.stat() if self.path.exists() else None
        with Termination(unwind=False):
            try:
                draft = self._new_draft(0o666 if old is None else old.st_mode & stat.S_IRWXU)
            except (KeyboardInterrupt, Terminated):
                self._draft.unlink(missing_ok=True)
                raise
            self._publish(draft, content, old)

    def _publish(self, draft: int, content: bytes, old: os.stat_result | None = None) -> None:
        spent: int | None = draft
        try:
            if old is not None:
                _copy_access(old, draft)
            with open(draft, "wb", closefd=False) as file:
                file.write(content)
                file.truncate()
            os.fsync(draft)
            if sys.platform == "win32":
                _unlock(draft)
                spent = None
            os.replace(self._draft, self.path)
            if sys.platform != "win32":
                self._held, spent = draft, self._held
        except BaseException:
            with contextlib.suppress(OSError):
                self._draft.unlink()
            raise
        finally:
            _unlock(spent)
        # The new name is durable once its folder is synced, where the system allows that.
        with contextlib.suppress(OSError):
            folder = os.open(self.path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def release(self) -> None:
        _unlock(self._held)
        self._held = None
