"""Bits and whole numbers: IOH's PBO suite, integer programmes, and a portfolio with switches."""

import os
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each run gets one core

import ioh
import numpy as np
from common import on_all_cores, print_table, share_won
from problems.integer import PROGRAMMES
from problems.portfolio import Portfolio

import swarmin

BUDGET = 10_000
BITS = 100
SEEDS = range(101, 111)  # lower ones were used for tuning


def one_plus_one(problem: ioh.ProblemType, rng: np.random.Generator) -> float:
    """Flips each bit with a chance of 1 / n, and at least one; accepts ties."""
    best = rng.integers(2, size=BITS)
    value = problem(best)
    counts = rng.binomial(BITS, 1 / BITS, 3 * BUDGET)
    for count in counts[counts > 0][: BUDGET - 1]:
        child = best.copy()
        child[rng.choice(BITS, count, replace=False)] ^= 1
        if (new := problem(child)) >= value:
            best, value = child, new
    return value


def solve_pbo(task: tuple[str, int, int]) -> float:
    """The instance, which shuffles or flips the bits and scales the value, follows the seed."""
    solver, number, seed = task
    problem = ioh.get_problem(number, (1, 7, 57)[seed % 3], BITS, ioh.ProblemClass.PBO)
    if solver != "swarmin":
        return -one_plus_one(problem, np.random.default_rng(seed))
    return -swarmin.maximize(
        lambda x: problem(x.astype(int)),
        (0, 1),
        dim=BITS,
        integrality=True,
        maxfev=BUDGET,
        rng=seed,
    ).fun


def pbo_shares() -> dict[int, float]:
    numbers, seeds = range(1, 26), range(102, 111)
    ours, theirs = (
        np.reshape(
            on_all_cores(solve_pbo, [(solver, i, s) for i in numbers for s in seeds]), (25, 3, 3)
        )
        for solver in ("swarmin", "(1+1) EA")
    )
    return {
        i: float(
            np.mean([share_won(a, b) for a, b in zip(ours[i - 1].T, theirs[i - 1].T, strict=True)])
        )
        for i in numbers
    }


def solve_programme(task: tuple[str, int]) -> tuple[float, float]:
    """Return the gap in percent, and the seconds."""
    name, seed = task
    programme = PROGRAMMES[name](np.random.default_rng(seed))
    started = time.process_time()
    result = swarmin.minimize(
        lambda x: programme.costs @ x,
        [(0, programme.most)] * len(programme.costs),
        constraints=programme.constraint,
        integrality=True,
        maxfev=BUDGET,
        rng=seed,
    )
    seconds, optimum = time.process_time() - started, programme.optimum()
    return 100 * abs(result.fun / optimum - 1) if result.success else np.inf, seconds


def solve_portfolio(seed: int) -> tuple[float, float]:
    p = Portfolio(np.random.default_rng(seed))
    started = time.process_time()
    result = swarmin.minimize(
        p.variance,
        p.bounds,
        constraints=p.constraints,
        integrality=p.integrality,
        maxfev=BUDGET,
        rng=seed,
    )
    seconds = time.process_time() - started
    return 100 * abs(result.fun / p.optimum() - 1) if result.success else np.inf, seconds


def summary(name: str, runs: list[tuple[float, float]]) -> list[object]:
    gaps, seconds = np.transpose(runs)
    return [name, f"{(gaps < 1e-4).sum()} of {len(gaps)}", f"{gaps.max():.2f}", np.median(seconds)]


def main() -> None:
    shares = pbo_shares()
    odd, even = (np.mean([s for i, s in shares.items() if i % 2 == rest]) for rest in (1, 0))
    lost = ", ".join(str(i) for i, share in shares.items() if share < 0.4)
    row = [np.mean(list(shares.values())), odd, even, lost]
    print_table("PBO: pairs won against a (1+1) EA", ["all", "odd", "even", "lost on"], [row])
    rows = [
        summary(name, on_all_cores(solve_programme, [(name, seed) for seed in SEEDS]))
        for name in PROGRAMMES
    ]
    rows.append(summary("3 assets of 10", on_all_cores(solve_portfolio, SEEDS)))
    print_table("With constraints", ["problem", "optimal", "worst gap, %", "seconds"], rows)


if __name__ == "__main__":
    main()
