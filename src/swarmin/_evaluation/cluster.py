"""Workers of a Dask cluster."""

from __future__ import annotations

from collections.abc import Generator
from concurrent.futures import CancelledError
from typing import Any

from swarmin._evaluation.pool import Job, Pool, Reply

_ATTEMPTS = 3


class _Opaque:
    """Keeps Dask from searching a chunk for tasks and keys."""

    def __init__(self, items: Any) -> None:
        self.items = items


def _evaluate(chunk: _Opaque, job: Job) -> Reply:
    return job(chunk.items)


class DaskPool(Pool):
    def __init__(self, job: Job, client: Any) -> None:
        super().__init__(job, None)
        self._client = client
        self._send_job()

    def _send_job(self) -> None:
        """The objective and its arguments travel once; tasks then refer to them."""
        self._client.wait_for_workers(1)
        self.size = sum(self._client.nthreads().values())
        (self._sent,) = self._client.scatter([self.job], broadcast=True, hash=False)

    def _apply(self, chunks: list[Any]) -> Generator[Reply, None, None]:
        for attempts_left in reversed(range(_ATTEMPTS)):
            wrapped = [_Opaque(chunk) for chunk in chunks]
            futures = self._client.map(_evaluate, wrapped, job=self._sent, pure=False)
            try:
                results = self._client.gather(futures)
                break
            except BaseException as failure:
                # Dask repeats a dead worker's tasks, unless no copy of the job is left.
                if isinstance(failure, CancelledError) and attempts_left:
                    self._send_job()
                    continue
                finished = [future.status == "finished" for future in futures] + [False]
                yield from self._client.gather(futures[: finished.index(False)])
                self._client.cancel(futures)
                raise
        yield from results

    def close(self, failed: bool) -> None:
        self._sent.release()
