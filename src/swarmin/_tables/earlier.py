"""A table as the prior of a run."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from swarmin import _core
from swarmin._checks import warn
from swarmin._tables.header import ends_as_a_log, is_unnamed, listed
from swarmin._tables.logfile import is_unwritten
from swarmin._tables.reading import (
    Table,
    naming_the_source,
    read_evaluations,
    table_of_file,
    table_of_frame,
)

if TYPE_CHECKING:
    from swarmin._tables.layout import Layout
    from swarmin._types import Floats

MOST_NUMBERS = _core.MAX_PRIOR  # reading stops there, before memory runs out
MOST_BYTES = 2**30


def _numbers(table: Table, layout: Layout, names: Sequence[str], who: str) -> Floats:
    numbers, doubts = read_evaluations(table, layout, names, MOST_NUMBERS)
    for doubt in doubts:
        warn(f"{who}: {doubt}, so that row and any like it are left out")
    return numbers


def _other_variables(table: Table, layout: Layout) -> list[str]:
    """In a log, whatever stands before the values was varied."""
    if not ends_as_a_log(table.header):
        return []
    used = table.find(layout.numeric)
    return [
        heading
        for index, heading in enumerate(table.header[: used[layout.values[0]]])
        if index not in used.values() and not is_unnamed(heading)
    ]


def _evaluations(table: Table, layout: Layout, who: str) -> tuple[Floats, Floats]:
    if not set(layout.results).isdisjoint(layout.names):
        layout.check_names()
    numbers = _numbers(table, layout, layout.numeric, who)
    if others := _other_variables(table, layout):
        warn(
            f"{who}: today's variables do not include {listed(others)}, so rows count whatever "
            "they have there. If that changed their values, keep only the rows that still apply"
        )
    offered, dim = layout.offers(numbers), len(layout.names)
    return numbers[offered, :dim], numbers[offered, dim:]


def read_file(given: str | os.PathLike[str], layout: Layout, is_log: bool) -> tuple[Floats, Floats]:
    """Return the points and their rows. The run's own log has none until it is first written."""
    path, who = Path(given), f"prior {os.fspath(given)}"
    with naming_the_source("prior", given):
        if is_log and is_unwritten(path, layout):
            return np.empty((0, len(layout.names))), np.empty((0, len(layout.results)))
        if (size := path.stat().st_size) > MOST_BYTES:
            raise ValueError(f"the file has {size:,} bytes, above the limit of {MOST_BYTES:,}")
        return _evaluations(table_of_file(path, layout.numeric), layout, who)


def read_frame(frame: Any, layout: Layout) -> tuple[Floats, Floats]:
    with naming_the_source("prior"):
        return _evaluations(table_of_frame(frame), layout, "prior")


def read_points(frame: Any, layout: Layout) -> Floats:
    """Return a point for every row, whether or not the layout offers it."""
    with naming_the_source("the points of prior"):
        return _numbers(table_of_frame(frame), layout, layout.names, "the points of prior")
