"""The default method's score with each part left out in turn, on the instances used for tuning.

Each variant is a build of its own, so this needs meson-python, Cython and NumPy installed.
"""

import contextlib
import itertools
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import cocoex
import numpy as np
from bbob import FinishedError, Scored
from common import on_all_cores, print_table

import swarmin

# The bits of SW_WITHOUT, in csrc/src/search/search.h
PARTS = {
    "nothing": 0,
    "quasi-Newton search": 1,
    "coordinate scan": 2,
    "growing Gaussians": 4,
    "hops": 8,
    "local Gaussians": 16,
    "swarm": 32,
    "its crossover": 64,
    "its shrinking": 128,
    "its learned basis": 256,
}
# suite, dimensions, evaluations for each, seeds
SUITES = [("bbob", 5, 5000, 2), ("bbob", 10, 1000, 1), ("bbob-mixint", 10, 2000, 1)]


def solve(task: tuple[str, int, int, int, int, int]) -> float:
    suite, dim, budget, function, instance, seed = task
    problems = cocoex.Suite(
        suite, f"instances:{instance}", f"dimensions:{dim} function_indices:{function}"
    )
    problem = problems[0]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        problem._best_parameter("print")  # COCO's only way to tell where a minimum is
        minimum = problem(np.loadtxt(next(Path().iterdir())))
    f = Scored(problem, minimum, budget * dim)
    box = list(zip(problem.lower_bounds, problem.upper_bounds, strict=True))
    integers = np.arange(dim) < problem.number_of_integer_variables
    with contextlib.suppress(FinishedError):
        swarmin.minimize(
            f,
            box,
            integrality=integers,
            maxfev=f.budget,
            rng=1000 * seed + 10 * function + instance,
        )
    return float(np.isfinite(f.all_hits()).mean())


def scores() -> list[list[float]]:
    return [
        on_all_cores(
            solve,
            [
                (*suite, *rest)
                for rest in itertools.product(range(1, 25), range(1, 6), range(seeds))
            ],
        )
        for *suite, seeds in SUITES
    ]


def scores_without(bits: int, folder: Path) -> list[Any]:
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation"]
    flags = [
        f"-Cbuild-dir={folder / 'build'}",
        "-Csetup-args=-Doptimization=1",
        f"-Csetup-args=-Dc_args=-DSW_WITHOUT={bits}",
    ]
    target = folder / str(bits)
    subprocess.run(
        [*install, *flags, f"--target={target}", Path(__file__).parent.parent], check=True
    )
    printed = subprocess.check_output(
        [sys.executable, __file__, "score"], env={**os.environ, "PYTHONPATH": str(target)}
    )
    location, found = json.loads(printed.splitlines()[-1])
    if not location.startswith(str(target)):
        raise RuntimeError(f"{location} hides the variant; uninstall the editable swarmin")
    return [np.array(each) for each in found]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {part: scores_without(bits, Path(folder)) for part, bits in PARTS.items()}
    whole = results.pop("nothing")
    rows = [
        [
            "nothing",
            *(f"{each.mean():.3f}" for each in whole),
            f"{np.concatenate(whole).mean():.3f}",
        ]
    ]
    for part, found in results.items():
        changes = [each - base for each, base in zip(found, whole, strict=True)]
        pooled = np.concatenate(changes)
        overall = f"{pooled.mean():+.3f} ± {pooled.std() / len(pooled) ** 0.5:.3f}"
        rows.append([part, *(f"{change.mean():+.3f}" for change in changes), overall])
    head = [
        "left out",
        *(f"{suite}, {dim}-D, {budget} x D" for suite, dim, budget, _ in SUITES),
        "all runs",
    ]
    print_table("Share of targets, and its change", head, rows)


if __name__ == "__main__":
    if sys.argv[1:] == ["score"]:
        print(json.dumps([swarmin.__file__, scores()]))
    else:
        main()
