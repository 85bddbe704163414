"""The default method's score with each part left out in turn, on the instances used for tuning."""

import contextlib
import itertools
import math
import tempfile
from pathlib import Path

import cocoex
import numpy as np
from bbob import FinishedError, Scored
from common import on_all_cores, print_table

from swarmin import Auto, _core
from swarmin._problem.problem import make_problem


def no_share(strategy: str) -> dict[str, float]:
    return {f"share_{strategy}": 0, f"mixed_share_{strategy}": 0}


# Changes to the constants in csrc/src/method/tuning_table.h
PARTS: dict[str, dict[str, float]] = {
    "nothing": {},
    "quasi-Newton search": {"polish": 0, **no_share("multistart"), **no_share("basin_hopping")},
    "coordinate search": no_share("coordinate_search"),
    "IPOP-CMA-ES": no_share("ipop_cmaes"),
    "basin hopping": no_share("basin_hopping"),
    "local CMA-ES": no_share("local_cmaes"),
    "swarm": no_share("pso"),
    "its crossover": {"pso_crossover": 0},
    "its shrinking": {"pso_shrinkage": 0},
    "its principal axes": {"axes_most_dense": 0},
}
# suite, dimensions, evaluations for each, seeds
SUITES = [("bbob", 5, 5000, 2), ("bbob", 10, 1000, 1), ("bbob-mixint", 10, 2000, 1)]


def solve(task: tuple[str, str, int, int, int, int, int]) -> float:
    part, suite, dim, budget, function, instance, seed = task
    problems = cocoex.Suite(
        suite, f"instances:{instance}", f"dimensions:{dim} function_indices:{function}"
    )
    problem = problems[0]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        problem._best_parameter("print")  # COCO's only way to tell where a minimum is
        minimum = problem(np.loadtxt(next(Path().iterdir())))
    f = Scored(problem, minimum, budget * dim)
    box = list(zip(problem.lower_bounds, problem.upper_bounds, strict=True))
    integers = np.arange(dim) < problem.number_of_integer_variables
    settings = {
        **Auto()._options,
        "maxfev": f.budget,
        "seed": 1000 * seed + 10 * function + instance,
    }
    run = _core.Run(make_problem(None, box, None, None, (), integers), settings, tuning=PARTS[part])
    with contextlib.suppress(FinishedError):
        run.run_python(f, (), False, _core.NO_LIMIT, math.inf)
    return float(np.isfinite(f.all_hits()).mean())


def scores_without(part: str) -> list[np.ndarray]:
    found = []
    for *suite, seeds in SUITES:
        runs = itertools.product(range(1, 25), range(1, 6), range(seeds))
        found.append(np.array(on_all_cores(solve, [(part, *suite, *run) for run in runs])))
    return found


def main() -> None:
    results = {part: scores_without(part) for part in PARTS}
    whole = results.pop("nothing")
    rows = [
        [
            "nothing",
            *(f"{each.mean():.3f}" for each in whole),
            f"{np.concatenate(whole).mean():.3f}",
        ]
    ]
    for part, found in results.items():
        changes = [each - base for each, base in zip(found, whole, strict=True)]
        pooled = np.concatenate(changes)
        overall = f"{pooled.mean():+.3f} ± {pooled.std() / len(pooled) ** 0.5:.3f}"
        rows.append([part, *(f"{change.mean():+.3f}" for change in changes), overall])
    head = [
        "left out",
        *(f"{suite}, {dim}-D, {budget} x D" for suite, dim, budget, _ in SUITES),
        "all runs",
    ]
    print_table("Share of targets, and its change", head, rows)


if __name__ == "__main__":
    main()
