"""Plain PSO beside pygmo, turboswarm and pyswarms, on one thread. Times are for whole runs."""

import contextlib
import tempfile
from functools import partial
from typing import Any

import numpy as np
import pygmo
import turboswarm
from common import fastest_of_each, geometric_mean, print_table

import swarmin

SIZES = [(30, 30, 1000), (40, 2, 1000), (1000, 100, 50), (33, 7, 1000), (101, 13, 300)]


def run_swarmin(fun: Any, box: Any, particles: int, iterations: int, **options: Any) -> None:
    swarmin.minimize(fun, box, method=swarmin.PSO(particles), maxiter=iterations, rng=1, **options)


def run_turboswarm(fun: Any, box: Any, particles: int, iterations: int, **options: Any) -> None:
    turboswarm.minimize(
        fun,
        box,
        n_particles=particles,
        max_iter=iterations,
        seed=1,
        record_history=False,
        **options,
    )


def run_pygmo(variant: Any, name: str, dim: int, particles: int, iterations: int) -> None:
    population = pygmo.population(getattr(pygmo, name)(dim), particles, seed=1)
    pygmo.algorithm(variant(gen=iterations, seed=1)).evolve(population)


def native_runs(name: str, particles: int, dim: int, iterations: int) -> list[partial[None]]:
    box = [(-5.12, 5.12) if name == "rastrigin" else (-5.0, 10.0)] * dim  # pygmo's own boxes
    return [
        partial(run_swarmin, name, box, particles, iterations),
        partial(run_turboswarm, name, box, particles, iterations),
        *(
            partial(run_pygmo, v, name, dim, particles, iterations)
            for v in (pygmo.pso, pygmo.pso_gen)
        ),
    ]


def native_objectives() -> None:
    rows = []
    for particles, dim, iterations in SIZES:
        for name in ("rastrigin", "rosenbrock"):
            times = fastest_of_each(*native_runs(name, particles, dim, iterations), rounds=9)
            ours, turbo, *by_pygmo = (1e9 * t / (particles * (iterations + 1)) for t in times)
            ratio = min(turbo, *by_pygmo) / ours
            rows.append(
                [name, f"{particles} x {dim}", iterations, ours, min(by_pygmo), turbo, ratio]
            )
    head = [
        "function",
        "particles x dimensions",
        "iterations",
        "swarmin",
        "pygmo",
        "turboswarm",
        "ratio",
    ]
    print_table("Each library's own objective, in ns per evaluation", head, rows)
    ratios = [row[-1] for row in rows]
    first, overall = geometric_mean(ratios[:6]), geometric_mean(ratios)
    print(f"\nGeometric mean: {first:.1f} over the first six, {overall:.1f} over all")


def python_objectives() -> None:
    rows = []
    callables = {
        "`x[0]`": lambda x: x[0],
        "`x[0] * x[0] + x[1] * x[1]`": lambda x: x[0] * x[0] + x[1] * x[1],
        "`np.dot(x, x)`": lambda x: np.dot(x, x),
        "`sum(v * v for v in x)`": lambda x: sum(v * v for v in x),
    }
    for dim in (2, 10, 30):
        for label, fun in callables.items():
            size = fun, [(-5.0, 5.0)] * dim, 30, 300
            ours, turbo = fastest_of_each(
                partial(run_swarmin, *size), partial(run_turboswarm, *size)
            )
            rows.append([label, dim, 1e9 * ours / 9030, 1e9 * turbo / 9030, turbo / ours])
    head = ["objective", "dimensions", "swarmin", "turboswarm", "ratio"]
    print_table("A Python objective, 30 particles, in ns per evaluation", head, rows)


def vectorized_objectives() -> None:
    from pyswarms.single import GlobalBestPSO

    def run_pyswarms(fun: Any, box: Any, particles: int, iterations: int) -> None:
        options = {"w": 0.729, "c1": 1.4955, "c2": 1.4955}
        swarm = GlobalBestPSO(particles, len(box), options, tuple(np.transpose(box)))
        swarm.optimize(fun, iterations, verbose=False)

    rows = []
    for particles, dim, iterations in SIZES[:3]:
        size = [(-5.0, 5.0)] * dim, particles, iterations
        times = fastest_of_each(
            partial(run_swarmin, lambda x: (x * x).sum(axis=0), *size, vectorized=True),
            partial(run_turboswarm, lambda x: (x * x).sum(axis=1), *size, vectorized=True),
            partial(run_pyswarms, lambda x: (x * x).sum(axis=1), *size),
            rounds=5,
        )
        each = [1e9 * t / (particles * (iterations + 1)) for t in times]
        rows.append([f"{particles} x {dim}", *each, each[1] / each[0], each[2] / each[0]])
    head = [
        "particles x dimensions",
        "swarmin",
        "turboswarm",
        "pyswarms",
        "ratio to turboswarm",
        "to pyswarms",
    ]
    print_table("A vectorized sphere, in ns per evaluation", head, rows)


def tiny_run() -> None:
    ours, turbo, *by_pygmo = fastest_of_each(*native_runs("rastrigin", 20, 2, 10), rounds=500)
    row = [1e6 * ours, 1e6 * min(by_pygmo), 1e6 * turbo, ours / min(by_pygmo)]
    head = ["swarmin", "pygmo", "turboswarm", "share of pygmo's"]
    print_table("A whole run of 20 particles, 2-D, 10 iterations, in microseconds", head, [row])


if __name__ == "__main__":
    native_objectives()
    python_objectives()
    # Importing pyswarms writes a log into the working folder.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        vectorized_objectives()
    tiny_run()
