"""Few runs of a simulator, beside NLopt's BOBYQA and COBYLA and SciPy's COBYQA.

Every score is the share of targets that the point returned truly reaches.
"""

import argparse
import os
import time
from collections.abc import Sequence
from functools import partial
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each run gets one core

import numpy as np
from common import on_all_cores, print_table
from problems import simulated
from problems.constrained import CONSTRAINED
from scipy.optimize import rosen
from simulator_solvers import SOLVERS

import swarmin

INSTANCES = range(6, 11)  # 1 to 5 were used for tuning
FLAWS = ("exact", "six digits", "four digits", "1% noise")
CONSTRAINED_BUDGETS = (20, 100)  # runs for each dimension


def solve(task: tuple[str, Any, Sequence[int], int]) -> list[float]:
    solver, make, budgets, seed = task
    simulator = make()
    answers = SOLVERS[solver](simulator, [n * len(simulator.bounds) for n in budgets], seed)
    return [simulator.score(x) for x in answers]


def scores(solver: str, cases: Sequence[Any], budgets: Sequence[int]) -> list[float]:
    tasks = [(solver, make, budgets, seed) for seed, make in enumerate(cases)]
    return np.mean(on_all_cores(solve, tasks), axis=0).tolist()


def instances_for(solver: str) -> range:
    return INSTANCES[:1] if solver == "COBYQA" else INSTANCES  # it takes 5 to 20 ms a step


def flawed_bbob(solver: str) -> list[float]:
    runs = [(f, dim, i) for i in instances_for(solver) for f in range(1, 25) for dim in (4, 8)]
    suites = ([partial(simulated.bbob, flaw, *run) for run in runs] for flaw in FLAWS)
    return [scores(solver, cases, [50])[0] for cases in suites]


def with_constraints(solver: str) -> list[float]:
    instances = instances_for(solver)
    designs = [partial(simulated.design, name) for name in CONSTRAINED] * 4 * len(instances)
    runs = [(f, dim, i) for i in instances for f in range(1, 55) for dim in (3, 5)]
    coco = [partial(simulated.bbob_constrained, *run) for run in runs]
    return [s for cases in (designs, coco) for s in scores(solver, cases, CONSTRAINED_BUDGETS)]


def rounded_rosenbrock(seed: int) -> float:
    result = swarmin.minimize(
        lambda x: simulated.printed(rosen(x)), (-5, 5), dim=5, maxfev=1000, rng=seed
    )
    return float(rosen(result.x))


def own_milliseconds(dim: int, outputs: int) -> float:
    normals = np.random.default_rng(dim).normal(size=(outputs, dim))

    def simulate(x: Any) -> Any:
        cost = simulated.printed(((x - 1) ** 2).sum() + np.sin(3 * x).sum())
        return (cost, normals @ x + 0.1 * (x @ x) - 1) if outputs else cost

    limits = swarmin.OutputConstraint(-np.inf, np.zeros(outputs)) if outputs else ()
    started = time.process_time()
    result = swarmin.minimize(
        simulate, (-5, 5), dim=dim, constraints=limits, maxfev=50 * dim, rng=1
    )
    return 1e3 * (time.process_time() - started) / result.nfev


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solvers", nargs="+", choices=list(SOLVERS), default=list(SOLVERS))
    solvers = parser.parse_args().solvers
    rows = ([solver, *flawed_bbob(solver)] for solver in solvers)
    print_table("BBOB in 4-D and 8-D, 50 x D runs", ["solver", *FLAWS], rows)
    head = [f"{suite}, {n} x D" for suite in ("design", "COCO") for n in CONSTRAINED_BUDGETS]
    rows = ([solver, *with_constraints(solver)] for solver in solvers if solver != "BOBYQA")
    print_table("With constraints, all outputs at six digits", ["solver", *head], rows)
    if "swarmin" not in solvers:
        return
    values = np.array(on_all_cores(rounded_rosenbrock, range(51)))
    row = [np.median(values), f"{(values <= 1e-6).sum()} of {len(values)}"]
    print_table("5-D Rosenbrock, six digits, 1000 runs", ["median", "at most 1e-6"], [row])
    counts = (0, 5, 50)
    rows = ([dim, *(own_milliseconds(dim, count) for count in counts)] for dim in (2, 5, 10, 20))
    print_table("Own time in ms an evaluation, by outputs", ["dimensions", *counts], rows)


if __name__ == "__main__":
    main()
