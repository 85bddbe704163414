"""SciPy's forms of constraint, read without importing SciPy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from swarmin import _core
from swarmin._checks import check_keywords, choose

if TYPE_CHECKING:
    from swarmin._types import Floats

# function, args, lower limits, upper limits. Pickles of an Optimizer hold these as they are.
Piece: TypeAlias = tuple[Callable[..., object], tuple[Any, ...], list[float], list[float]]


def as_args(args: Any) -> tuple[Any, ...]:
    """Treat anything but a tuple as a single argument, as scipy.optimize.minimize does."""
    return args if isinstance(args, tuple) else (args,)


def _parts(name: str, constraint: Any, dim: int) -> tuple[Any, tuple[Any, ...], Any, Any]:
    if isinstance(constraint, Mapping):
        check_keywords(name, constraint, ("type", "fun", "args", "jac"))
        upper = choose(f"the type of {name}", constraint.get("type"), {"ineq": np.inf, "eq": 0.0})
        args = constraint.get("args", ())
        return constraint.get("fun"), as_args(tuple(args) if type(args) is list else args), 0, upper
    if not hasattr(constraint, "lb"):
        raise TypeError(
            f"{name} is {constraint!r}, but must be a NonlinearConstraint, a LinearConstraint or "
            "{'type': 'ineq' or 'eq', 'fun': function}"
        )
    if not hasattr(constraint, "A"):
        return getattr(constraint, "fun", np.asarray), (), constraint.lb, constraint.ub
    if constraint.A.shape[-1] != dim:
        raise ValueError(f"{name} has a matrix of shape {constraint.A.shape} for {dim} variables")
    return constraint.A.dot, (), constraint.lb, constraint.ub


def _piece(name: str, constraint: Any, point: Floats) -> Piece:
    function, args, lower, upper = _parts(name, constraint, len(point))
    if not callable(function):
        raise TypeError(f"the 'fun' of {name} is {function!r}, but must be a function")
    size = _core.constraint_size(function(point.copy(), *args))
    if not {np.size(lower), np.size(upper)} <= {1, size}:
        raise ValueError(f"{name} returned {size} values, but has limits {lower!r} and {upper!r}")
    low, high = (np.broadcast_to(np.ravel(end), size).astype(float) for end in (lower, upper))
    return function, args, low.tolist(), high.tolist()


def parse_constraints(constraints: Any, point: Floats) -> tuple[Piece, ...]:
    """Calls each function once, at `point`, to count its values."""
    if isinstance(constraints, (Mapping, str)) or not isinstance(constraints, Iterable):
        constraints = [constraints]
    return tuple(_piece(f"constraint {i}", each, point) for i, each in enumerate(constraints))
