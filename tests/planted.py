"""Random problems whose answers are known, in boxes from tight to a million times too wide, and at
any scale and offset."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, NonlinearConstraint


class Frame:
    """Turns a problem about the unit box, in u, into the caller's x and the caller's values."""

    def __init__(self, draw, dim, widest=1e6):
        self.unit = 10 ** draw.uniform(-4, 4, dim)
        self.shift = draw.choice([0, 1, 1e3]) * draw.uniform(-1, 1, dim)
        self.scale = 10 ** draw.uniform(-9, 9)
        self.offset = draw.choice([0, 0, 1]) * draw.uniform(-9, 9)
        width = draw.choice([1, widest, widest ** draw.uniform()])
        self.low, self.high = draw.uniform(1, 2, (2, dim)) * width * [[-1], [1]]

    def bounds(self, low=None):
        ends = [self.x(self.low if low is None else low), self.x(self.high)]
        return np.transpose(ends).tolist()

    def x(self, u):
        return (u + self.shift) * self.unit

    def u(self, x):
        """For one point, or for columns of points."""
        return (x.T / self.unit - self.shift).T

    def objective(self, function):
        return lambda x: self.scale * (function(self.u(x)) + self.offset)


class Planted(NamedTuple):
    frame: Frame
    arguments: dict
    function: object  # of u
    answer: object  # the least value, or all the minima
    violation: object = None  # of u, at its own scale


def quadratic_programme(draw):
    """At the answer, the gradient is a sum of the active constraints' normals."""
    dim = draw.integers(2, 7)
    frame, answer = Frame(draw, dim), draw.uniform(-0.8, 0.8, dim)
    equalities = draw.integers(0, dim)
    active = draw.integers(max(equalities, 1), dim + 1)
    rows = draw.normal(size=(active + 2, dim))
    low = rows @ answer - np.r_[np.zeros(active), draw.uniform(0.1, 1, 2)]
    high = np.where(np.arange(len(rows)) < equalities, low, np.inf)
    gradient = draw.uniform(0.1, 1, active) @ rows[:active]
    root = draw.normal(size=(dim, dim)) + 2 * np.eye(dim)

    def function(u):
        return gradient @ (u - answer) + ((root @ (u - answer)) ** 2).sum()

    def violation(u):
        return np.maximum(low - rows @ u, rows @ u - high).max()

    sizes, moved = 10 ** draw.uniform(-9, 9, len(rows)), rows @ frame.shift
    matrix = sizes[:, None] * rows / frame.unit
    constraint = LinearConstraint(matrix, sizes * (low + moved), sizes * (high + moved))
    if draw.uniform() < 0.5:
        constraint = NonlinearConstraint(matrix.dot, constraint.lb, constraint.ub)
    arguments = {"bounds": frame.bounds(), "constraints": constraint}
    return Planted(frame, arguments, function, 0, violation)


def _with_equality(draw, frame, bounds, function, answer, side):
    """`side` of u is to be 1."""
    size = 10 ** draw.uniform(-9, 9)
    constraint = {"type": "eq", "fun": lambda x: size * (side(frame.u(x)) - 1)}
    if draw.uniform() < 0.5:
        constraint = NonlinearConstraint(lambda x: size * side(frame.u(x)), size, size)
    arguments = {"bounds": bounds, "constraints": constraint}
    return Planted(frame, arguments, function, answer, lambda u: abs(side(u) - 1))


def product_equality(draw):
    """A sum of positive numbers whose product is fixed is least where they are equal."""
    dim, each = draw.integers(2, 5), draw.uniform(0.2, 0.9)
    frame = Frame(draw, dim)
    bounds = frame.bounds(low=0)
    return _with_equality(draw, frame, bounds, np.sum, dim * each, lambda u: np.prod(u / each))


def exponential_equality(draw):
    """A sum whose exponentials have a fixed mean is greatest where its terms are equal."""
    dim, each = draw.integers(2, 5), draw.uniform(-0.5, 0.5)
    frame = Frame(draw, dim, widest=100)

    def mean(u):
        return np.exp(u - each).mean()

    return _with_equality(draw, frame, frame.bounds(), lambda u: -u.sum(), -dim * each, mean)


def well_under_a_plateau(draw):
    """In the wider boxes no search could find it."""
    dim = draw.integers(1, 5)
    frame, centre = Frame(draw, dim, widest=draw.choice([3, 1e6])), draw.uniform(-0.5, 0.5, dim)
    radius, penalty = draw.uniform(0.2, 0.5), draw.choice([1, 100, 1e10])

    def function(u):
        depth = ((u.T - centre) ** 2).sum(axis=-1) / radius**2
        return np.where(depth < 1, depth, penalty)

    return Planted(frame, {"bounds": frame.bounds(), "vectorized": True}, function, 0)


def polynomial_roots(draw):
    """Some roots come in close pairs. In two dimensions they lie along a turned valley."""
    dim = draw.integers(1, 3)
    frame = Frame(draw, dim)
    frame.offset = 0  # the hill between close roots would be lost in its rounding
    roots = draw.permutation(np.linspace(-0.8, 0.8, 9))[: draw.integers(1, 6)]
    roots += draw.uniform(-0.05, 0.05, len(roots))
    if draw.uniform() < 0.5:
        roots = np.append(roots, roots[0] + 10 ** draw.uniform(-3, -1.3))
    turn = np.linalg.qr(draw.normal(size=(dim, dim)))[0]

    def function(u):
        along, *across = turn.T @ u
        return np.prod([along - root for root in roots], axis=0) ** 2 + sum(np.square(across))

    answer = np.outer(roots, turn[:, 0])
    return Planted(frame, {"bounds": frame.bounds(), "vectorized": True}, function, answer)
