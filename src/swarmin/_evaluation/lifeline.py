"""Lets a parent end its worker processes at once, and ends them if the parent dies."""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import signal
import threading
from typing import Any

_KILL = getattr(signal, "SIGKILL", signal.SIGTERM)


class Lifeline:
    """The parent's end. Workers report their process ids on one pipe, and watch another."""

    def __init__(self) -> None:
        self._watched, self._held = multiprocessing.Pipe(duplex=False)
        self._reports, self._reporter = multiprocessing.Pipe(duplex=False)

    def ends_for_worker(self) -> tuple[Any, Any]:
        """Return the arguments of `hold_on`."""
        return self._watched, self._reporter

    def kill_workers(self) -> None:
        """A worker that has yet to report ends by itself, as soon as it does."""
        self._held.close()
        reported = set()
        while self._reports.poll():
            reported.add(self._reports.recv())
        # The id of a worker that has ended may by now be a stranger's.
        for pid in reported & {child.pid for child in multiprocessing.active_children()}:
            with contextlib.suppress(OSError):
                os.kill(pid, _KILL)

    def close(self) -> None:
        for end in (self._watched, self._held, self._reports, self._reporter):
            end.close()


def hold_on(watched: Any, reporter: Any) -> None:
    """Run this first in each worker."""

    def watch() -> None:
        with contextlib.suppress(EOFError, OSError):
            watched.recv()  # nothing is ever sent
        os.kill(os.getpid(), _KILL)

    reporter.send(os.getpid())
    threading.Thread(target=watch, daemon=True).start()
