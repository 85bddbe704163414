"""Residuals and gradients: the evaluations that they save, and the time of many small fits."""

import itertools
from typing import Any

import numpy as np
import scipy.optimize
from common import fastest_of_each, geometric_mean, on_all_cores, print_table
from problems import more_garbow_hillstrom
from problems.fits import FITS, Fit
from scipy.optimize import least_squares, rosen, rosen_der

import swarmin

SEEDS = 5
NAMES = [*(name for name in FITS if "cluster" not in name), *more_garbow_hillstrom.STATED]


def problem_named(name: str) -> Fit:
    return FITS[name]() if name in FITS else more_garbow_hillstrom.problem(name)


def evaluations(task: tuple[str, bool, int]) -> tuple[bool, int]:
    """To the best value, or else the default budget."""
    name, residuals, seed = task
    fit = problem_named(name)
    fun = fit.residuals if residuals else fit.objective
    result = swarmin.minimize(fun, fit.bounds, residuals=residuals, target=fit.target, rng=seed)
    return result.success, result.nfev


def to_six_digits() -> None:
    tasks = list(itertools.product(NAMES, (True, False), range(SEEDS)))
    found = np.reshape(on_all_cores(evaluations, tasks), (len(NAMES), 2, SEEDS, 2))
    solved, costs = found[..., 0].sum(axis=2), np.median(found[..., 1], axis=2)
    rows: list[list[Any]] = [
        [name, *(f"{costs[i, way]:.0f} ({solved[i, way]})" for way in (0, 1))]
        for i, name in enumerate(NAMES)
    ]
    means = [f"{geometric_mean(costs[:, way]):.0f} ({solved[:, way].sum()})" for way in (0, 1)]
    head = ["problem", "residuals", "their sum of squares"]
    title = f"Median evaluations (runs solved, of {SEEDS})"
    print_table(title, head, [*rows, ["geometric mean (all runs)", *means]])


def calls_to_target(solver: str, box: tuple[float, float], x0: Any, seed: int) -> float:
    values = []

    def both(x: Any) -> tuple[float, Any]:
        values.append(rosen(x))
        return values[-1], rosen_der(x)

    if solver == "swarmin":
        swarmin.minimize(both, [box] * 50, x0=x0, jac=True, target=1e-6, rng=seed)
    else:
        start = np.random.default_rng(seed).uniform(*box, 50) if x0 is None else x0
        options = {"ftol": 0, "gtol": 1e-9}
        scipy.optimize.minimize(both, start, jac=True, bounds=[box] * 50, options=options)
    return next((count for count, value in enumerate(values, 1) if value <= 1e-6), np.inf)


def with_gradient() -> None:
    rows = []
    usual = np.tile([-1.2, 1], 25)
    for box, x0 in [((-30, 30), None), ((-5, 5), None), ((-5, 10), None), ((-5, 10), usual)]:
        ours, theirs = (
            [calls_to_target(solver, box, x0, seed) for seed in range(21)]
            for solver in ("swarmin", "L-BFGS-B")
        )
        cells = [f"{np.median(each):.0f} ({np.isfinite(each).sum()})" for each in (ours, theirs)]
        start = "random" if x0 is None else "(-1.2, 1, ...)"
        rows.append([box, start, *cells, float(np.median(ours) / np.median(theirs))])
    head = ["box", "start", "swarmin", "L-BFGS-B", "ratio"]
    print_table("50-D Rosenbrock to 1e-6: median calls (runs that get there, of 21)", head, rows)


def many_fits(count: int = 10_000) -> None:
    import numba

    rng, t = np.random.default_rng(0), np.linspace(0, 8, 20)
    size, rate, offset = rng.uniform([1, 0.2, -1], [8, 2, 1], (count, 3)).T[:, :, None]
    curves = size * np.exp(-rate * t) + offset + rng.normal(0, 0.05, (count, len(t)))
    bounds, guess = [(0, 20), (0, 5), (-5, 5)], [3, 1, 0]
    doubles = numba.types.CPointer(numba.types.float64)

    @numba.cfunc(numba.types.void(numba.types.uintp, doubles, doubles, doubles))
    def compiled(dim: int, p: Any, residuals: Any, y: Any) -> None:
        for i in range(len(t)):
            residuals[i] = p[0] * np.exp(-p[1] * t[i]) + p[2] - y[i]

    @numba.njit
    def for_scipy(p: Any, y: Any) -> Any:
        return p[0] * np.exp(-p[1] * t) + p[2] - y

    sums = {}

    def ours() -> None:
        fits = swarmin.minimize_many(compiled, bounds, run_args=curves, residuals=len(t), rng=1)
        sums["swarmin"] = fits.fun

    def theirs(name: str, **keywords: Any) -> None:
        fits = (least_squares(for_scipy, guess, args=(y,), **keywords) for y in curves)
        sums[name] = np.array([2 * fit.cost for fit in fits])

    for_scipy(np.ones(3), curves[0])
    times = fastest_of_each(
        ours,
        lambda: theirs("`least_squares`", bounds=np.transpose(bounds)),
        lambda: theirs('the same, with `method="lm"` and no bounds', method="lm"),
        rounds=1,
    )
    rows = [
        [name, time, time / times[0], np.count_nonzero(sums["swarmin"] > found * (1 + 1e-9))]
        for (name, found), time in zip(sums.items(), times, strict=True)
    ]
    head = ["solver", "seconds", "ratio", "fits where ours is worse"]
    print_table(f"{count:,} fits on one thread", head, rows)


if __name__ == "__main__":
    to_six_digits()
    with_gradient()
    many_fits()
