"""`param_distributions` as swarmin's variables."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from swarmin import Choice, Integer, Log, Optimizer
from swarmin._problem.variables import has_order
from swarmin.integration._proposer import Point, unordered

_TAIL = 1e-3  # of a distribution, left out at an end that is infinite


class _Parameter(NamedTuple):
    name: str
    bounds: Any
    number: Callable[[float], float]  # from a coordinate to the value, or to a choice's index
    choices: Sequence[Any] | None = None

    def value(self, coordinate: float) -> Any:
        number = self.number(coordinate)
        return number if self.choices is None else self.choices[int(number)]


def _from_choices(name: str, choices: Sequence[Any]) -> _Parameter:
    if has_order(choices):
        return _Parameter(name, Integer(0, len(choices) - 1), round, sorted(choices))
    return _Parameter(name, unordered(len(choices)), round, choices)


def _from_distribution(name: str, distribution: Any) -> _Parameter:
    """The coordinate is a quantile, so the search is as dense as draws would be."""
    ends = np.asarray(distribution.ppf([0, 1]))
    if ends.shape != (2,) or np.isnan(ends).any():
        raise ValueError(
            f"parameter {name!r} has a distribution whose ends are {ends.tolist()}, but they must "
            "be two numbers: check its arguments"
        )
    low, high = np.where(np.isfinite(ends), [0, 1], [_TAIL, 1 - _TAIL])
    if not hasattr(distribution, "pmf"):
        return _Parameter(name, (low, high), lambda share: float(distribution.ppf(share)))

    def number(share: float) -> float:
        value = float(distribution.ppf(share))
        return int(value) if value.is_integer() else value

    # At exactly 0, SciPy gives one less than the least value.
    return _Parameter(name, (max(low, 1e-12), high), number)


def _parameter(name: str, given: Any) -> _Parameter:
    if isinstance(given, (list, range, np.ndarray)):
        if not len(given):
            raise ValueError(f"parameter {name!r} has an empty list, but needs at least one value")
        return _from_choices(name, list(given))  # Choice would take 1 and 1.0 for one value
    if isinstance(given, Choice):
        return _from_choices(name, given.values)
    if hasattr(given, "ppf"):
        return _from_distribution(name, given)
    if not isinstance(given, (Integer, Log, tuple)):
        raise TypeError(
            f"parameter {name!r} has {given!r:.80}, but needs (low, high), Integer, Log, Choice, "
            "a list, or a distribution with a ppf method"
        )
    try:
        Optimizer({name: given})
    except ValueError as error:
        raise ValueError(f"parameter {name!r} has a bad range: {error}") from None
    return _Parameter(name, given, round if isinstance(given, Integer) else float)


class Space:
    """One box holds the parameters of all dicts. Its first variable says which dict is used."""

    def __init__(self, given: Any) -> None:
        dicts = given if isinstance(given, (list, tuple)) else [given]
        if not dicts or not all(isinstance(each, Mapping) for each in dicts):
            raise TypeError(
                f"param_distributions is {given!r:.80}, but must be a dict or a list of dicts"
            )
        self.bounds: list[Any] = [unordered(len(dicts))]
        self._dicts: list[dict[int, _Parameter]] = []  # by the index of the variable
        for each in dicts:
            # As in scikit-learn, the order of a dict does not change what a seed gives.
            parameters = [_parameter(name, each[name]) for name in sorted(each)]
            self._dicts.append(dict(enumerate(parameters, len(self.bounds))))
            self.bounds += [parameter.bounds for parameter in parameters]

    def candidate(self, point: Point) -> dict[str, Any]:
        used = self._dicts[int(point[0])]
        return {each.name: each.value(point[index]) for index, each in used.items()}

    def key(self, point: Point) -> Hashable:
        """Equal for the points that give one candidate, which may not be hashable itself."""
        used = self._dicts[int(point[0])]
        return point[0], *(each.number(point[index]) for index, each in used.items())
