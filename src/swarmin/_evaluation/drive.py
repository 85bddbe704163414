"""Runs a search to its end, with its callback, progress bar and checkpoint."""

from __future__ import annotations

import contextlib
import math
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from swarmin import _core
from swarmin._evaluation import progress as bars
from swarmin._evaluation.loops import Advance, loop_elsewhere, loop_here
from swarmin._evaluation.placement import Here, place
from swarmin._problem.objective import AnyObjective, as_python, with_outputs
from swarmin._problem.problem import Problem
from swarmin._result import Minima, Result, attach

if TYPE_CHECKING:
    from swarmin._types import Workers

_Outcome = TypeVar("_Outcome", Result, Minima)


def _wants_to_stop(callback: Callable[[_Outcome], object], so_far: _Outcome) -> bool:
    try:
        return bool(callback(so_far))
    except StopIteration:
        return True


def _run_at_once(
    run: _core.Run, advance: Advance, read: Callable[[_core.Run], _Outcome]
) -> _Outcome:
    """With nothing to watch or clean up, a tiny run is spared a good part of its time."""
    try:
        advance(_core.NO_LIMIT, math.inf)
    except BaseException as failure:
        attach(failure, read(run))
        raise
    return read(run)


def drive(
    objective: AnyObjective,
    problem: Problem,
    settings: dict[str, Any],
    reader: Callable[..., _Outcome],
    *,
    seeded: bool,
    workers: Workers,
    callback: Callable[[_Outcome], object] | None,
    progress: bool,
    checkpoint: str | os.PathLike[str] | None,
) -> _Outcome:
    if callback is not None and not callable(callback):
        raise TypeError(f"callback is {callback!r}, but must be a function")

    def read(run: _core.Run) -> _Outcome:
        return reader(run, problem.naming)

    objective = with_outputs(objective, problem)
    where = place(objective, workers)
    if isinstance(where, Here) and callback is None and not progress and checkpoint is None:
        run = _core.Run(problem, settings)
        return _run_at_once(run, loop_here(run, objective, where.threads), read)

    with contextlib.ExitStack() as cleanup:
        termination = None if isinstance(where, Here) else where.tidy_on_sigterm(cleanup)
        keeper = pool = None
        if checkpoint is not None:
            from swarmin._evaluation.checkpoint.keeper import Checkpoint

            keeper = Checkpoint(checkpoint, objective, problem, settings, seeded, cleanup)
        run = keeper.run if keeper else _core.Run(problem, settings)
        if isinstance(where, Here):
            advance = loop_here(run, objective, where.threads)
        else:
            task = as_python(objective, problem.output_count)
            pool = where.open(task.evaluate, cleanup, in_bulk=task.vectorized)
            advance = loop_elsewhere(run, pool)
        show_progress = bars.follow(run, cleanup) if progress else None
        iterations = _core.NO_LIMIT if callback is None else 1
        try:
            # Even a finished run advances once, so that the core can refuse another benchmark.
            while True:
                nit = run.nit
                seconds = keeper.seconds_until_due() if keeper else math.inf
                advance(iterations, min(seconds, bars.INTERVAL) if progress else seconds)
                if callback is not None and run.nit > nit and _wants_to_stop(callback, read(run)):
                    run.request_stop()
                if show_progress:
                    show_progress()
                if run.done:
                    return read(run)
                if termination:
                    termination.check()
                if keeper:
                    keeper.save_if_due(pool.work if pool else 0)
        except BaseException as failure:
            attach(failure, read(run))
            raise
