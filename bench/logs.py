"""Time and memory to write a log and to read it as a prior, from ten thousand rows to a million."""

import resource
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from common import print_table, seconds

import swarmin

BOUNDS = {
    "width": (10, 50),
    "height": (10, 50),
    "rate": swarmin.Log(1e-6, 1),
    "layers": swarmin.Integer(1, 8),
    "alloy": swarmin.Choice(["steel", "brass", "oak"]),
}
# Particles that never settle, so that the numbers keep all their digits.
METHOD = swarmin.PSO(inertia=1.0)


def cost(p: dict[str, Any]) -> float:
    return (p["width"] - 20) ** 2 + (p["height"] - 30) ** 2 + (p["layers"] - 3) ** 2 + p["rate"]


def run(rows: int, log: Path | None) -> None:
    assert swarmin.minimize(cost, BOUNDS, method=METHOD, maxfev=rows, rng=1, log=log).nfev == rows


def read(rows: int, log: Path) -> None:
    swarmin.minimize(cost, BOUNDS, method=METHOD, maxfev=1, rng=1, prior=log)


def append(rows: int, log: Path) -> None:
    run(1, log)


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def measure(work: Callable[..., None], rows: int, log: Path | None) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:  # so that the imports are not counted
        run(10, Path(folder, "small.csv"))
        read(10, Path(folder, "small.csv"))
    before = peak_megabytes()
    return seconds(lambda: work(rows, log)), peak_megabytes() - before


def in_new_process(*arguments: Any) -> tuple[float, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        return executor.submit(measure, *arguments).result()


def main() -> None:
    table = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (10**4, 10**5, 10**6):
            log = Path(folder, f"{rows}.csv")
            without = in_new_process(run, rows, None)[0]
            figures = [each for work in (run, read) for each in in_new_process(work, rows, log)]
            size = log.stat().st_size / 1e6
            table.append(
                [f"{rows:,}", size, without, *figures, in_new_process(append, rows, log)[0]]
            )
    head = ["rows", "file, MB", "run with no log, s", "run with the log, s", "its memory, MB"]
    head += ["read as a prior, s", "its memory, MB", "open to append, s"]
    print_table("A log of five variables, written a row at a time", head, table)


if __name__ == "__main__":
    main()
