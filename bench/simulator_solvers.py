"""swarmin and three model-based peers on a Simulator. Each returns its answer at every budget.

The peers work in the unit box, and restart from random points until the budget is spent. Their
answer is the best point that they have seen to be feasible, within the slack that scoring allows.
"""

import contextlib
import itertools
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import nlopt
import numpy as np
import scipy.optimize
from problems.simulated import Simulator

import swarmin


class SpentError(Exception):
    """The budget is spent."""


class Runs:
    """Runs the simulator once for each distinct point, however often a peer asks about it."""

    def __init__(self, simulator: Simulator, budget: int) -> None:
        self.simulator, self.budget = simulator, budget
        self.low, self.high = np.transpose(simulator.bounds).astype(float)
        self.seen: dict[bytes, tuple[float, list[float]]] = {}

    def __call__(self, u: Any) -> tuple[float, list[float]]:
        x = self.low + np.clip(np.nan_to_num(u), 0, 1) * (self.high - self.low)
        if self.simulator.integrality:
            x = np.where(self.simulator.integrality, x.round(), x)
        if x.tobytes() not in self.seen:
            if len(self.seen) == self.budget:
                raise SpentError
            self.seen[x.tobytes()] = self.simulator.report(x)
        return self.seen[x.tobytes()]

    def answer(self, budget: int) -> Any:
        runs = itertools.islice(self.seen.items(), budget)
        feasible = {x: cost for x, (cost, values) in runs if self.simulator.is_feasible(values)}
        return np.frombuffer(min(feasible, key=feasible.__getitem__)).copy() if feasible else None


def run_nlopt(algorithm: int, runs: Runs, start: Any) -> None:
    def output(index: int, u: Any, gradient: Any) -> float:
        try:
            cost, values = runs(u)
        except SpentError:  # NLopt cannot pass an exception on
            solver.force_stop()
            return 0
        return [cost, *values][index]

    solver = nlopt.opt(algorithm, len(start))
    solver.set_lower_bounds(0.0)
    solver.set_upper_bounds(1.0)
    solver.set_min_objective(partial(output, 0))
    for index, is_equality in enumerate(runs.simulator.equality, start=1):
        add = solver.add_equality_constraint if is_equality else solver.add_inequality_constraint
        add(partial(output, index))
    solver.set_xtol_abs(1e-8)
    solver.set_maxeval(2 * runs.budget)  # repeated points cost nothing, and might never end
    with contextlib.suppress(nlopt.RoundoffLimited, nlopt.ForcedStop):
        solver.optimize(start)


def run_cobyqa(runs: Runs, start: Any) -> None:
    lower = np.where(runs.simulator.equality, 0, -np.inf)
    limits = scipy.optimize.NonlinearConstraint(lambda u: runs(u)[1], lower, 0)
    scipy.optimize.minimize(
        lambda u: runs(u)[0],
        start,
        method="COBYQA",
        bounds=[(0, 1)] * len(start),
        constraints=[limits] if len(lower) else [],
        options={"initial_tr_radius": 0.25, "maxfev": 2 * runs.budget},
    )


def restarted(
    local: Callable[[Runs, Any], None], simulator: Simulator, budgets: Sequence[int], seed: int
) -> list[Any]:
    runs, draw = Runs(simulator, max(budgets)), np.random.default_rng(seed)
    with contextlib.suppress(SpentError), warnings.catch_warnings(action="ignore"):
        if simulator.x0 is not None:
            local(runs, (simulator.x0 - runs.low) / (runs.high - runs.low))
        while len(runs.seen) < runs.budget:
            local(runs, draw.uniform(size=len(runs.low)))
    return [runs.answer(budget) for budget in budgets]


def by_swarmin(simulator: Simulator, budgets: Sequence[int], seed: int) -> list[Any]:
    fun: Any = simulator.report
    options: dict[str, Any] = {"x0": simulator.x0, "integrality": simulator.integrality}
    if simulator.equality:
        lower = np.where(simulator.equality, 0, -np.inf)
        options["constraints"] = swarmin.OutputConstraint(lower, 0)
    else:
        fun = lambda x: simulator.report(x)[0]  # noqa: E731
    return [
        swarmin.minimize(fun, simulator.bounds, maxfev=budget, rng=seed, **options).x
        for budget in budgets
    ]


SOLVERS = {
    "swarmin": by_swarmin,
    "BOBYQA": partial(restarted, partial(run_nlopt, nlopt.LN_BOBYQA)),
    "COBYLA": partial(restarted, partial(run_nlopt, nlopt.LN_COBYLA)),
    "COBYQA": partial(restarted, run_cobyqa),
}
