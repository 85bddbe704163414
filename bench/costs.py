"""What each method and feature costs, beside plain PSO in the same run."""

import subprocess
import sys
from functools import partial
from typing import Any

import numba
from common import fastest_of_each, print_table
from numba import types

import swarmin
from swarmin import PSO


@numba.cfunc(types.float64(types.uintp, types.CPointer(types.float64), types.voidptr))
def compiled_sphere(dim: int, x: Any, user: Any) -> float:
    total = 0.0
    for j in range(dim):
        total += x[j] * x[j]
    return total


def compare(label: str, base: dict[str, Any], **changes: Any) -> list[object]:
    runs = [partial(swarmin.minimize, rng=1, **options) for options in (base, {**base, **changes})]
    times = fastest_of_each(*runs, rounds=9)
    plain, changed = (1e9 * time / run().nfev for time, run in zip(times, runs, strict=True))
    return [label, plain, changed, changed / plain]


def import_times() -> tuple[float, float]:
    script = "from time import perf_counter as now; a = now(); import numpy; b = now()"
    script += "; import swarmin; print(b - a, now() - b)"
    samples = [subprocess.check_output([sys.executable, "-c", script]).split() for _ in range(15)]
    numpy, ours = (min(map(float, column)) for column in zip(*samples, strict=True))
    return numpy, ours


def main() -> None:
    usual = {"fun": "rastrigin", "dim": 30, "method": "pso", "maxiter": 1000}
    rows = [
        compare(f"`{method}`, 30-D Rastrigin", usual, method=method)
        for method in ("qipso", "reduction", "sbpso")
    ]
    rows += [
        compare(
            f"`{method.__name__.lower()}`, 30 particles, 30-D Rastrigin", usual, method=method(30)
        )
        for method in (swarmin.GPSO, swarmin.IGPSO)
    ]
    for name, particles, dim in (
        ("rastrigin", 30, 30),
        ("rosenbrock", 30, 30),
        ("rosenbrock", 40, 2),
    ):
        base = {**usual, "fun": name, "dim": dim, "method": PSO(particles)}
        rows += [
            compare(
                f"{topology}, {particles} x {dim}-D {name}",
                base,
                method=PSO(particles, topology=topology),
            )
            for topology in ("ring", "von_neumann")
        ]
    budget = {"fun": "rastrigin", "dim": 10, "method": "pso", "maxfev": 100_000}
    sphere = {"fun": "sphere", "bounds": (-5, 5), "dim": 10, "method": "pso", "maxiter": 1000}
    rows += [
        compare("`auto`, 10-D Rastrigin, 100,000 evaluations", budget, method="auto"),
        compare("a numba sphere, 10-D", sphere, fun=compiled_sphere),
        compare("a converged swarm (50,000 iterations), 10-D sphere", sphere, maxiter=50_000),
    ]
    print_table("In ns per evaluation", ["case", "plain PSO", "this", "ratio"], rows)
    numpy, ours = import_times()
    print(f"\nImporting adds {1e3 * ours:.0f} ms to NumPy's {1e3 * numpy:.0f}: {ours / numpy:.2f}")


if __name__ == "__main__":
    main()
