"""Calibrating spotpy's HYMOD rainfall-runoff model, beside spotpy's DDS."""

import contextlib
import io
from typing import Any

import numpy as np
import spotpy
from common import on_all_cores, print_table
from spotpy.examples.spot_setup_hymod_python import spot_setup
from spotpy.objectivefunctions import rmse

import swarmin

BOUNDS = [(1, 500), (0.1, 2), (0.1, 0.99), (0.001, 0.1), (0.1, 0.99)]  # the example's own
BUDGETS = (50, 100, 250)
SEEDS = range(11)


def by_swarmin(task: tuple[int, int]) -> float:
    budget, seed = task
    model = spot_setup()

    def error(x: Any) -> float:
        return rmse(model.evaluation(), model.simulation(x.tolist()))

    return swarmin.minimize(error, BOUNDS, maxfev=budget, rng=seed).fun


def by_dds(task: tuple[int, int]) -> float:
    budget, seed = task
    model = spot_setup(lambda observed, simulated: -rmse(observed, simulated))  # DDS maximises
    with contextlib.redirect_stdout(io.StringIO()):
        sampler = spotpy.algorithms.dds(model, dbformat="ram", save_sim=False, random_state=seed)
        sampler.sample(budget)
    return -float(sampler.getdata()["like1"].max())


def main() -> None:
    rows = []
    for name, solver in (("swarmin", by_swarmin), ("DDS", by_dds)):
        errors = [on_all_cores(solver, [(budget, seed) for seed in SEEDS]) for budget in BUDGETS]
        rows.append([name, *(f"{np.median(each):.4f} ({max(each):.3f})" for each in errors)])
    print_table("Median (and worst) RMSE over 11 seeds, by runs", ["solver", *BUDGETS], rows)


if __name__ == "__main__":
    main()
