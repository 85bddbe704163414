"""One interface to every kind of workers: apply a task to chunks of work, and yield in order."""

from __future__ import annotations

import abc
import itertools
import math
import os
import threading
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor
from typing import Any, NamedTuple

# A chunk should take about this long: enough to dwarf the cost of sending it.
_CHUNK_SECONDS = 0.1

_FIRST_WIDTH = 32  # workers to cater for, until some have been seen


class Reply(NamedTuple):
    result: Any
    seconds_each: float
    worker: tuple[int, int]  # its process and thread


class Job:
    """Times a task on a worker. It pickles by value, so lambdas and closures can travel."""

    def __init__(self, task: Callable[[Any], Any]) -> None:
        self.task = task
        self._packed: bytes | None = None

    def __call__(self, chunk: Any) -> Reply:
        started = time.perf_counter()
        result = self.task(chunk)
        seconds = time.perf_counter() - started
        return Reply(result, seconds / len(chunk), (os.getpid(), threading.get_ident()))

    def packed(self) -> bytes:
        if self._packed is None:
            import cloudpickle

            self._packed = cloudpickle.dumps(self.task)
        return self._packed

    def __reduce__(self) -> tuple[Callable[[bytes], Job], tuple[bytes]]:
        return unpack, (self.packed(),)


def unpack(packed: bytes) -> Job:
    import pickle

    return Job(pickle.loads(packed))


class Pool(abc.ABC):
    def __init__(self, job: Callable[[Any], Reply], size: int | None) -> None:
        self.job = job
        self.size = size  # None if there is no telling
        self._seconds_each = math.inf
        self._seen: set[tuple[int, int]] = set()

    @property
    def width(self) -> int:
        """How many chunks go out side by side. Twice the workers seen lets any others show up."""
        return self.size or 2 * len(self._seen) or _FIRST_WIDTH

    @abc.abstractmethod
    def _apply(self, chunks: list[Any]) -> Generator[Reply, None, None]: ...

    def map(self, items: Sequence[Any], in_bulk: bool = False) -> Generator[Any, None, None]:
        """Yield the task's result for each chunk. `in_bulk` gives each worker a single chunk."""
        size = self.width
        share = math.ceil(len(items) / size)
        length = share if in_bulk else max(int(_CHUNK_SECONDS / max(self._seconds_each, 1e-9)), 1)
        # In each wave every worker gets a chunk of the same length, so that they finish together.
        lengths = (
            min(length, share - done) for done in range(0, share, length) for _ in range(size)
        )
        edges = itertools.pairwise(itertools.accumulate(lengths, initial=0))
        results = self._apply([items[start:end] for start, end in edges if start < len(items)])
        try:
            for result, self._seconds_each, worker in results:
                self._seen.add(worker)
                yield result
        finally:
            results.close()

    def close(self, failed: bool) -> None:  # noqa: B027
        """Release what the pool itself holds. A caller's executor stays open."""


class MapPool(Pool):
    def __init__(self, job: Job, mapper: Callable[..., Any]) -> None:
        super().__init__(job, None)
        self._mapper = mapper

    def _apply(self, chunks: list[Any]) -> Generator[Reply, None, None]:
        results = list(self._mapper(self.job, chunks))
        if len(results) != len(chunks):
            raise ValueError(
                f"workers returned {len(results)} results for {len(chunks)} items, "
                "but must behave like map"
            )
        yield from results


class ExecutorPool(Pool):
    def __init__(self, job: Callable[[Any], Reply], executor: Executor) -> None:
        super().__init__(job, None)
        self.executor = executor

    def _apply(self, chunks: list[Any]) -> Generator[Reply, None, None]:
        futures = [self.executor.submit(self.job, chunk) for chunk in chunks]
        try:
            for future in futures:
                yield future.result()
        finally:
            for future in futures:
                future.cancel()
