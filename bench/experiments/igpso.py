"""Haniff, Selamat and Buyamin: Tables 2 and 3, and Figure 2."""

import numpy as np
from common import new_figure, print_table, save

from swarmin import GPSO, IGPSO, Benchmark, minimize, minimize_many

# half width, clump; printed iterations, final mean values, and Table 3's means, for GPSO / IGPSO
FUNCTIONS = {
    Benchmark.SPHERE: (100, 0.5, "392 / 146", "0.0187 / 2.08e-6", "0.022 / 0.0157"),
    Benchmark.ELLIPTIC: (10, 0.05, "212 / 93", "7.03e-4 / 1.6e-4", "4.99e-4 / 8.08e-5"),
    Benchmark.DIFFERENT_POWERS: (10, 0.05, "158 / 87", "0.0015 / 4.2e-5", "1.48e-4 / 3.7e-5"),
    Benchmark.OFFSET_SPHERE: (100, 0.5, "269 / 158", "0.0156 / 4.54e-6", "0.0221 / 0.02"),
    Benchmark.STYBLINSKI_TANG: (
        5,
        0.025,
        ">1000 / >1000",
        "-0.785 / -0.0228",
        "-3.19e-4 / -1.59e-4",
    ),
    Benchmark.ALPINE: (10, 0.05, ">1000 / >1000", "0.22 / 0.219", "0.0054 / 0.0011"),
}


def pair(values: list[float]) -> str:
    return "{:.3g} / {:.3g}".format(*values)


def clumping_table() -> None:
    rows = []
    for f, (half, clump, iterations, final, _) in FUNCTIONS.items():
        both = [
            minimize_many(
                f, [(-half, half)] * 2, runs=51, method=m(clump=clump), history="positions", rng=1
            )
            for m in (GPSO, IGPSO)
        ]
        medians = [np.median(each.nit) for each in both]
        means = [
            np.median([f(history.positions[-1]).mean() for history in each.history])
            for each in both
        ]
        shown = " / ".join(f"{median:.0f}" if median < 1000 else ">1000" for median in medians)
        rows.append(
            [
                f.name.lower(),
                iterations,
                shown,
                f"{1 - medians[1] / medians[0]:.0%}",
                final,
                pair(means),
            ]
        )
    head = [
        "GPSO / IGPSO",
        "iterations, printed",
        "here",
        "saved",
        "final mean value, printed",
        "here",
    ]
    print_table("IGPSO, Table 2 (here the median of 51 runs)", head, rows)


def short_runs_table() -> None:
    rows = []
    for f, (half, *_, printed) in FUNCTIONS.items():
        both = [
            minimize_many(f, [(-half, half)] * 2, runs=50, method=m(), maxiter=50, rng=1).fun
            for m in (GPSO, IGPSO)
        ]
        rows.append(
            [
                f.name.lower(),
                printed,
                *(pair([of(each) for each in both]) for of in (np.mean, np.min, np.max, np.std)),
            ]
        )
    head = ["GPSO / IGPSO", "mean, printed", "mean", "best", "worst", "deviation"]
    print_table("IGPSO, Table 3: 50 runs of 50 iterations", head, rows)


def correction_factor() -> None:
    history = minimize(
        "sphere", [(-100, 100)] * 2, method=IGPSO(clump=0.5), history="positions", rng=1
    ).history
    spreads = np.array([np.ptp(Benchmark.SPHERE(swarm)) for swarm in history.positions])
    moves = np.arange(1, len(spreads) + 1)
    figure, axes = new_figure(size=(5.5, 3))
    axes.plot(moves, np.exp(-moves / (spreads + history.fun)))
    axes.set(xlabel="iteration", ylabel="correction factor", title="IGPSO on the sphere")
    save(figure, "igpso.png")


EXPERIMENTS = [clumping_table, short_runs_table, correction_factor]
