"""The default method's own cost beside pygmo's self-adaptive DE, on one thread.

Each library runs its own objective, and both get the same budgets, which arguments may give.
"""

import sys
from functools import partial

import pygmo
from common import fastest_of_each, geometric_mean, print_table

import swarmin

BOXES = {"rastrigin": (-5.12, 5.12), "rosenbrock": (-5, 10), "ackley": (-15, 30)}  # pygmo's own
DIMS = (2, 10, 30, 100, 200, 1000)
BUDGETS = (20_000, 100_000)
POPULATION = 50


def run_auto(name: str, dim: int, budget: int) -> int:
    return swarmin.minimize(name, BOXES[name], dim=dim, maxfev=budget, rng=1).nfev


def run_sade(name: str, dim: int, budget: int) -> int:
    population = pygmo.population(getattr(pygmo, name)(dim), POPULATION, seed=1)
    sade = pygmo.sade(gen=budget // POPULATION - 1, ftol=0, xtol=0, seed=1)
    return int(pygmo.algorithm(sade).evolve(population).problem.get_fevals())


def nanoseconds(name: str, dim: int, budget: int) -> list[float]:
    """For each evaluation: ours and theirs."""
    runs = [partial(run, name, dim, budget) for run in (run_auto, run_sade)]
    times = fastest_of_each(*runs, rounds=5 if dim * budget < 1e7 else 2)
    return [1e9 * time / run() for time, run in zip(times, runs, strict=True)]


def main(budget: int) -> None:
    rows, ratios = [], []
    for name in BOXES:
        pairs = [nanoseconds(name, dim, budget) for dim in DIMS]
        ratios += [theirs / ours for ours, theirs in pairs]
        rows.append([name, *(f"{theirs / ours:.2f} ({ours:.0f})" for ours, theirs in pairs)])
    title = f"With {budget:,} evaluations: `sade`'s time over `auto`'s (and `auto`'s in ns)"
    print_table(title, ["function", *(f"{dim}-D" for dim in DIMS)], rows)
    print(f"\nGeometric mean: {geometric_mean(ratios):.2f}; least: {min(ratios):.2f}")


if __name__ == "__main__":
    for evaluations in map(int, sys.argv[1:] or BUDGETS):
        main(evaluations)
