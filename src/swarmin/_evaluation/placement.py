"""The one place that decides where evaluations run."""

from __future__ import annotations

import contextlib
import numbers
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from swarmin import _core

if TYPE_CHECKING:
    from swarmin._evaluation.pool import Pool
    from swarmin._problem.objective import AnyObjective
    from swarmin._types import Workers


class Here(NamedTuple):
    """In this process. Only a built-in or compiled objective gets more than one thread."""

    threads: int


class Elsewhere(NamedTuple):
    """On a number of processes, or on the caller's executor, cluster or map."""

    workers: Any

    def open(self, task: Callable[[Any], Any], cleanup: contextlib.ExitStack) -> Pool:
        # Each kind of pool is imported only when it is used.
        from swarmin._evaluation.pool import ExecutorPool, Job, MapPool

        job = Job(task)
        pool: Pool
        if isinstance(self.workers, int):
            from swarmin._evaluation.processes import ProcessPool

            pool = ProcessPool(job, self.workers)
        elif hasattr(self.workers, "scatter"):
            from swarmin._evaluation.cluster import DaskPool

            pool = DaskPool(job, self.workers)
        elif hasattr(self.workers, "submit"):
            pool = ExecutorPool(job, self.workers)
        else:
            pool = MapPool(job, self.workers)
        cleanup.push(lambda kind, *_: pool.close(failed=kind is not None))
        return pool


def _count(workers: int | numbers.Integral) -> int:
    if workers == -1:
        usable = (
            len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        )
        return min(usable or 1, _core.MAX_THREADS)
    if not 1 <= int(workers) <= _core.MAX_THREADS:
        raise ValueError(f"workers is {workers}, but must be from 1 to {_core.MAX_THREADS}, or -1")
    return int(workers)


def place(objective: AnyObjective, workers: Workers, whole_runs: bool = False) -> Here | Elsewhere:
    """Decide where to evaluate one run's points, or where to perform `whole_runs`."""
    if isinstance(workers, (int, numbers.Integral)):
        count = _count(workers)
        return (
            Here(count) if count == 1 or isinstance(objective, _core.Native) else Elsewhere(count)
        )
    if not callable(workers) and not hasattr(workers, "submit"):
        raise TypeError(
            f"workers is {workers!r}, but must be a whole number, an Executor, a Dask Client or a "
            "map-like callable"
        )
    # Sending a point anywhere would cost far more than a built-in objective does.
    if isinstance(objective, _core.Native) and objective.builtin and not whole_runs:
        return Here(1)
    return Elsewhere(workers)
