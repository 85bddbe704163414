"""The search for all minima on the CEC 2013 niching suite, beside GIPSO and two ways with SciPy.

The suite's radii, counts and best values are used for scoring, and for GIPSO's threshold alone.
"""

import argparse
import os
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each run gets one core

import ioh
import numpy as np
import scipy.optimize
from common import on_all_cores, print_table

import swarmin

DIMS = [1, 1, 1, 2, 2, 2, 2, 3, 3, 2, 2, 2, 2, 3, 3, 5, 5, 10, 10, 20]
BUDGETS = [50_000] * 5 + [200_000] * 2 + [400_000] * 2 + [200_000] * 4 + [400_000] * 7
ACCURACIES = np.logspace(-1, -5, 5)


def by_swarmin(problem: Any, box: Any, seed: int, **options: Any) -> Any:
    def negated(x: Any) -> Any:
        return -np.array(problem(x.T.tolist()))

    minima = swarmin.find_minima(negated, box, vectorized=True, rng=seed, **options)
    return minima.x, minima.fun


def distinct_best(points: Any, values: Any, width: float) -> Any:
    """Keep the local searches' ends that tie with the best, less any repeats."""
    kept: list[int] = []
    for i in np.argsort(values):
        if values[i] < min(values) + 1e-5 and all(
            abs(points[i] - points[k]).max() > 1e-3 * width for k in kept
        ):
            kept.append(i)
    return np.asarray(points)[kept], np.asarray(values)[kept]


def by_restarts(problem: Any, box: Any, seed: int, budget: int) -> Any:
    start, ends = np.random.default_rng(seed).uniform, []
    while problem.state.evaluations < budget:
        end = scipy.optimize.minimize(
            lambda x: -problem(x), start(*np.transpose(box)), method="L-BFGS-B", bounds=box
        )
        ends.append((end.x, end.fun))
    return distinct_best(*zip(*ends[:-1], strict=True), np.ptp(box))


def by_shgo(problem: Any, box: Any, seed: int, budget: int) -> Any:
    found = scipy.optimize.shgo(lambda x: -problem(x), box, n=2048, sampling_method="sobol")
    return distinct_best(found.xl, found.funl, np.ptp(box))


SOLVERS = {
    "swarmin": lambda p, box, seed, budget: by_swarmin(
        p, box, seed, global_only=True, maxfev=budget
    ),
    "GIPSO": lambda p, box, seed, budget: by_swarmin(
        p, box, seed, method="gipso", threshold=0.1 - p.optimum.y
    ),
    "shgo": by_shgo,
    "L-BFGS-B": by_restarts,
}


def solve(task: tuple[str, int, int]) -> tuple[float, int, int]:
    """Return the true optima found (a mean over the accuracies), their number, and the points."""
    solver, index, seed = task
    problem = ioh.get_problem(1101 + index, 1, DIMS[index], ioh.ProblemClass.CEC2013)
    box = list(zip(problem.bounds.lb, problem.bounds.ub, strict=True))
    points, values = SOLVERS[solver](problem, box, seed, BUDGETS[index])
    peaks: list[tuple[Any, float]] = []
    for x, value in zip(points, values, strict=True):
        if all(np.linalg.norm(x - other) > problem.rho for other, _ in peaks):
            peaks.append((x, abs(value + problem.optimum.y)))
    found = [
        min(sum(miss <= accuracy for _, miss in peaks), problem.n_optima) for accuracy in ACCURACIES
    ]
    return float(np.mean(found)), problem.n_optima, len(points)


def column(solver: str, seeds: int) -> list[str]:
    indices = [i for i, dim in enumerate(DIMS) if solver != "shgo" or dim <= 3]
    outcomes = on_all_cores(solve, [(solver, i, seed) for i in indices for seed in range(seeds)])
    found, existing, returned = np.reshape(outcomes, (len(indices), seeds, 3)).mean(axis=1).T
    true_shares = [
        f"{100 * a / b:.0f}%" if b else "-" for a, b in zip(found, returned, strict=True)
    ]
    cells = [
        f"{ratio:.2f} ({share})" for ratio, share in zip(found / existing, true_shares, strict=True)
    ]
    mean = f"{(found / existing).mean():.3f} ({100 * found.sum() / returned.sum():.1f}%)"
    return [*cells, *["-"] * (len(DIMS) - len(cells)), mean]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="for swarmin; each peer runs once")
    seeds = parser.parse_args().seeds
    nine = [swarmin.find_minima("cosine_grid", threshold=0.02, rng=seed) for seed in range(100)]
    budget = next(
        n
        for n in range(200, 10**5, 100)
        if all(
            len(swarmin.find_minima("cosine_grid", threshold=0.02, maxfev=n, rng=s)) == 9
            for s in range(100)
        )
    )
    row = [sum(len(each) == 9 for each in nine), np.median([each.nfev for each in nine]), budget]
    head = ["seeds that find all nine", "median evaluations", "a budget that suffices for all"]
    print_table("GIPSO's function, 100 seeds", head, [row])
    columns = [column(solver, seeds if solver == "swarmin" else 1) for solver in SOLVERS]
    rows = zip([*range(1, 21), "mean"], [*DIMS, ""], *columns, strict=True)
    print_table(
        "Peak ratio (share of returned points that are true optima)",
        ["problem", "dimensions", *SOLVERS],
        rows,
    )


if __name__ == "__main__":
    main()
