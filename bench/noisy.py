"""`noisy=True` on a sphere with unit noise, and on BBOB's noisy suite beside cma.

Every score is from the true value at the point returned. The suite is the version in `cma`, which
also tells the value without noise.
"""

import argparse
import os
import warnings
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each run gets one core

import cma
import numpy as np
from cma import bbobbenchmarks
from common import on_all_cores, print_table
from problems.simulated import GAPS

import swarmin

INSTANCES = range(6, 11)  # 1 to 5 were used for tuning
DIM, BUDGET = 5, 5000


def sphere(seed: int) -> tuple[float, float]:
    """Return the true value, and the error of the one reported."""
    draw = np.random.default_rng(seed)
    centre = draw.uniform(-3, 3, 4)

    def exact(x: Any) -> float:
        return float(((x - centre) ** 2).sum())

    result = swarmin.minimize(
        lambda x: exact(x) + draw.normal(), (-5, 5), dim=4, noisy=True, maxfev=4000, rng=seed
    )
    return exact(result.x), result.fun - exact(result.x)


def by_swarmin(f: Any, seed: int) -> Any:
    return swarmin.minimize(f, (-5, 5), dim=DIM, noisy=True, maxfev=BUDGET, rng=seed).x


def by_cma(f: Any, seed: int, **more: Any) -> Any:
    """Its answer is the mean of its last population, as its manual advises for noise."""
    start = np.random.default_rng(seed).uniform
    options = {"bounds": [-5, 5], "seed": seed, "verbose": -9, "verb_log": 0, "maxfevals": BUDGET}
    with warnings.catch_warnings(action="ignore"):
        strategy = cma.fmin2(f, lambda: start(-4, 4, DIM), 2, options, **more)[1]
    return strategy.result.xfavorite


SOLVERS = {
    "swarmin": by_swarmin,
    "cma": by_cma,
    "cma, restarted": lambda f, seed: by_cma(f, seed, restarts=9),
    "cma, NoiseHandler": lambda f, seed: by_cma(f, seed, noise_handler=cma.NoiseHandler(DIM)),
}


def solve(task: tuple[str, int, int]) -> float:
    solver, function, instance = task
    seed = 100 * function + instance
    np.random.seed(seed)  # the suite draws its noise there
    problem, least = bbobbenchmarks.instantiate(function, instance)
    x = SOLVERS[solver](lambda x: float(problem(x)), seed)
    return float((problem._evalfull(x)[1] - least <= GAPS).mean())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solvers", nargs="+", choices=list(SOLVERS), default=list(SOLVERS))
    values, errors = np.transpose(on_all_cores(sphere, range(200)))
    bias = f"{errors.mean():+.3f} ± {errors.std() / len(errors) ** 0.5:.3f}"
    head = ["true value, median", "90th percentile", "mean error of fun"]
    print_table("4-D sphere, 200 seeds", head, [[*np.percentile(values, [50, 90]), bias]])

    def row(solver: str) -> list[object]:
        tasks = [(solver, function, i) for function in range(101, 131) for i in INSTANCES]
        shares = np.reshape(on_all_cores(solve, tasks), (30, -1))
        return [solver, shares.mean(), shares[:6].mean(), shares[6:21].mean(), shares[21:].mean()]

    head = ["solver", "all", "moderate noise", "severe", "severe and multimodal"]
    print_table("bbob-noisy, 5-D, 1000 x D", head, map(row, parser.parse_args().solvers))


if __name__ == "__main__":
    main()
