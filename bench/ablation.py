"""The default method's score with each part left out in turn, on the problems used for tuning."""

import contextlib
import itertools
import math
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import cocoex
import integers
import ioh
import numpy as np
from common import on_all_cores, print_table, share_won
from problems import cec
from problems.integer import PROGRAMMES
from rugged import peer_values

from swarmin import Auto, _core
from swarmin._problem.problem import make_problem

TARGETS = np.logspace(2, -8, 51)
GAPS = np.array([0.1, 0.05, 0.02, 0.01, 0.005, 1e-9])


def no_share(*strategies: str) -> dict[str, float]:
    return {f"{kind}share_{name}": 0 for name in strategies for kind in ("", "mixed_")}


# Changes to the constants in csrc/src/method/tuning_table.h, and the kinds of suite that they touch
PARTS: dict[str, tuple[dict[str, float], str]] = {
    "nothing": ({}, "real mixed whole"),
    "quasi-Newton search": ({"polish": 0, **no_share("multistart", "basin_hopping")}, "real mixed"),
    "coordinate search": (no_share("coordinate_search"), "real mixed"),
    "IPOP-CMA-ES": (no_share("ipop_cmaes"), "real mixed"),
    "hops": (no_share("basin_hopping"), "real mixed"),
    "local CMA-ES": (no_share("local_cmaes"), "real mixed"),
    "differential evolution": (no_share("evolution"), "real mixed"),
    "its drifting": ({"drifting_budget": 1e9}, "real"),
    "swarm": (no_share("pso"), "mixed"),
    "its crossover": ({"pso_crossover": 0}, "mixed"),
    "its shrinking": ({"pso_shrinkage": 0}, "mixed"),
    "annealing": ({"climb_patience": 0, **no_share("annealing", "reheating")}, "mixed whole"),
    "its slopes": ({"unscreened_moves": 1}, "whole"),
}


def least(part: str, f: Any, problem: Any, vectorized: bool = False, **limits: float) -> float:
    run = _core.Run(problem, {**Auto()._options, **limits}, tuning=PARTS[part][0])
    run.run_python(f, (), vectorized, _core.NO_LIMIT, math.inf)
    return float(run.fun)


def box_of(bounds: Any, integrality: Any = None, constraints: Any = ()) -> Any:
    return make_problem(None, bounds, None, None, constraints, integrality)


def coco(
    suite: str, dim: int, budget: int, function: int, seed: int, part: str, first_instance: int = 1
) -> float:
    """The share of targets reached."""
    problems = cocoex.Suite(
        suite,
        f"instances:{first_instance + seed % 5}",
        f"dimensions:{dim} function_indices:{function}",
    )
    f = problems[0]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        f._best_parameter("print")  # COCO's only way to tell where a minimum is
        targets = f(np.loadtxt(next(Path().iterdir()))) + TARGETS
    box = box_of(
        np.c_[f.lower_bounds, f.upper_bounds], np.arange(dim) < f.number_of_integer_variables
    )
    value = least(part, f, box, maxfev=budget * dim, target=targets[-1], seed=100 * function + seed)
    return float((value <= targets).mean())


def competition(suite: str, number: int, seed: int, part: str) -> float:
    """The share of ARRDE's runs that are beaten."""
    f = cec.Counted(suite, number)
    value = least(part, f.of_columns, box_of(f.bounds), True, maxfev=f.budget, seed=seed)
    return share_won([value], peer_values("ARRDE", suite)[str(number)])


def bits(number: int, seed: int, part: str) -> float:
    """Whether a run of the (1+1) EA is beaten."""
    f = ioh.get_problem(number, 1, integers.BITS, ioh.ProblemClass.PBO)
    box = box_of([(0, 1)] * integers.BITS, True)
    value = least(part, lambda x: -f(x.astype(int)), box, maxfev=integers.BUDGET, seed=seed)
    return share_won([value], [-integers.one_plus_one(f, np.random.default_rng(seed))])


def programme(name: str, seed: int, part: str) -> float:
    """The share of the gaps to the optimum that are closed, with a tenth of the usual budget."""
    p = PROGRAMMES[name](np.random.default_rng(seed))
    optimum = p.optimum()
    box = box_of([(0, p.most)] * len(p.costs), True, p.constraint)
    targets = optimum + GAPS * abs(optimum)
    value = least(
        part, p.costs.dot, box, maxfev=integers.BUDGET // 10, target=targets[-1], seed=seed
    )
    return float((value <= targets).mean())


def coco_runs(*setting: Any, seeds: int) -> list[Callable[[str], float]]:
    return [partial(coco, *setting, *run) for run in itertools.product(range(1, 25), range(seeds))]


SUITES: dict[str, tuple[str, list[Callable[[str], float]]]] = {
    "BBOB, 10-D, 1000 x D": ("real", coco_runs("bbob", 10, 1000, seeds=20)),
    "10000 x D": ("real", coco_runs("bbob", 10, 10000, seeds=15)),
    "CEC": (
        "real",
        [
            partial(competition, name, number, number)
            for name, suite in cec.SUITES.items()
            for number in suite.numbers
            if number % 2
        ],
    ),
    "mixint, 5-D, 200 x D": ("mixed", coco_runs("bbob-mixint", 5, 200, seeds=20)),
    "10-D, 2000 x D": ("mixed", coco_runs("bbob-mixint", 10, 2000, seeds=15)),
    "PBO": ("whole", [partial(bits, i, seed) for i in range(1, 26, 2) for seed in range(4)]),
    "programmes": ("whole", [partial(programme, p, seed) for p in PROGRAMMES for seed in range(5)]),
}


def score(task: tuple[Callable[[str], float], str]) -> float:
    run, part = task
    return run(part)


def scores_without(part: str) -> dict[str, Any]:
    return {
        name: np.array(on_all_cores(score, [(run, part) for run in runs]), float)
        for name, (kind, runs) in SUITES.items()
        if kind in PARTS[part][1]
    }


def row_without(part: str, whole: dict[str, Any]) -> list[str]:
    changes = {name: found - whole[name] for name, found in scores_without(part).items()}
    pooled = np.concatenate(list(changes.values()))
    cells = [f"{changes[name].mean():+.3f}" if name in changes else "" for name in SUITES]
    return [part, *cells, f"{pooled.mean():+.3f} ± {pooled.std() / len(pooled) ** 0.5:.3f}"]


def main() -> None:
    whole = scores_without("nothing")
    first = ["nothing", *(f"{found.mean():.3f}" for found in whole.values()), ""]
    rows = itertools.chain([first], (row_without(part, whole) for part in list(PARTS)[1:]))
    print_table("Score, and its change", ["left out", *SUITES, "all runs"], rows)


if __name__ == "__main__":
    main()
