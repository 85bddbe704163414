"""Opens the run that a file holds, and saves it as it goes on."""

from __future__ import annotations

import contextlib
import os
import time
from pathlib import Path
from typing import Any

from swarmin import _core
from swarmin._checks import warn
from swarmin._evaluation import checkpoint
from swarmin._evaluation.checkpoint.file import HeldFile, InUseError
from swarmin._evaluation.checkpoint.identity import Identity
from swarmin._evaluation.checkpoint.records import find_record, with_record
from swarmin._problem.objective import AnyObjective
from swarmin._problem.problem import Problem

_RECORD = b"caller.digests"
_PATIENCE = 10  # a chore waits this many times its own length, to leave the time for the search


def _listed(names: list[str]) -> str:
    return ", ".join(names[:3]) + (" and more" if len(names) > 3 else "")


class Checkpoint:
    """Raises at once if the file cannot be used. It is held, and saved last, by `cleanup`."""

    def __init__(
        self,
        path: str | os.PathLike[str],
        objective: AnyObjective,
        problem: Problem,
        settings: dict[str, Any],
        seeded: bool,
        cleanup: contextlib.ExitStack,
    ) -> None:
        self._path = Path(path).resolve()
        self._file = HeldFile(self._path)
        cleanup.callback(self._file.release)
        self.run = _core.Run(problem, settings)
        self._identity = Identity(objective, problem)
        try:
            self._open(problem, settings, seeded)
        except InUseError:
            text = "the checkpoint is in use by another run; give each run a file of its own"
            raise ValueError(f"{self._path}: {text}") from None
        except ValueError as failure:
            raise ValueError(f"{self._path}: {failure}") from None
        except OSError as failure:
            text = f"cannot use the checkpoint: {failure.strerror}"
            raise OSError(failure.errno, text, str(self._path)) from None
        self._warned = False
        self._saved = self._progress()
        self._saved_work = 0.0
        self._earliest = self._next_look = time.monotonic()
        self._due = self._earliest + checkpoint.INTERVAL
        cleanup.callback(self._save_last)

    def _open(self, problem: Problem, settings: dict[str, Any], seeded: bool) -> None:
        if self._path.exists() and not self._path.is_file():
            raise ValueError("this is not a swarmin checkpoint, nor even a file")
        saved = self._file.create_or_read(self._content())
        if saved is None:
            return
        if not seeded:
            seed = _core.Run(problem.constraints, None, saved).options["seed"]
            settings = {**settings, "seed": seed}
        self.run = _core.Run(problem, settings, saved)
        numbers, others = self._identity.compare(find_record(saved, _RECORD))
        if numbers:
            raise ValueError(
                f"the checkpoint is for another problem: it has other numbers in "
                f"{_listed(numbers)}; to start afresh, delete it or give another path"
            )
        self._file.check_writable()
        if others:
            warn(
                f"the checkpoint {self._path} may be for another problem, as there are changes in "
                f"{_listed(others)}. It is resumed, with the values that it holds; if those no "
                "longer apply, delete it."
            )

    def _progress(self) -> tuple[int, int]:
        return self.run.nfev, self.run.nit

    def _content(self) -> bytes:
        return with_record(self.run.save(), _RECORD, self._identity.words())

    def _write(self) -> None:
        """A failure only warns: the search is worth more than its backup."""
        try:
            self._file.write(self._content())
            self._saved, self._warned = self._progress(), False
        except OSError as failure:
            if not self._warned:
                text = f"cannot save the checkpoint {self._path}, so its last good state stays"
                warn(f"{text}: {failure}", RuntimeWarning)
            self._warned = True

    def _save_last(self) -> None:
        if self._identity.notice_changes() or self._progress() != self._saved:
            self._write()

    def save_if_due(self, work: float) -> None:
        """`work` is the seconds that workers have spent so far, which can outrun the clock."""
        started = time.monotonic()
        much_work = work - self._saved_work >= checkpoint.INTERVAL / 2
        if started < (self._earliest if much_work else self._due):
            return
        if self._progress() != self._saved:
            # Large arguments take long to read, which must not make saves rare.
            if started >= self._next_look:
                self._identity.notice_changes()
                looked = time.monotonic()
                self._next_look, started = looked + 2 * _PATIENCE * (looked - started), looked
            self._write()
        self._saved_work = work
        self._earliest = started + _PATIENCE * (time.monotonic() - started)
        self._due = max(self._earliest, started + checkpoint.INTERVAL)

    def seconds_until_due(self) -> float:
        return max(self._due - time.monotonic(), 0)
