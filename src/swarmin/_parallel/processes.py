"""Worker processes, through joblib's loky: they need no `__main__` guard, and cannot hang."""

from __future__ import annotations

import contextlib
import functools
import os
import sys
import tempfile
import threading
import time
from collections.abc import Generator
from pathlib import Path
from typing import Any

from joblib.externals.loky import ProcessPoolExecutor

from swarmin._parallel.pool import ExecutorPool, Job, unpack

_IDLE_SECONDS = 300
_LARGE_JOB = 1 << 16  # bytes

# Starting processes takes a while, so those of the last run wait here for the next.
_spare: list[tuple[object, Any]] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_spare.clear)


@functools.lru_cache(maxsize=1)
def _load(path: str) -> Job:
    return unpack(Path(path).read_bytes())


def _apply_from_file(path: str, chunk: Any) -> tuple[Any, float]:
    return _load(path)(chunk)


def _follow_parent(parent: int) -> None:
    """Make this worker end soon after its parent, however abruptly that ends."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(0)

    if os.name == "posix":  # Windows gives an orphan no new parent, and may start it by a launcher
        threading.Thread(target=watch, daemon=True).start()


def _start(size: int) -> Any:
    return ProcessPoolExecutor(
        size, timeout=_IDLE_SECONDS, initializer=_follow_parent, initargs=(os.getpid(),)
    )


class ProcessPool(ExecutorPool):
    executor: Any

    def __init__(self, job: Job, size: int) -> None:
        packed = job.packed()
        # Workers keep the folder and the import path that they started with.
        self._setting = (size, os.getcwd(), tuple(sys.path))
        super().__init__(job, self._spare_executor() or _start(size))
        self._futures: list[Any] = []
        self._folder = None
        if len(packed) > _LARGE_JOB:  # each worker reads it once, and not with every chunk
            self._folder = tempfile.TemporaryDirectory(prefix="swarmin-")
            path = Path(self._folder.name, "job")
            path.write_bytes(packed)
            self.job = functools.partial(_apply_from_file, str(path))

    def _spare_executor(self) -> Any:
        with contextlib.suppress(IndexError):
            setting, executor = _spare.pop()
            if setting == self._setting and not executor._flags.broken:
                return executor
            executor.shutdown()
        return None

    def _apply(self, chunks: list[Any]) -> Generator[tuple[Any, float], None, None]:
        # Nothing is cancelled, since loky fails every pending future when a worker ends.
        self._futures = [self.executor.submit(self.job, chunk) for chunk in chunks]
        for future in self._futures:
            yield future.result()

    def close(self, failed: bool) -> None:
        if not all(future.done() for future in self._futures):
            # loky's own kill_workers can trip over work that is still queued; it copes with deaths.
            for process in list(self.executor._processes.values()):
                process.terminate()
            failed = True
        if failed or _spare:
            self.executor.shutdown()
        else:
            _spare.append((self._setting, self.executor))
        if self._folder:
            self._folder.cleanup()
