"""The one place that decides where evaluations run."""

from __future__ import annotations

import contextlib
import numbers
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from swarmin import _core
from swarmin._checks import warn

if TYPE_CHECKING:
    from swarmin._evaluation.pool import Pool
    from swarmin._evaluation.termination import Termination
    from swarmin._problem.objective import AnyObjective
    from swarmin._types import Workers


class Here(NamedTuple):
    """In this process. Only a built-in or compiled objective gets more than one thread."""

    threads: int


class Elsewhere(NamedTuple):
    """On a number of processes, or on the caller's executor, cluster or map."""

    workers: Any

    def tidy_on_sigterm(self, cleanup: contextlib.ExitStack) -> Termination:
        """Call this first, so that the signal waits for all else that `cleanup` is given."""
        from swarmin._evaluation.termination import Termination

        return cleanup.enter_context(Termination(unwind=True))

    def open(
        self,
        task: Callable[[Any], Any],
        cleanup: contextlib.ExitStack,
        in_bulk: bool = False,
        extras: object = None,
    ) -> Pool:
        # Each kind of pool is imported only when it is used.
        from swarmin._evaluation.job import Job

        job = Job(task, in_bulk, extras)
        pool: Pool
        if isinstance(self.workers, int):
            from swarmin._evaluation.processes import ProcessPool

            pool = ProcessPool(job, self.workers)
        elif hasattr(self.workers, "scatter"):
            from swarmin._evaluation.cluster import DaskPool

            pool = DaskPool(job, self.workers)
        else:
            from swarmin._evaluation.executors import ExecutorPool, MapPool

            workers = _unordered(self.workers)
            pool = (ExecutorPool if hasattr(workers, "submit") else MapPool)(job, workers)
        cleanup.push(lambda kind, *_: pool.close(failed=kind is not None))
        return pool


def _unordered(workers: Any) -> Any:
    """The standard library's maps hold results back behind a slow one; their owners need not."""
    from concurrent.futures import Executor, ProcessPoolExecutor
    from multiprocessing.pool import Pool

    method = getattr(workers, "__func__", None)
    if method in (Executor.map, ProcessPoolExecutor.map):
        return workers.__self__
    return workers.__self__.imap_unordered if method in (Pool.map, Pool.imap) else workers


def _processes(count: int) -> Here | Elsewhere:
    import multiprocessing

    from swarmin._evaluation import parcel

    if parcel.opening:  # each worker would start workers, without end
        raise RuntimeError("a module that a worker imports must not start workers of its own")
    if multiprocessing.current_process().daemon:
        warn(
            f"workers is {count}, but a daemonic process, such as a worker of a "
            "multiprocessing.Pool, cannot start others; this run is serial"
        )
        return Here(1)
    return Elsewhere(count)


def _count(workers: int | numbers.Integral) -> int:
    if workers == -1:
        import joblib  # it knows of CPU affinity, and of a container's quota

        return min(int(joblib.cpu_count()), _core.MAX_THREADS)
    if not 1 <= int(workers) <= _core.MAX_THREADS:
        raise ValueError(f"workers is {workers}, but must be from 1 to {_core.MAX_THREADS}, or -1")
    return int(workers)


def place(objective: AnyObjective, workers: Workers, whole_runs: bool = False) -> Here | Elsewhere:
    """Decide where to evaluate one run's points, or where to perform `whole_runs`."""
    if isinstance(workers, (int, numbers.Integral)):
        count = _count(workers)
        if count == 1 or isinstance(objective, _core.Native):
            return Here(count)
        return _processes(count)
    if not callable(workers) and not hasattr(workers, "submit"):
        raise TypeError(
            f"workers is {workers!r}, but must be a whole number, an Executor, a Dask Client or a "
            "map-like callable"
        )
    # Sending a point anywhere would cost far more than a built-in objective does.
    if isinstance(objective, _core.Native) and objective.builtin and not whole_runs:
        return Here(1)
    return Elsewhere(workers)
