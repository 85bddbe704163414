"""Worker processes, through joblib's loky: they need no `__main__` guard, and cannot hang."""

from __future__ import annotations

import functools
import os
import sys
import tempfile
from collections.abc import Generator
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any

from joblib.externals.loky import ProcessPoolExecutor

from swarmin._evaluation.lifeline import Lifeline, hold_on
from swarmin._evaluation.pool import Job, Pool, Reply, unpack

_IDLE_SECONDS = 300
_LARGE_JOB = 1 << 16  # bytes


class _Workers:
    def __init__(self, size: int, setting: object) -> None:
        self.setting = setting
        self.lifeline = Lifeline()
        self.executor = ProcessPoolExecutor(
            size,
            timeout=_IDLE_SECONDS,
            initializer=hold_on,
            initargs=self.lifeline.ends_for_worker(),
        )

    def are_alive(self) -> bool:
        try:
            self.executor.submit(int).result()
        except BrokenExecutor:
            return False
        return True

    def close(self) -> None:
        self.executor.shutdown()
        self.lifeline.close()


# Starting processes takes a while, so those of the last run wait here for the next.
_spare: list[_Workers] = []


def _forget_spare() -> None:
    """In a forked child. They are its parent's, and must not be kept alive by this process."""
    while _spare:
        _spare.pop().lifeline.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_spare)


def _spare_or_new(size: int) -> _Workers:
    # Workers keep the folder and the import path that they started with.
    setting = (size, os.getcwd(), tuple(sys.path))
    while _spare:
        workers = _spare.pop()
        if workers.setting == setting and workers.are_alive():
            return workers
        workers.close()
    return _Workers(size, setting)


@functools.lru_cache(maxsize=1)
def _load(path: str) -> Job:
    return unpack(Path(path).read_bytes())


def _apply_from_file(path: str, chunk: Any) -> Reply:
    return _load(path)(chunk)


class ProcessPool(Pool):
    def __init__(self, job: Job, size: int) -> None:
        super().__init__(job, size)
        packed = job.packed()
        self._workers = _spare_or_new(size)
        self._futures: list[Any] = []
        self._folder = None
        if len(packed) > _LARGE_JOB:  # each worker reads it once, and not with every chunk
            self._folder = tempfile.TemporaryDirectory(prefix="swarmin-")
            path = Path(self._folder.name, "job")
            path.write_bytes(packed)
            self.job = functools.partial(_apply_from_file, str(path))

    def _apply(self, chunks: list[Any]) -> Generator[Reply, None, None]:
        # Nothing is cancelled, since loky fails every pending future when a worker ends.
        self._futures = [self._workers.executor.submit(self.job, chunk) for chunk in chunks]
        for future in self._futures:
            yield future.result()

    def close(self, failed: bool) -> None:
        if not all(future.done() for future in self._futures):
            # loky's own kill_workers can trip over work that is still queued; it copes with deaths.
            self._workers.lifeline.kill_workers()
            failed = True
        if failed or _spare:
            self._workers.close()
        else:
            _spare.append(self._workers)
        if self._folder:
            self._folder.cleanup()
