"""Timing, tables and pictures for every benchmark."""

import itertools
import math
import multiprocessing
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

PICTURES = Path(__file__).parent.parent / "docs" / "pictures"


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def fastest_of_each(*works: Callable[[], object], rounds: int = 7) -> list[float]:
    """Time the works in turn, so that a noisy spell hits them alike, and keep each one's best."""
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def geometric_mean(values: Iterable[float]) -> float:
    return math.exp(statistics.fmean(map(math.log, values)))


def share_won(ours: Iterable[float], theirs: Iterable[float]) -> float:
    """Of all pairs of runs. The lower value wins, and agreement to eight digits counts as half."""
    return statistics.fmean(
        0.5 if math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-8) else a < b
        for a, b in itertools.product(ours, theirs)
    )


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e3 <= abs(value) < 1e7 else f"{value:.3g}"
    return str(value)


def print_table(title: str, head: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """Print in Markdown, as the docs show it."""
    print(f"\n{title}\n")
    for row in itertools.chain([head, ["---"] * len(head)], rows):
        print("| " + " | ".join(map(_cell, row)) + " |", flush=True)


def on_all_cores(function: Callable[[Any], Any], tasks: Sequence[Any]) -> list[Any]:
    from tqdm import tqdm

    with multiprocessing.Pool() as pool:
        return list(tqdm(pool.imap(function, tasks), total=len(tasks), disable=None))


def new_figure(rows: int = 1, columns: int = 1, size: tuple[float, float] = (6.4, 4.2)) -> Any:
    from matplotlib.figure import Figure

    figure = Figure(size, layout="constrained")
    return figure, figure.subplots(rows, columns)


def save(figure: Any, name: str) -> None:
    PICTURES.mkdir(exist_ok=True)
    figure.savefig(PICTURES / name, dpi=90)
