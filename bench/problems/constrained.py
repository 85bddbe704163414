"""Three classic design problems, and five from the CEC 2006 suite of Liang et al."""

from collections.abc import Callable
from dataclasses import dataclass
from math import pi, sin, sqrt
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Constrained:
    objective: Callable[[Any], float]
    bounds: list[tuple[float, float]]
    optimum: float  # for equalities the exact one, not what a slack of 1e-4 allows
    at_most_zero: Callable[[Any], list[float]] | None = None
    zero: Callable[[Any], list[float]] | None = None
    integrality: list[bool] | None = None

    def arguments(self) -> dict[str, Any]:
        """Return keywords that both swarmin and SciPy's differential evolution take."""
        from scipy.optimize import NonlinearConstraint

        parts = ((self.at_most_zero, -np.inf), (self.zero, 0))
        constraints = [NonlinearConstraint(fun, low, 0) for fun, low in parts if fun]
        return {"bounds": self.bounds, "constraints": constraints, "integrality": self.integrality}

    def solved_by(self, x: Any) -> bool:
        feasible = (not self.at_most_zero or max(self.at_most_zero(x)) <= 0) and (
            not self.zero or max(map(abs, self.zero(x))) <= 1e-6
        )
        return feasible and abs(self.objective(x) - self.optimum) <= 1e-4 * abs(self.optimum)


def _vessel_cost(x: Any) -> float:
    shell, head, radius, length = x[0] * 0.0625, x[1] * 0.0625, x[2], x[3]
    plates = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    return plates + 3.1661 * shell**2 * length + 19.84 * shell**2 * radius


def _vessel_limits(x: Any) -> list[float]:
    shell, head, radius, length = x.tolist()
    volume = pi * radius**2 * length + 4 / 3 * pi * radius**3
    return [0.0193 * radius - shell * 0.0625, 0.00954 * radius - head * 0.0625, 1296000 - volume]


def _spring_limits(x: Any) -> list[float]:
    wire, coil, turns = x.tolist()
    if coil == wire:
        return [np.inf] * 4
    return [
        1 - coil**3 * turns / (71785 * wire**4),
        (4 * coil**2 - wire * coil) / (12566 * wire**3 * (coil - wire)) + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        (wire + coil) / 1.5 - 1,
    ]


def _beam_limits(x: Any) -> list[float]:
    weld, length, height, width = x.tolist()
    load, span, young, shear_modulus = 6000, 14, 30e6, 12e6
    arm = sqrt(length**2 / 4 + ((weld + height) / 2) ** 2)
    polar = 2 * sqrt(2) * weld * length * (length**2 / 12 + ((weld + height) / 2) ** 2)
    direct, torsion = load / (sqrt(2) * weld * length), load * (span + length / 2) * arm / polar
    buckling = 4.013 * young * height * width**3 / (6 * span**2)
    buckling *= 1 - height / (2 * span) * sqrt(young / (4 * shear_modulus))
    return [
        sqrt(direct**2 + direct * torsion * length / arm + torsion**2) - 13600,
        6 * load * span / (width * height**2) - 30000,
        weld - width,
        0.10471 * weld**2 + 0.04811 * height * width * (14 + length) - 5,
        0.125 - weld,
        4 * load * span**3 / (young * height**3 * width) - 0.25,
        load - buckling,
    ]


def _g01_limits(x: Any) -> list[float]:
    a, b, c, d, e, f, g, h, i, j, k, m, _ = x.tolist()
    pairs = [2 * a + 2 * b + j + k - 10, 2 * a + 2 * c + j + m - 10, 2 * b + 2 * c + k + m - 10]
    return [*pairs, j - 8 * a, k - 8 * b, m - 8 * c, j - 2 * d - e, k - 2 * f - g, m - 2 * h - i]


def _g05_equalities(x: Any) -> list[float]:
    a, b, c, d = x.tolist()
    return [
        1000 * (sin(-c - 0.25) + sin(-d - 0.25)) + 894.8 - a,
        1000 * (sin(c - 0.25) + sin(c - d - 0.25)) + 894.8 - b,
        1000 * (sin(d - 0.25) + sin(d - c - 0.25)) + 1294.8,
    ]


def _g07(x: Any) -> float:
    a, b, c, d, e, f, g, h, i, j = x.tolist()
    first = a**2 + b**2 + a * b - 14 * a - 16 * b + (c - 10) ** 2 + 4 * (d - 5) ** 2 + (e - 3) ** 2
    return (
        first
        + 2 * (f - 1) ** 2
        + 5 * g**2
        + 7 * (h - 11) ** 2
        + 2 * (i - 10) ** 2
        + (j - 7) ** 2
        + 45
    )


def _g07_limits(x: Any) -> list[float]:
    a, b, c, d, e, f, g, h, i, j = x.tolist()
    return [
        4 * a + 5 * b - 3 * g + 9 * h - 105,
        10 * a - 8 * b - 17 * g + 2 * h,
        -8 * a + 2 * b + 5 * i - 2 * j - 12,
        3 * (a - 2) ** 2 + 4 * (b - 3) ** 2 + 2 * c**2 - 7 * d - 120,
        5 * a**2 + 8 * b + (c - 6) ** 2 - 2 * d - 40,
        a**2 + 2 * (b - 2) ** 2 - 2 * a * b + 14 * e - 6 * f,
        0.5 * (a - 8) ** 2 + 2 * (b - 4) ** 2 + 3 * e**2 - f - 30,
        -3 * a + 6 * b + 12 * (i - 8) ** 2 - 7 * j,
    ]


CONSTRAINED = {
    "pressure vessel": Constrained(
        _vessel_cost,
        [(1, 99), (1, 99), (10, 200), (10, 200)],
        6059.714,
        _vessel_limits,
        integrality=[True, True, False, False],
    ),
    "tension spring": Constrained(
        lambda x: (x[2] + 2) * x[1] * x[0] ** 2,
        [(0.05, 2), (0.25, 1.3), (2, 15)],
        0.012665,
        _spring_limits,
    ),
    "welded beam": Constrained(
        lambda x: 1.10471 * x[0] ** 2 * x[1] + 0.04811 * x[2] * x[3] * (14 + x[1]),
        [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
        1.724852,
        _beam_limits,
    ),
    "g01": Constrained(
        lambda x: 5 * x[:4] @ (1 - x[:4]) - x[4:].sum(),
        [(0, 1)] * 9 + [(0, 100)] * 3 + [(0, 1)],
        -15,
        _g01_limits,
    ),
    "g03": Constrained(lambda x: -1e5 * x.prod(), [(0, 1)] * 10, -1, zero=lambda x: [x @ x - 1]),
    "g05": Constrained(
        lambda x: 3 * x[0] + 1e-6 * x[0] ** 3 + 2 * x[1] + 2e-6 / 3 * x[1] ** 3,
        [(0, 1200), (0, 1200), (-0.55, 0.55), (-0.55, 0.55)],
        5126.4981,
        lambda x: [x[2] - x[3] - 0.55, x[3] - x[2] - 0.55],
        _g05_equalities,
    ),
    "g07": Constrained(_g07, [(-10, 10)] * 10, 24.3062091, _g07_limits),
    "g11": Constrained(
        lambda x: x[0] ** 2 + (x[1] - 1) ** 2,
        [(-1, 1)] * 2,
        0.75,
        zero=lambda x: [x[1] - x[0] ** 2],
    ),
}
