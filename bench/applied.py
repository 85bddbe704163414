"""Constrained problems and fits: the default method beside SciPy's differential evolution.

A run ends when it has solved the problem, or after 10,000 evaluations a dimension.
"""

import argparse
import contextlib
import warnings
from typing import Any

import numpy as np
from common import on_all_cores, print_table
from problems.constrained import CONSTRAINED
from problems.fits import FITS
from scipy.optimize import differential_evolution

import swarmin


def solve(task: tuple[str, str, int]) -> tuple[bool, int]:
    solver, name, seed = task
    problem: Any = CONSTRAINED[name] if name in CONSTRAINED else FITS[name]()
    arguments = problem.arguments() if name in CONSTRAINED else {"bounds": problem.bounds}
    calls, budget = 0, 10_000 * len(problem.bounds)

    def counted(x: Any) -> float:
        nonlocal calls
        calls += 1
        return problem.objective(x)

    def has_finished(intermediate_result: Any) -> bool:
        return problem.solved_by(intermediate_result.x) or calls >= budget

    with warnings.catch_warnings(action="ignore"), contextlib.redirect_stderr(None):
        if solver == "swarmin":
            result = swarmin.minimize(
                counted, **arguments, maxfev=budget, callback=has_finished, rng=seed
            )
        else:  # 666 generations of 15 members a dimension are the same budget
            result = differential_evolution(
                counted, **arguments, maxiter=666, tol=0, callback=has_finished, rng=seed
            )
    return bool(problem.solved_by(result.x)), calls


def summary(outcomes: list[tuple[bool, int]]) -> list[object]:
    costs = [calls for solved, calls in outcomes if solved]
    return [f"{len(costs)} of {len(outcomes)}", round(np.median(costs)) if costs else "-"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer-seeds", type=int, default=2, help="SciPy is slow with constraints")
    peer_seeds = parser.parse_args().peer_seeds
    rows = []
    for name in (*CONSTRAINED, *FITS):
        counts = {"swarmin": 4 if "cluster" in name else 25, "scipy": peer_seeds}
        tasks = [
            [(solver, name, seed) for seed in range(count)] for solver, count in counts.items()
        ]
        rows.append(
            [name, *(cell for each in tasks for cell in summary(on_all_cores(solve, each)))]
        )
    print_table(
        "Runs solved, and their median evaluations",
        ["problem", "swarmin", "evaluations", "SciPy", "evaluations"],
        rows,
    )


if __name__ == "__main__":
    main()
