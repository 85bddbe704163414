"""The kinds of objective, and the loop that suits each."""

from __future__ import annotations

import contextlib
import functools
import numbers
import os
import types
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from swarmin import _core

if TYPE_CHECKING:
    from swarmin._benchmark import Benchmark
    from swarmin._types import Floats, Workers

# Runs on for at most this many iterations, and pauses when it can after this many seconds.
Advance: TypeAlias = Callable[[int, float], None]


class PythonObjective(NamedTuple):
    function: Callable[..., object]
    args: tuple[Any, ...]
    vectorized: bool

    def evaluate(self, points: Floats) -> Floats:
        """Return the value of each row, away from a run: on a worker, say."""
        function, args, vectorized = self
        count, dim = points.shape
        if not vectorized:
            return np.array([_core.to_value(function(point.copy(), *args)) for point in points])
        if count == dim > 1:  # any call may be the first, so none is square
            return np.concatenate([self.evaluate(points[:-1]), self.evaluate(points[-1:])])
        return _core.to_values(function(points.copy().T, *args), dim, count).flatten()


AnyObjective: TypeAlias = _core.Native | PythonObjective


def make_objective(
    fun: Any, benchmark: Benchmark | None, args: tuple[Any, ...], vectorized: bool
) -> AnyObjective:
    if benchmark is not None:
        if args:
            raise ValueError(f"args is {args!r}, but {benchmark.name.lower()} takes none")
        return _core.Native(benchmark)
    if not isinstance(fun, types.FunctionType):
        from swarmin._compiled import as_native

        native = as_native(fun, args)
        if native is not None:
            return native
    if not callable(fun):
        raise TypeError(
            f"fun is {fun!r}, but must be a function, a Benchmark or a benchmark's name"
        )
    return PythonObjective(fun, args, bool(vectorized))


def worker_count(workers: Workers) -> int | None:
    """Return None if `workers` is an executor or the like, and not a number."""
    if not isinstance(workers, (int, numbers.Integral)):
        if callable(workers) or hasattr(workers, "submit"):
            return None
        raise TypeError(
            f"workers is {workers!r}, but must be a whole number, an Executor, a Dask Client or a "
            "map-like callable"
        )
    if workers == -1:
        usable = (
            len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        )
        return min(usable or 1, _core.MAX_THREADS)
    if not 1 <= workers <= _core.MAX_THREADS:
        raise ValueError(f"workers is {workers}, but must be from 1 to {_core.MAX_THREADS}, or -1")
    return int(workers)


def in_this_process(run: _core.Run, objective: AnyObjective, threads: int = 1) -> Advance:
    if isinstance(objective, PythonObjective):
        return functools.partial(run.run_python, *objective)
    return functools.partial(run.run_native, objective, threads)


def evaluation_loop(
    run: _core.Run, objective: AnyObjective, workers: Workers, cleanup: contextlib.ExitStack
) -> Advance:
    count = worker_count(workers)
    if isinstance(objective, _core.Native):
        # Sending a point anywhere would cost far more than a built-in objective does.
        if count or objective.builtin:
            return in_this_process(run, objective, count or 1)
        objective = PythonObjective(objective, (), False)
    if count == 1:
        return in_this_process(run, objective)
    from swarmin._parallel.points import pooled_loop

    return pooled_loop(run, objective, count or workers, cleanup)
