"""What the default method gains by learning where points fail."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from common import on_all_cores, print_table

from swarmin import Auto, _core
from swarmin._problem.problem import make_problem

DIMS, SEEDS, RUNS_PER_DIM = (3, 6), range(100, 120), 50
GAPS = np.logspace(2, -4, 31)

# Changes to the constants in csrc/src/method/tuning_table.h
NO_LEARNING = {"risky_share": 1, "edge_failures": 1e6, "frequent_failures": 1}

# Whether a point fails, from its offset z to the bowl's centre and a unit vector u that leads from
# there to the middle of the box; and the least value that is left.
REGIONS: dict[str, tuple[Callable[[Any, Any, Any], bool], float]] = {
    "about half, away from the minimum": (
        lambda z, u, rng: z @ u > 2 * math.sqrt(len(z)),
        0,
    ),
    "15% of the points, at random": (lambda z, u, rng: rng.random() < 0.15, 0),
    "beyond a plane through the minimum": (lambda z, u, rng: z @ u < 0.5, 0.25),
    "outside a ball, likewise": (lambda z, u, rng: np.linalg.norm(z - 4.5 * u) > 4, 0.25),
    "inside a ball, likewise": (lambda z, u, rng: np.linalg.norm(z + u) < 1.5, 0.25),
    "beyond two planes, likewise": (lambda z, u, rng: (z * np.sign(u))[:2].min() < 0.5, 0.5),
}


# The region, and the size of a batch. A run in batches gets ten times the budget.
CASES = [*((name, 1) for name in REGIONS), ("about half, away from the minimum", 32)]


def solve(task: tuple[tuple[str, int], bool, int, int]) -> tuple[float, float]:
    (name, batch), learns, dim, seed = task
    fails, least = REGIONS[name]
    rng = np.random.default_rng([dim, seed])
    centre = rng.uniform(1, 3, dim) * rng.choice([-1, 1], dim)
    inwards = -centre / np.linalg.norm(centre)

    def bowl(x: Any) -> float:
        z = x - centre
        return math.nan if fails(z, inwards, rng) else z @ z

    problem = make_problem(None, [(-5, 5)] * dim, None, None, (), None)
    maxfev = RUNS_PER_DIM * dim * (10 if batch > 1 else 1)
    settings = {**Auto(batch)._options, "maxfev": maxfev, "seed": seed}
    run = _core.Run(problem, settings, tuning={} if learns else NO_LEARNING)
    run.run_python(bowl, (), False, _core.NO_LIMIT, math.inf)
    return float((run.fun - least <= GAPS).mean()), run.nfail / run.nfev


def main() -> None:
    rows = []
    for name, batch in CASES:
        label = f"{name}; in batches of {batch}" if batch > 1 else name
        tasks = list(itertools.product([(name, batch)], (True, False), DIMS, SEEDS))
        means = np.reshape(on_all_cores(solve, tasks), (2, -1, 2)).mean(1)
        rows.append([label, *("{:.2f} ({:.2f})".format(*column) for column in means.T)])
    head = ["what fails", "targets reached", "share of points that failed"]
    print_table("With the learning turned off in brackets", head, rows)


if __name__ == "__main__":
    main()
