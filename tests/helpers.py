"""Objectives and comparisons that many tests share."""

from pathlib import Path

import numpy as np

ROOT = Path(__file__).parent.parent
RELEASES = sorted((ROOT / "tests/releases").iterdir())
SWARMS = ["pso", "qipso", "reduction", "sbpso", "gpso", "igpso"]
STOCHASTIC = ["auto", *SWARMS]
METHODS = [*STOCHASTIC, "gipso"]
BOX = [(-5.0, 4.0), (-3.0, 6.0), (-4.0, 4.5)]


def bowl(x):
    return float(((x - 0.7) ** 2).sum())


def ripples(x):
    """Works on one point or, vectorized, on many, and gives the same bits everywhere."""
    shifted = x - 0.3
    return (shifted * shifted + 8 * abs(shifted - np.floor(shifted + 0.5))).sum(axis=0)


class Recorder:
    """Wraps an objective, and keeps every point and value."""

    def __init__(self, function=bowl):
        self.function, self.points, self.values = function, [], []

    def __call__(self, x):
        self.points.append(x.copy())
        self.values.append(self.function(x))
        return self.values[-1]


def failing_after(calls, failure, function=bowl):
    recorder = Recorder(function)

    def objective(x):
        if len(recorder.values) >= calls:
            raise failure
        return recorder(x)

    return objective, recorder


def finish(optimizer, function):
    while not optimizer.done:
        optimizer.tell([function(x) for x in optimizer.ask()])
    return optimizer.result


def fingerprint(outcome):
    """Equal for two outcomes only if they have the same bits."""
    return (
        outcome.x.tobytes(),
        np.asarray(outcome.fun).tobytes(),
        np.asarray([outcome.nfev, outcome.nit]).tobytes(),
    )


def off_plane(x):
    """A constraint. The version 1 pickle names it, so it stays here."""
    return x.sum() - 1
