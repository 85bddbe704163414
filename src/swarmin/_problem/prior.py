"""Evaluations that the caller made before the run."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from swarmin import _core
from swarmin._checks import by_rows

if TYPE_CHECKING:
    from swarmin._types import Floats


class Prior(NamedTuple):
    points: Floats
    rows: Floats  # the cost of each, and any outputs


def _points(given: Any, dim: int) -> Floats:
    points = _core.to_numbers(by_rows(given), "the points of prior are")
    if points.ndim == 1 and (dim == 1 or len(points) in (0, dim)):
        points = points.reshape(-1, dim)
    if points.ndim != 2 or points.shape[1] != dim:
        raise ValueError(
            f"the points of prior have shape {points.shape}, but must be (points, {dim})"
        )
    return points


def _rows(given: Any, outputs: int) -> Floats:
    if outputs:
        return _core.to_table(by_rows(given), outputs, "prior has")
    values = _core.to_numbers(by_rows(given), "the values of prior are")
    if values.ndim > 1 and values.shape[1:] != (1,):
        raise ValueError(
            f"the values of prior have shape {values.shape}, but one is wanted for each point"
        )
    return values.reshape(-1, 1)


def parse_prior(prior: Any, dim: int, outputs: int) -> Prior:
    if not isinstance(prior, (tuple, list)) or len(prior) != 2:
        raise TypeError(f"prior is {prior!r:.80}, but must be a pair: (points, values)")
    points, rows = _points(prior[0], dim), _rows(prior[1], outputs)
    if len(points) != len(rows):
        raise ValueError(f"prior has {len(points)} points, but values for {len(rows)}")
    return Prior(np.array(points), np.array(rows))
