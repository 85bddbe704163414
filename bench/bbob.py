"""The default method on COCO's BBOB suite, beside SciPy, IPOP-CMA-ES and pygmo.

The score is the share reached of 51 targets from 1e2 to 1e-8 above each of the 24 minima.
"""

import argparse
import contextlib
import itertools
import math
import os
import time
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each run gets one core

import cma
import cocoex
import numpy as np
import pygmo
import scipy.optimize
from common import geometric_mean, new_figure, on_all_cores, print_table, save

import swarmin

TARGETS = np.logspace(2, -8, 51)
BUDGETS = (100, 1000, 10_000)  # evaluations for each dimension
INSTANCES = range(6, 11)  # 1 to 5 were used for tuning


class FinishedError(Exception):
    """The budget is spent, or the last target reached."""


class Scored:
    """An objective that notes the evaluation at which each target is reached."""

    def __init__(self, problem: Any, minimum: float, budget: int) -> None:
        self.problem, self.budget, self.calls = problem, budget, 0
        self.waiting = [-math.inf, *(minimum + TARGETS[::-1]).tolist()]
        self.hits: list[float] = []

    def __call__(self, x: Any) -> float:
        if self.calls == self.budget or len(self.waiting) == 1:
            raise FinishedError
        self.calls += 1
        value = self.problem(x)
        while value <= self.waiting[-1]:
            self.waiting.pop()
            self.hits.append(self.calls)
        return value

    def all_hits(self) -> list[float]:
        return self.hits + [math.inf] * (len(TARGETS) - len(self.hits))


def run_cma(f: Scored, box: Any, seed: int) -> None:
    start = np.random.default_rng(seed).uniform
    options = {"bounds": [-5, 5], "seed": seed, "verbose": -9, "verb_log": 0}
    cma.fmin2(f, lambda: start(-4, 4, len(box)), 2, options, restarts=9)


def run_pygmo(f: Scored, box: Any, seed: int) -> None:
    class Problem:
        def fitness(self, x: Any) -> list[float]:
            return [f(x)]

        def get_bounds(self) -> Any:
            return tuple(np.transpose(box))

    pygmo.algorithm(pygmo.pso(gen=1000, seed=seed)).evolve(
        pygmo.population(Problem(), 30, seed=seed)
    )


SOLVERS = {
    "swarmin": lambda f, box, seed: swarmin.minimize(f, box, maxfev=f.budget, rng=seed),
    "IPOP-CMA-ES": run_cma,
    "SciPy differential_evolution": lambda f, box, seed: scipy.optimize.differential_evolution(
        f, box, rng=seed
    ),
    "SciPy dual_annealing": lambda f, box, seed: scipy.optimize.dual_annealing(f, box, rng=seed),
    "pygmo pso": run_pygmo,
}


def solve(task: tuple[str, int, int, int, int]) -> tuple[list[float], float]:
    """Restart a solver until the budget ends. Return its hits, and its seconds if it hit all."""
    solver, dim, budget, function, instance = task
    problem = cocoex.BareProblem("bbob", function, dim, instance)
    f = Scored(problem, problem.best_value(), budget * dim)
    started = time.process_time()
    with contextlib.suppress(FinishedError):
        for restart in itertools.count():
            SOLVERS[solver](f, [(-5.0, 5.0)] * dim, 100 * function + instance + 10_000 * restart)
    hits = f.all_hits()
    return hits, time.process_time() - started if hits[-1] < math.inf else math.inf


def run_suite(solver: str, dim: int, budget: int, instances: range) -> tuple[Any, Any]:
    """Return evaluations a dimension by (function, instance, target), and seconds."""
    tasks = [(solver, dim, budget, function, i) for function in range(1, 25) for i in instances]
    hits, times = zip(*on_all_cores(solve, tasks), strict=True)
    return np.reshape(hits, (24, len(instances), -1)) / dim, np.reshape(times, (24, -1))


def compare(instances: range) -> None:
    runs = {solver: run_suite(solver, 10, BUDGETS[-1], instances) for solver in SOLVERS}
    figure, axes = new_figure()
    spent, our_times, rows = np.geomspace(1, BUDGETS[-1], 200), runs["swarmin"][1], []
    for solver, (hits, times) in runs.items():
        axes.semilogx(spent, [(hits <= n).mean() for n in spent], label=solver)
        both = np.isfinite(times) & np.isfinite(our_times)
        slower = geometric_mean(times[both] / our_times[both])
        shares = [(hits <= n).mean() for n in BUDGETS]
        groups = [np.isfinite(hits[a:b]).mean() for a, b in ((0, 5), (5, 14), (14, 19), (19, 24))]
        rows.append(
            [solver, *(f"{share:.2f}" for share in shares + groups), f"{slower:.3g} ({both.sum()})"]
        )
    head = ["solver", *BUDGETS, "f1-5", "f6-14", "f15-19", "f20-24", "time to 1e-8 (runs)"]
    print_table(f"10-D, instances {instances[0]} to {instances[-1]}", head, rows)
    axes.set(
        xlabel="evaluations / dimensions",
        ylabel="share of targets reached",
        ylim=(0, 1),
        title="BBOB, 10-D",
    )
    axes.legend()
    save(figure, "bbob.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer-instances", type=int, default=2, help="0 skips the slow peers")
    peer_instances = parser.parse_args().peer_instances
    rows = [
        [dim, *(np.isfinite(run_suite("swarmin", dim, n, INSTANCES)[0]).mean() for n in BUDGETS)]
        for dim in (5, 10, 20)
    ]
    print_table("swarmin, told its budget, instances 6 to 10", ["dimensions", *BUDGETS], rows)
    if peer_instances:
        compare(INSTANCES[:peer_instances])


if __name__ == "__main__":
    main()
