"""Least-squares problems from More, Garbow and Hillstrom, "Testing Unconstrained Optimization
Software", with the paper's data, starting points and least sums of squares.

The paper has no boxes. Each variable's reaches to ten times the larger of 1, its start and its
solution, on both sides of 0; and is then shifted by a tenth, so that no answer lies at the centre.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from problems.fits import Fit, refined


class Stated(NamedTuple):
    residuals: Callable[[Any], Any]
    start: Any
    least: float  # to the paper's six digits
    near: Any = None  # a point in the best basin, where a descent from the start ends elsewhere


def _upto(count: int) -> Any:
    return np.arange(1.0, count + 1)


def _rosenbrock(x: Any) -> Any:
    return np.concatenate([10 * (x[1::2] - x[::2] ** 2), 1 - x[::2]])


def _freudenstein_roth(x: Any) -> Any:
    a, b = x
    return np.array([a - 13 + ((5 - b) * b - 2) * b, a - 29 + ((b + 1) * b - 14) * b])


def _helical_valley(x: Any) -> Any:
    turns = np.arctan(x[1] / x[0]) / (2 * np.pi) + 0.5 * (x[0] < 0)
    return np.array([10 * (x[2] - 10 * turns), 10 * (np.hypot(x[0], x[1]) - 1), x[2]])


_BARD = np.array([14, 18, 22, 25, 29, 32, 35, 39, 37, 58, 73, 96, 134, 210, 439]) / 100


def _bard(x: Any) -> Any:
    u = _upto(15)
    return _BARD - x[0] - u / ((16 - u) * x[1] + np.minimum(u, 16 - u) * x[2])


_BELL = np.array([9, 44, 175, 540, 1295, 2420, 3521, 3989, 3521, 2420, 1295, 540, 175, 44, 9]) / 1e4
_MEYER = np.fromstring(
    "34780 28610 23650 19630 16370 13720 11540 9744 8261 7030 6005 5147 4427 3820 3307 2872",
    sep=" ",
)


def _gulf(x: Any) -> Any:
    t = _upto(99) / 100
    return np.exp(-(abs(25 + (-50 * np.log(t)) ** (2 / 3) - x[1]) ** x[2]) / x[0]) - t


def _box(x: Any) -> Any:
    t = _upto(10) / 10
    return np.exp(-t * x[0]) - np.exp(-t * x[1]) - x[2] * (np.exp(-t) - np.exp(-10 * t))


def _powell_singular(x: Any) -> Any:
    a, b, c, d = x.reshape(-1, 4).T
    return np.concatenate([a + 10 * b, 5**0.5 * (c - d), (b - 2 * c) ** 2, 10**0.5 * (a - d) ** 2])


def _wood(x: Any) -> Any:
    a, b, c, d = x
    coupling = [10**0.5 * (b + d - 2), (b - d) / 10**0.5]
    return np.array([10 * (b - a * a), 1 - a, 90**0.5 * (d - c * c), 1 - c, *coupling])


def _kowalik_osborne(x: Any) -> Any:
    y = np.array([1957, 1947, 1735, 1600, 844, 627, 456, 342, 323, 235, 246]) / 1e4
    u = np.array([4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625])
    return y - x[0] * u * (u + x[1]) / (u * (u + x[2]) + x[3])


def _brown_dennis(x: Any) -> Any:
    t = _upto(20) / 5
    return (x[0] + t * x[1] - np.exp(t)) ** 2 + (x[2] + x[3] * np.sin(t) - np.cos(t)) ** 2


_OSBORNE_1 = 1e-3 * np.fromstring(
    "844 908 932 936 925 908 881 850 818 784 751 718 685 658 628 603 580 558 538 522 506 490 478 "
    "467 457 448 438 431 424 420 414 411 406",
    sep=" ",
)
_OSBORNE_2 = 1e-3 * np.fromstring(
    "1366 1191 1112 1013 991 885 831 847 786 725 746 679 608 655 616 606 602 626 651 724 649 649 "
    "694 644 624 661 612 558 533 495 500 423 395 375 372 391 396 405 428 429 523 562 607 653 672 "
    "708 633 668 645 632 591 559 597 625 739 710 729 720 636 581 428 292 162 98 54",
    sep=" ",
)


def _osborne_1(x: Any) -> Any:
    t = 10 * np.arange(33)
    return _OSBORNE_1 - x[0] - x[1] * np.exp(-t * x[3]) - x[2] * np.exp(-t * x[4])


def _osborne_2(x: Any) -> Any:
    t = np.arange(65) / 10
    bells = np.exp(-((t[:, None] - x[8:]) ** 2) * x[5:8]) @ x[1:4]
    return _OSBORNE_2 - x[0] * np.exp(-t * x[4]) - bells


def _biggs(x: Any) -> Any:
    t = _upto(13) / 10
    y = np.exp(-t) - 5 * np.exp(-10 * t) + 3 * np.exp(-4 * t)
    return x[2] * np.exp(-t * x[0]) - x[3] * np.exp(-t * x[1]) + x[5] * np.exp(-t * x[4]) - y


def _watson(x: Any) -> Any:
    powers = np.vander(_upto(29) / 29, len(x), increasing=True)
    slopes = powers[:, :-1] @ (x[1:] * _upto(len(x) - 1))
    return np.append(slopes - (powers @ x) ** 2 - 1, [x[0], x[1] - x[0] ** 2 - 1])


def _variably_dimensioned(x: Any) -> Any:
    total = _upto(len(x)) @ (x - 1)
    return np.append(x - 1, [total, total**2])


def _boundary_value(x: Any) -> Any:
    h = 1 / (len(x) + 1)
    return np.convolve(x, [-1, 2, -1], "same") + h * h * (x + h * _upto(len(x)) + 1) ** 3 / 2


def _chebyquad(x: Any) -> Any:
    degrees = np.arange(1, len(x) + 1)
    integrals = np.where(degrees % 2, 0, -1 / np.maximum(degrees**2 - 1, 1))
    return np.polynomial.chebyshev.chebvander(2 * x - 1, len(x))[:, 1:].mean(axis=0) - integrals


STATED = {
    "Rosenbrock": Stated(_rosenbrock, [-1.2, 1], 0),
    "Freudenstein and Roth": Stated(_freudenstein_roth, [0.5, -2], 0, [5, 4]),
    "Powell, badly scaled": Stated(
        lambda x: np.array([1e4 * x[0] * x[1] - 1, np.exp(-x).sum() - 1.0001]), [0, 1], 0
    ),
    "Brown, badly scaled": Stated(
        lambda x: np.array([x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2]), [1, 1], 0
    ),
    "Beale": Stated(lambda x: [1.5, 2.25, 2.625] - x[0] * (1 - x[1] ** _upto(3)), [1, 1], 0),
    "Jennrich and Sampson": Stated(
        lambda x: 2 + 2 * _upto(10) - np.exp(np.outer(_upto(10), x)).sum(axis=1),
        [0.3, 0.4],
        124.362,
    ),
    "helical valley": Stated(_helical_valley, [-1, 0, 0], 0),
    "Bard": Stated(_bard, [1, 1, 1], 8.21487e-3),
    "Gaussian": Stated(
        lambda x: x[0] * np.exp(-x[1] * ((8 - _upto(15)) / 2 - x[2]) ** 2 / 2) - _BELL,
        [0.4, 1, 0],
        1.12793e-8,
    ),
    "Meyer": Stated(
        lambda x: x[0] * np.exp(x[1] / (45 + 5 * _upto(16) + x[2])) - _MEYER,
        [0.02, 4000, 250],
        87.9458,
    ),
    "Gulf": Stated(_gulf, [5, 2.5, 0.15], 0, [50, 25, 1.5]),
    "Box, 3-D": Stated(_box, [0, 10, 20], 0),
    "Powell, singular": Stated(_powell_singular, [3, -1, 0, 1], 0),
    "Wood": Stated(_wood, [-3, -1, -3, -1], 0),
    "Kowalik and Osborne": Stated(_kowalik_osborne, [0.25, 0.39, 0.415, 0.39], 3.07505e-4),
    "Brown and Dennis": Stated(_brown_dennis, [25, 5, -5, -1], 85822.2),
    "Osborne 1": Stated(_osborne_1, [0.5, 1.5, -1, 0.01, 0.02], 5.46489e-5),
    "Biggs EXP6": Stated(_biggs, [1, 2, 1, 1, 1, 1], 0, [1, 10, 1, 5, 4, 3]),
    "Osborne 2": Stated(_osborne_2, [1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5], 4.01377e-2),
    "Watson, 9-D": Stated(_watson, [0] * 9, 1.39976e-6),
    "extended Rosenbrock, 10-D": Stated(_rosenbrock, [-1.2, 1] * 5, 0),
    "penalty I, 10-D": Stated(
        lambda x: np.append(1e-5**0.5 * (x - 1), x @ x - 0.25), _upto(10), 7.08765e-5
    ),
    "variably dimensioned, 10-D": Stated(_variably_dimensioned, 1 - _upto(10) / 10, 0),
    "trigonometric, 10-D": Stated(
        lambda x: 10 - np.cos(x).sum() + _upto(10) * (1 - np.cos(x)) - np.sin(x),
        [0.1] * 10,
        0,
        [0] * 10,
    ),
    "Brown, almost linear, 10-D": Stated(
        lambda x: np.append(x[:-1] + x.sum() - 11, x.prod() - 1), [0.5] * 10, 0, [1] * 10
    ),
    "boundary value, 10-D": Stated(_boundary_value, _upto(10) / 11 * (_upto(10) / 11 - 1), 0),
    "Broyden tridiagonal, 10-D": Stated(
        lambda x: np.convolve(x, [-2, 3, -1], "same") - 2 * x * x + 1, [-1] * 10, 0
    ),
    "Chebyquad, 8-D": Stated(_chebyquad, _upto(8) / 9, 3.51687e-3),
}


@cache
def problem(name: str) -> Fit:
    residuals, start, least, near = STATED[name]
    solution = refined(residuals, start if near is None else near)
    reach = 10 * np.maximum.reduce([np.ones(len(start)), np.abs(start), np.abs(solution)])
    fit = Fit.of(residuals, list(zip(-0.9 * reach, 1.1 * reach, strict=True)), solution)
    assert abs(fit.best - least) <= 1e-5 * least + 1e-15, f"{name} has {fit.best}, not {least}"
    return fit
