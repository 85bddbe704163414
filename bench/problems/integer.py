"""Random integer programmes, whose optima `scipy.optimize.milp` finds."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


class Programme(NamedTuple):
    costs: Any
    constraint: LinearConstraint
    most: int = 1  # each variable runs from 0 to this

    def optimum(self) -> float:
        exact = {"mip_rel_gap": 0}
        bounds = Bounds(0, self.most)
        found = milp(
            self.costs, constraints=self.constraint, integrality=1, bounds=bounds, options=exact
        )
        return float(found.fun)


def knapsack(rng: np.random.Generator, limits: int, items: int = 100) -> Programme:
    weights = rng.integers(1, 100, (limits, items))
    room = (weights.sum(axis=1) * rng.uniform(0.25, 0.5)).round()
    return Programme(-rng.integers(1, 100, items), LinearConstraint(weights, ub=room))


def margins(rows: int, columns: int) -> Any:
    """The matrix that sums each row and each column of a flattened table."""
    return np.vstack([np.kron(np.eye(rows), np.ones(columns)), np.tile(np.eye(columns), rows)])


def assignment(rng: np.random.Generator, size: int) -> Programme:
    return Programme(rng.integers(1, 100, size**2), LinearConstraint(margins(size, size), 1, 1))


def set_cover(rng: np.random.Generator, elements: int = 60, sets: int = 100) -> Programme:
    covers = rng.random((elements, sets)) < 0.07
    covers[np.arange(elements), rng.integers(sets, size=elements)] = True
    return Programme(rng.integers(1, 100, sets), LinearConstraint(covers, lb=1))


def transport(rng: np.random.Generator, sources: int = 4, sinks: int = 6) -> Programme:
    sums = margins(sources, sinks)
    totals = sums @ rng.integers(0, 12, sources * sinks)
    return Programme(
        rng.integers(1, 30, sources * sinks), LinearConstraint(sums, totals, totals), 50
    )


def choose(rng: np.random.Generator, items: int = 100) -> Programme:
    count = rng.integers(5, 40)
    return Programme(rng.uniform(1, 100, items), LinearConstraint(np.ones(items), count, count))


def weighted_sum(rng: np.random.Generator, count: int = 8) -> Programme:
    weights = rng.integers(3, 200, count)
    total = weights @ rng.integers(0, 21, count)
    return Programme(rng.integers(1, 100, count), LinearConstraint(weights, total, total), 20)


PROGRAMMES: dict[str, Callable[[np.random.Generator], Programme]] = {
    "knapsack of 100, one limit": lambda rng: knapsack(rng, 1),
    "knapsack of 100, five limits": lambda rng: knapsack(rng, 5),
    "assignment, 7 x 7": lambda rng: assignment(rng, 7),
    "assignment, 8 x 8": lambda rng: assignment(rng, 8),
    "cover of 60 by 100 sets": set_cover,
    "transport, 4 x 6": transport,
    "k of 100": choose,
    "eight integers, one weighted sum": weighted_sum,
}
