"""Kinds of variable, and the forms that `bounds` can take."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np

from swarmin import _core
from swarmin._checks import by_rows, count, real, warn


class Kind:
    """The values of swarmin_kind."""

    REAL, INTEGER, LOG, CHOICE = range(4)


@dataclass(frozen=True)
class Log:
    """An entry of `bounds`: a positive real that is searched evenly in its logarithm."""

    low: float
    high: float


@dataclass(frozen=True, init=False)
class Choice:
    """An entry of `bounds`: one of the given numbers. Close numbers count as neighbours."""

    values: tuple[float, ...]

    def __init__(self, values: Iterable[float]) -> None:
        distinct = dict.fromkeys(real("a choice", value) for value in by_rows(values))
        if not distinct:
            raise ValueError("Choice needs at least one number")
        object.__setattr__(self, "values", tuple(distinct))


class SciPyBounds(Protocol):
    @property
    def lb(self) -> Any: ...
    @property
    def ub(self) -> Any: ...


BoundsLike: TypeAlias = Iterable[Any] | SciPyBounds | Log | Choice


def checked_dim(dim: Any) -> int:
    whole = count("dim", dim)
    if not 1 <= whole <= _core.MAX_DIM:
        raise ValueError(f"dim is {dim}, but must be from 1 to the limit of {_core.MAX_DIM}")
    return whole


class Variables(NamedTuple):
    lower: Any
    upper: Any
    kinds: list[int] | None = None
    choices: list[tuple[float, ...]] | None = None


def _entries(bounds: Any, dim: int | None) -> Sequence[Any]:
    """List the entry of each variable."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        ends = (np.ravel(_core.unmasked(end)) for end in (bounds.lb, bounds.ub))
        entries = list(zip(*np.broadcast_arrays(*ends), strict=True))
        return entries * dim if dim and len(entries) == 1 else entries
    if isinstance(bounds, (Log, Choice)):
        return [bounds] * (dim or 1)
    if isinstance(bounds, (str, bytes, Mapping, set)) or not isinstance(bounds, Iterable):
        raise TypeError(f"bounds is {bounds!r}, but must be a (low, high) pair for each variable")
    rows = by_rows(bounds)
    entries = rows.tolist() if isinstance(rows, np.ndarray) else list(rows)
    if len(entries) != 2 or type(entries[0]) is tuple or not isinstance(entries[0], numbers.Number):
        return entries
    if dim is None:
        raise ValueError(
            f"bounds is the single pair {tuple(entries)}; say how many variables share it with "
            "dim=, or give a pair for each: [(low, high), ...]"
        )
    return [entries] * dim


def _limits(index: int, entry: Any) -> tuple[float, float]:
    if isinstance(entry, Choice):
        return min(entry.values), max(entry.values)
    if isinstance(entry, Mapping):  # its keys would be read as the limits
        raise ValueError(f"variable {index} has bounds {entry!r}, but needs a (low, high) pair")
    try:
        low, high = (entry.low, entry.high) if isinstance(entry, Log) else entry
    except (TypeError, ValueError):
        raise ValueError(
            f"variable {index} has bounds {entry!r}, but each variable needs one (low, high) pair: "
            "[(low, high), (low, high), ...]. For all lows and all highs, use zip(lows, highs)"
        ) from None
    try:
        return real("low", low), real("high", high)
    except (TypeError, OverflowError):
        raise ValueError(
            f"variable {index} has bounds {entry!r}, but both must be finite numbers"
        ) from None


def _warn_if_lows_and_highs(
    bounds: Any, entries: Sequence[Any], pairs: list[tuple[float, float]]
) -> None:
    """With two variables, (lows, highs) as pyswarms writes it has the shape of two pairs."""
    if any(isinstance(entry, (Log, Choice)) for entry in entries):
        return
    if not isinstance(bounds, tuple) and all(isinstance(entry, tuple) for entry in entries):
        return  # the form that the warning asks for
    transposed = list(zip(*pairs, strict=True))
    two_arrays = isinstance(bounds, tuple) and all(hasattr(each, "shape") for each in entries)
    has_no_room = all(low >= high for low, high in pairs)
    if two_arrays or (has_no_room and all(low < high for low, high in transposed)):
        warn(
            f"bounds is read as a (low, high) pair for each variable: {pairs}. If it holds all "
            f"lows and then all highs, it means {transposed}: for that, pass zip(lows, highs). "
            "A list of tuples gets no warning"
        )


def read_bounds(bounds: Any, dim: int | None) -> Variables:
    """`dim` only says how many variables share a lone entry."""
    if isinstance(bounds, Variables):  # an entry point had to read them early
        return bounds
    pairs = _core.plain_pairs([bounds] * dim if dim and type(bounds) is tuple else bounds)
    if pairs is not None:
        return Variables(*pairs)
    entries = _entries(bounds, dim)
    if not entries:
        raise ValueError("bounds has no variables, but at least one is needed")
    limits = [_limits(index, entry) for index, entry in enumerate(entries)]
    if len(limits) == 2:
        _warn_if_lows_and_highs(bounds, entries, limits)
    lower, upper = zip(*limits, strict=True)
    kinds = [
        Kind.LOG
        if isinstance(entry, Log)
        else Kind.CHOICE
        if isinstance(entry, Choice)
        else Kind.REAL
        for entry in entries
    ]
    if not any(kinds):
        return Variables(lower, upper)
    choices = [entry.values if isinstance(entry, Choice) else () for entry in entries]
    return Variables(lower, upper, kinds, choices)


def parse_bounds(bounds: Any, dim: int | None) -> Variables:
    variables = read_bounds(bounds, dim)
    if dim is not None and len(variables.lower) != dim:
        raise ValueError(f"dim is {dim}, but bounds has {len(variables.lower)} variables")
    return variables


def mark_integers(variables: Variables, integrality: Any) -> Variables:
    dim = len(variables.lower)
    flags = np.asarray(_core.unmasked(integrality))
    if flags.shape not in ((), (1,), (dim,)) or not np.isin(flags, (0, 1)).all():
        raise ValueError(
            f"integrality is {integrality!r}, but must be True or False for each of the {dim} "
            "variables, or one for all"
        )
    kinds = variables.kinds or [Kind.REAL] * dim
    for index in np.flatnonzero(np.broadcast_to(flags, dim)):
        if kinds[index] == Kind.LOG:
            raise ValueError(f"variable {index} is both Log and an integer; use Choice for that")
        if kinds[index] == Kind.REAL:
            kinds[index] = Kind.INTEGER
        elif variables.choices and any(value % 1 for value in variables.choices[index]):
            raise ValueError(f"variable {index} is an integer, but not all of its choices are")
    return variables._replace(kinds=kinds, choices=variables.choices or [()] * dim)
