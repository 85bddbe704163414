"""The loops that ask a run for points and tell it their values."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

from swarmin import _core
from swarmin._methods import Auto
from swarmin._problem.objective import AnyObjective, PythonObjective

if TYPE_CHECKING:
    from swarmin._evaluation.pool import Pool

# Runs on for at most this many iterations, and pauses when it can after this many seconds.
Advance: TypeAlias = Callable[[int, float], None]


def loop_here(run: _core.Run, objective: AnyObjective, threads: int = 1) -> Advance:
    if isinstance(objective, PythonObjective):
        return functools.partial(
            run.run_python, objective.function, objective.args, objective.vectorized
        )
    return functools.partial(run.run_native, objective, threads)


def _steps(run: _core.Run, pool: Pool) -> Iterator[None]:
    from swarmin._evaluation.idleness import Idleness

    options = run.options
    default = Auto()._options
    chose_batch = any(options[name] != default[name] for name in ("method", "batch"))
    idleness = None if chose_batch or pool.job.in_bulk else Idleness(pool)
    while True:
        points: Any
        points, ids = run.ask_with_ids()
        if not len(points):
            run.tell(())
            yield
            continue
        for indices, values in pool.map(points):
            run.tell_by_id(ids[indices], values)  # even with none, the core looks at maxtime
            yield
        if idleness:
            idleness.note_batch(len(points))


def loop_elsewhere(run: _core.Run, pool: Pool) -> Advance:
    """Each call tells what has come, after a short wait at most. The other points stay out."""
    steps = _steps(run, pool)

    def advance(iterations: int, seconds: float) -> None:
        if not run.done:
            next(steps)

    return advance
