"""Keeps a run's saved state in a file that is never seen half written."""

from __future__ import annotations

import contextlib
import os
import time
import warnings
from pathlib import Path
from typing import Any

from swarmin import _core
from swarmin._problem.problem import Problem

INTERVAL = 1.0  # seconds


class Checkpoint:
    """Opens the run that the file holds, or starts one. Raises at once if it cannot write."""

    def __init__(
        self, path: str | os.PathLike[str], problem: Problem, settings: dict[str, Any], seeded: bool
    ) -> None:
        self._path = Path(path).resolve()
        # A fixed name, so that runs which are killed do not litter the folder.
        self._draft = self._path.with_name(f".{self._path.name}.swarmin-draft")
        self._warned = False
        self.run = _core.Run(problem, settings)
        try:
            if self._path.exists():
                self.run = self._resume(problem, settings, seeded)
                self._draft.touch()
                self._draft.unlink()
            else:
                self._write()
        except OSError as failure:
            text = f"cannot use the checkpoint: {failure.strerror}"
            raise OSError(failure.errno, text, str(self._path)) from None
        self._saved = self._progress()
        self._due = time.monotonic() + INTERVAL

    def _resume(self, problem: Problem, settings: dict[str, Any], seeded: bool) -> _core.Run:
        if not self._path.is_file():
            raise ValueError(f"{self._path}: this is not a swarmin checkpoint, nor even a file")
        saved = self._path.read_bytes()
        try:
            if not seeded:
                seed = _core.Run(problem.constraints, None, saved).options["seed"]
                settings = {**settings, "seed": seed}
            return _core.Run(problem, settings, saved)
        except ValueError as failure:
            raise ValueError(f"{self._path}: {failure}") from None

    def _progress(self) -> tuple[int, int]:
        return self.run.nfev, self.run.nit

    def _write(self) -> None:
        try:
            with self._draft.open("wb") as file:
                file.write(self.run.save())
                file.flush()
                os.fsync(file.fileno())
            os.replace(self._draft, self._path)
        except BaseException:
            with contextlib.suppress(OSError):
                self._draft.unlink()
            raise
        # The new name is durable once its folder is synced, where the system allows that.
        with contextlib.suppress(OSError):
            folder = os.open(self._path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def save(self) -> None:
        """A failure only warns: the search is worth more than its backup."""
        started = time.monotonic()
        try:
            if self._progress() != self._saved:
                self._write()
                self._saved, self._warned = self._progress(), False
        except OSError as failure:
            if not self._warned:
                text = f"cannot save the checkpoint {self._path}, so its last good state stays"
                warnings.warn(f"{text}: {failure}", RuntimeWarning, stacklevel=2)
            self._warned = True
        # A very large state is saved less often, to leave nine tenths of the time for the search.
        self._due = started + max(INTERVAL, 10 * (time.monotonic() - started))

    def seconds_until_due(self) -> float:
        return max(self._due - time.monotonic(), 0)
