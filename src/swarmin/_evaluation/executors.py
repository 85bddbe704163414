"""The caller's own workers: an executor, or a callable like `map`."""

from __future__ import annotations

import multiprocessing.pool
import queue
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, Future
from typing import Any

from swarmin._evaluation.job import Chunk, Job, Reply, failed
from swarmin._evaluation.pool import WAIT_SECONDS, Pool, arrivals


class ExecutorPool(Pool):
    def __init__(self, job: Job, executor: Executor) -> None:
        super().__init__(job, None)
        self._executor = executor
        self._out: dict[Future[Reply], None] = {}  # a set that keeps its order
        self._done: queue.SimpleQueue[Future[Reply]] = queue.SimpleQueue()

    def _send(self, chunks: list[Chunk]) -> None:
        for chunk in chunks:
            future = self._executor.submit(self.job, chunk)
            self._out[future] = None
            future.add_done_callback(self._done.put)

    def _receive(self) -> list[Reply]:
        replies = []
        for future in arrivals(self._done):
            del self._out[future]
            error = future.exception()
            replies.append(future.result() if error is None else failed(error))
        return replies

    def close(self, failed: bool) -> None:
        for future in self._out:
            future.cancel()


class MapPool(Pool):
    def __init__(self, job: Job, mapper: Callable[..., Any]) -> None:
        super().__init__(job, None)
        self._mapper = mapper
        self._waiting: list[Chunk] = []
        self._results: Iterator[Reply] = iter(())
        self._asked = self._answered = 0

    def _send(self, chunks: list[Chunk]) -> None:
        self._waiting += chunks  # not every map can be entered while an earlier call is open

    def _receive(self) -> list[Reply]:
        replies: list[Reply] = []
        if self._answered == self._asked:
            chunks, self._waiting = self._waiting, []
            self._asked, self._answered = len(chunks), 0
            returned = self._mapper(self.job, chunks)
            self._results = iter(returned)
            if self._results is not returned and hasattr(returned, "__len__"):
                replies = list(self._results)
        try:
            replies = replies or [self._next()]
        except multiprocessing.TimeoutError:
            return []
        except StopIteration:
            raise self._miscount() from None
        self._answered += len(replies)
        if self._answered >= self._asked:
            self._answered += len(list(self._results))  # which also lets a generator end
        if self._answered > self._asked:
            raise self._miscount()
        for reply in replies:
            if not isinstance(reply, Reply):
                raise ValueError(f"workers returned {reply!r:.80}, but must behave like map")
        return replies

    def _next(self) -> Any:
        if isinstance(self._results, multiprocessing.pool.IMapIterator):
            return self._results.next(WAIT_SECONDS)
        return next(self._results)

    def _miscount(self) -> ValueError:
        return ValueError(
            f"workers returned {self._answered} results for {self._asked} items, "
            "but must behave like map"
        )

    def close(self, failed: bool) -> None:
        if isinstance(self._results, Generator):
            self._results.close()
