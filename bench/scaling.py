"""How time and memory grow with the work. Each case runs in a new process; needs Linux."""

import multiprocessing
import re
from functools import partial
from pathlib import Path
from typing import Any

from common import fastest_of_each, print_table

import swarmin
from swarmin import PSO, find_minima, minimize


def megabytes(field: str) -> float:
    return (
        int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024 / 1e6
    )


def _measure(run: Any) -> tuple[float, float, int]:
    minimize("sphere", maxfev=500)
    before = megabytes("VmRSS")
    outcome = run()
    memory = megabytes("VmHWM") - before
    return (
        fastest_of_each(run, rounds=3)[0],
        memory,
        len(outcome) if isinstance(outcome, swarmin.Minima) else 1,
    )


def measure(search: Any, *args: Any, **options: Any) -> tuple[float, float, int]:
    """Return the seconds, the megabytes and the number of minima."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_measure, (partial(search, *args, rng=1, **options),))


def swarms() -> None:
    sizes = [
        (1000, 100, 200),
        (10_000, 100, 200),
        (1000, 1000, 200),
        (1000, 100, 2000),
        (10_000, 1000, 20),
    ]
    rows = []
    for particles, dim, iterations in sizes:
        time, memory, _ = measure(
            minimize, "rastrigin", dim=dim, method=PSO(particles), maxiter=iterations
        )
        each = 1e9 * time / (particles * dim * (iterations + 1))
        rows.append([particles, dim, iterations, each, memory, memory / (24e-6 * particles * dim)])
    head = [
        "particles",
        "dimensions",
        "iterations",
        "ns per coordinate",
        "MB",
        "share of three arrays",
    ]
    print_table("Plain PSO on Rastrigin", head, rows)


def default_method() -> None:
    dims = [50, 100, 200, 1000, 10_000]
    memory = [measure(minimize, "schwefel_2_21", dim=dim, maxfev=60_000)[1] for dim in dims]
    print_table("Memory of the default method", ["dimensions", *dims], [["MB", *memory]])


def all_minima() -> None:
    rows = []
    for dim in (1, 2, 3, 5):
        small, large = (
            measure(find_minima, "two_n_minima", dim=dim, maxfev=n)[0] for n in (2e5, 2e6)
        )
        rows.append([dim, "evaluations", "200,000 to 2,000,000", large / small])
    for dim, few, many in ((1, 300, 3000), (2, 20, 63), (3, 6, 13), (5, 3, 5)):
        (small, _, found), (large, _, more) = (
            measure(find_minima, "cosine_grid", (0, side), dim=dim, maxfev=1000 * side**dim)
            for side in (few, many)
        )
        rows.append([dim, "minima", f"{found} to {more}", large / small * 10 / (more / found)])
    print_table(
        "The search for all minima",
        ["dimensions", "more", "from, to", "time, for ten times as many"],
        rows,
    )


if __name__ == "__main__":
    swarms()
    default_method()
    all_minima()
