"""Figures with no more digits than their runs support."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import mannwhitneyu

NEGLIGIBLE = 1e-30  # under this, a value says only that the run has converged
DIGITS = 6  # values that agree this far are the same


def rounded(value: float, digits: int) -> str:
    if 0 < abs(value) < NEGLIGIBLE:
        return f"<{NEGLIGIBLE}"
    shown = f"{value:.{digits}g}"
    return f"{float(shown):.0f}" if abs(value) >= 10**digits else shown.replace("e-0", "e-")


def mean_of(runs: ArrayLike) -> str:
    """The mean and its standard error, to the error's first digit. Runs that agree have none."""
    values = np.asarray(runs)
    mean, error = values.mean(), values.std(ddof=1) / math.sqrt(values.size)
    if abs(mean) < NEGLIGIBLE or error <= abs(mean) / 10**DIGITS:
        return rounded(mean, 5)
    place = int(f"{error:.0e}".partition("e")[2])
    if place < -4:
        return f"({mean / 10**place:.0f} ± {error / 10**place:.0f})e{place}"
    mean, error = (f"{round(each, -place):.{max(-place, 0)}f}" for each in (mean, error))
    return f"{mean} ± {error}"


def _comparable(value: float) -> float:
    return float(f"{value:.{DIGITS}g}") if abs(value) >= NEGLIGIBLE else 0.0


def ahead(runs: dict[str, ArrayLike]) -> str:
    """Name the lower of two sets of runs, if Mann and Whitney's test parts them at the 5% level."""
    first, second = runs
    values = {name: [_comparable(value) for value in np.asarray(runs[name])] for name in runs}
    for name, other in ((first, second), (second, first)):
        if mannwhitneyu(values[name], values[other], alternative="less").pvalue < 0.05 / 2:
            return name
    return "neither"
