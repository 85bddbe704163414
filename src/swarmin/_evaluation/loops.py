"""The loops that ask a run for points and tell it their values."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable
from typing import Any, TypeAlias

from swarmin import _core
from swarmin._evaluation.placement import Elsewhere
from swarmin._problem.objective import AnyObjective, PythonObjective, as_python

# Runs on for at most this many iterations, and pauses when it can after this many seconds.
Advance: TypeAlias = Callable[[int, float], None]


def loop_here(run: _core.Run, objective: AnyObjective, threads: int = 1) -> Advance:
    if isinstance(objective, PythonObjective):
        return functools.partial(run.run_python, *objective)
    return functools.partial(run.run_native, objective, threads)


def loop_elsewhere(
    run: _core.Run, objective: AnyObjective, where: Elsewhere, cleanup: contextlib.ExitStack
) -> Advance:
    task = as_python(objective)
    pool = where.open(task.evaluate, cleanup)

    def one_batch(iterations: int, seconds: float) -> None:
        if run.done:
            return
        points: Any = run.ask()
        if not len(points):
            run.tell(())
            return
        with contextlib.closing(pool.map(points, in_bulk=task.vectorized)) as results:
            for values in results:
                run.tell(values, some=True)
                if run.done:
                    break

    return one_batch
