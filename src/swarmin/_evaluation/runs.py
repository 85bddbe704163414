"""Performs many independent runs, each one whole on a thread or a worker."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from swarmin import _core
from swarmin._evaluation.loops import loop_here
from swarmin._evaluation.placement import Elsewhere, place
from swarmin._problem.objective import AnyObjective, with_outputs
from swarmin._problem.problem import Problem

if TYPE_CHECKING:
    from swarmin._core import _RawHistory, _RawResult
    from swarmin._types import Workers


class Runner:
    """Performs whole runs, here or on a worker. A run is named by its index and its own args."""

    def __init__(
        self,
        objective_for: Callable[[tuple[Any, ...]], AnyObjective],
        args: tuple[Any, ...],
        problem: Problem,
        settings: dict[str, Any],
    ) -> None:
        self.objective_for, self.args = objective_for, args
        self.problem, self.settings = problem, settings

    def perform(self, index: int, own_args: tuple[Any, ...], keep: Callable[..., object]) -> None:
        seed = _core.run_seed(self.settings["seed"], index)
        run = _core.Run(self.problem, {**self.settings, "seed": seed})
        try:
            loop_here(run, self.objective_for(own_args + self.args))(_core.NO_LIMIT, math.inf)
        finally:
            keep(index, run.result(), run.history())

    def __call__(self, chunk: list[tuple[int, tuple[Any, ...]]]) -> list[tuple[Any, ...]]:
        rows: list[tuple[Any, ...]] = []
        for index, own_args in chunk:
            self.perform(index, own_args, lambda *row: rows.append(row))
        return rows


def perform_all(
    runner: Runner,
    each: list[tuple[Any, ...]],
    workers: Workers,
    keep: Callable[[int, _RawResult, _RawHistory], None],
    cleanup: contextlib.ExitStack,
) -> None:
    first = with_outputs(runner.objective_for(each[0] + runner.args), runner.problem)
    where = place(first, workers, whole_runs=True)
    if isinstance(where, Elsewhere):
        where.tidy_on_sigterm(cleanup)
        pool = where.open(runner, cleanup, extras=each)
        items = list(enumerate(each))
        # A first wave shows the pool how long runs take, so that it can send short ones in chunks.
        wave = 4 * pool.width
        for part in filter(None, (items[:wave], items[wave:])):
            for _, rows in pool.map(part):
                for row in rows:
                    keep(*row)
    elif isinstance(first, _core.Native):
        natives: Any = (
            [runner.objective_for(own + runner.args) for own in each] if any(each) else [first]
        )
        _core.run_many(runner.problem, runner.settings, natives, len(each), where.threads, keep)
    else:
        for index, own in enumerate(each):
            runner.perform(index, own, keep)
