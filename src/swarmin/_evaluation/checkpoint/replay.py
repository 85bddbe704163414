"""Brings a resumed run level with its log, which a kill has left ahead of the checkpoint."""

from __future__ import annotations

import collections
from typing import TYPE_CHECKING

from swarmin import _core
from swarmin._evaluation.ledger import as_told, tell_rows

if TYPE_CHECKING:
    from swarmin._types import Floats


def _key(point: Floats) -> bytes:
    return (point + 0.0).tobytes()  # a whole number is logged without the sign of its zero


def replay(run: _core.Run, points: Floats, rows: Floats) -> None:
    """Tell the rows to a run that has the limits under which they were made."""
    if run.options["asynchronous"]:
        run.tell_points(points, as_told(rows), counted=True, bare=True)
        return
    # Any other run asks for the same points again. With noise it may ask for one several times.
    untold: dict[bytes, collections.deque[int]] = collections.defaultdict(collections.deque)
    for index, point in enumerate(points):
        untold[_key(point)].append(index)
    while not run.done and any(untold.values()):
        asked, ids = run.ask_with_ids()
        known = {
            which: indices.popleft()
            for which, point in zip(ids.tolist(), asked, strict=True)
            if (indices := untold.get(_key(point)))
        }
        if len(asked):
            tell_rows(run, list(known), rows[list(known.values())])
        else:
            run.tell(())
        if len(known) < len(asked):
            break
    # A schedule that follows the clock takes another course. These then serve as a prior does.
    if left := sorted(index for indices in untold.values() for index in indices):
        run.tell_points(points[left], as_told(rows[left]), bare=True)
