"""One run whose batches are spread over a pool."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any

from swarmin import _core
from swarmin._parallel.choose import open_pool

if TYPE_CHECKING:
    from swarmin._objective import Advance, PythonObjective


def pooled_loop(
    run: _core.Run, objective: PythonObjective, workers: Any, cleanup: contextlib.ExitStack
) -> Advance:
    pool = open_pool(objective.evaluate, workers, cleanup)

    def one_batch(iterations: int, seconds: float) -> None:
        if run.done:
            return
        points: Any = run.ask()
        if not len(points):
            run.tell(())
            return
        with contextlib.closing(pool.map(points, in_bulk=objective.vectorized)) as results:
            for values in results:
                run.tell(values, some=True)
                if run.done:
                    break

    return one_batch
