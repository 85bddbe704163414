"""The CEC competitions' problems, as minionpy implements them."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import minionpy
import numpy as np


class Suite(NamedTuple):
    make: Callable[[int], Any]
    numbers: list[int]
    budget: int


SUITES = {
    "CEC 2011": Suite(minionpy.CEC2011Functions, list(range(1, 23)), 50_000),
    # The organisers withdrew problem 2, which overflows.
    "CEC 2017": Suite(lambda i: minionpy.CEC2017Functions(i, 30), [1, *range(3, 31)], 100_000),
    "CEC 2022": Suite(lambda i: minionpy.CEC2022Functions(i, 10), list(range(1, 13)), 200_000),
}


class Counted:
    """A problem that takes a list of points, and keeps the best value within its budget."""

    def __init__(self, suite: str, number: int) -> None:
        self.problem = SUITES[suite].make(number)
        self.bounds = [(float(low), float(high)) for low, high in self.problem.get_bounds()]
        self.budget = self.left = SUITES[suite].budget
        self.best = math.inf

    def __call__(self, points: list[list[float]]) -> list[float]:
        values = self.problem(points)
        self.best = min([self.best, *values[: self.left]])  # NaN is never less
        self.left = max(self.left - len(values), 0)
        return values

    def of_columns(self, points: Any) -> Any:
        return np.array(self(points.T.tolist()))
