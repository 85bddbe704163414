"""This build's speed beside another's: `python release.py PYTHON`, whose swarmin is the other.

Each build runs in a process of its own, and they take turns, so that a noisy spell hits them alike.
"""

import statistics
import subprocess
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

from common import print_table, seconds

ROUNDS = 60
FIRST_RUN = "swarmin.minimize(sum, [(0, 1)] * 2, method='pso', maxiter=1)"


def cases() -> dict[str, Any]:
    from costs import compiled_sphere

    from swarmin import PSO, find_minima, minimize

    def pso(fun: Any, particles: int, dim: int, maxiter: int, **more: Any) -> Any:
        return partial(
            minimize, fun, (-5, 5), dim=dim, method=PSO(particles), maxiter=maxiter, **more
        )

    def auto(fun: Any, dim: int, maxfev: int) -> Any:
        return partial(minimize, fun, (-5, 5), dim=dim, maxfev=maxfev)

    return {
        "PSO, Rastrigin, 30 x 30": pso("rastrigin", 30, 30, 1000),
        "PSO, Rosenbrock, 40 x 2": pso("rosenbrock", 40, 2, 5000),
        "PSO, Rosenbrock, 33 x 7": pso("rosenbrock", 33, 7, 3000),
        "PSO, Rastrigin, 1000 x 100": pso("rastrigin", 1000, 100, 20),
        "PSO, numba, 30 x 10": pso(compiled_sphere, 30, 10, 3000),
        "PSO, Python, 30 x 10": pso(lambda x: x[0], 30, 10, 1000),
        "PSO, vectorized, 30 x 10": pso(lambda x: x[0], 30, 10, 1000, vectorized=True),
        "PSO, 20 x 2, 10 iterations": pso("sphere", 20, 2, 10),
        "PSO, 10,000 x 100, two threads": pso("rastrigin", 10_000, 100, 10, workers=2),
        "auto, Rastrigin, 2-D": auto("rastrigin", 2, 50_000),
        "auto, Rastrigin, 10-D": auto("rastrigin", 10, 30_000),
        "auto, Rosenbrock, 30-D": auto("rosenbrock", 30, 30_000),
        "auto, Ackley, 100-D": auto("ackley", 100, 10_000),
        "auto, Python, 10-D": auto(lambda x: abs(x[0] - x[1]), 10, 10_000),
        "auto, 2-D, 100 evaluations": auto("sphere", 2, 100),
        "all minima, Rastrigin, 2-D": partial(find_minima, "rastrigin", maxfev=50_000),
    }


def serve() -> None:
    """Time each case that standard input names."""
    runs = cases()
    for name in sys.stdin:
        run = partial(runs[name.strip()], rng=1)
        print(min(seconds(run) for _ in range(3)) / run().nfev, flush=True)


def summarise(label: str, pairs: list[list[float]]) -> list[object]:
    """Each one's best time, and the median ratio of neighbouring times."""
    ratio = statistics.median(ours / theirs for theirs, ours in pairs)
    return [label, *map(min, zip(*pairs, strict=True)), ratio]


def compare_imports(pythons: Sequence[str]) -> None:
    """NumPy is imported first, and not counted."""
    rows = []
    for label, then in (("import", "pass"), ("import and a first run", FIRST_RUN)):
        script = "import numpy; from time import perf_counter as now; start = now()"
        script += f"; import swarmin; {then}; print(now() - start)"
        times = [
            [1e3 * float(subprocess.check_output([python, "-c", script])) for python in pythons]
            for _ in range(ROUNDS // 2)
        ]
        rows.append(summarise(label, times))
    print_table("In milliseconds", ["case", "other", "this", "ratio"], rows)


def main(other: str) -> None:
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    servers = [subprocess.Popen([python, __file__], **pipes) for python in (other, sys.executable)]

    def time(server: Any, name: str) -> float:
        print(name, file=server.stdin, flush=True)
        return 1e9 * float(server.stdout.readline())

    rows = []
    for name in cases():
        times = [[time(server, name) for server in servers] for _ in range(ROUNDS)]
        rows.append(summarise(name, times))
    for server in servers:
        server.communicate()
    print_table("In ns per evaluation", ["case", "other", "this", "ratio"], rows)
    compare_imports([other, sys.executable])


if __name__ == "__main__":
    if sys.argv[1:]:
        main(sys.argv[1])
    else:
        serve()
