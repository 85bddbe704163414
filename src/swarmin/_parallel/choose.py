"""Picks the pool that suits `workers`."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import Any

from swarmin._parallel.pool import ExecutorPool, Job, MapPool, Pool


def open_pool(task: Callable[[Any], Any], workers: Any, cleanup: contextlib.ExitStack) -> Pool:
    job = Job(task)
    pool: Pool
    if isinstance(workers, int):
        from swarmin._parallel.processes import ProcessPool

        pool = ProcessPool(job, workers)
    elif hasattr(workers, "scatter"):
        from swarmin._parallel.cluster import DaskPool

        pool = DaskPool(job, workers)
    elif hasattr(workers, "submit"):
        pool = ExecutorPool(job, workers)
    else:
        pool = MapPool(job, workers)
    cleanup.push(lambda kind, *_: pool.close(failed=kind is not None))
    return pool
