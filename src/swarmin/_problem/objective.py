"""The kinds of objective."""

from __future__ import annotations

import types
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from swarmin import _core

if TYPE_CHECKING:
    from swarmin._problem.benchmark import Benchmark
    from swarmin._types import Floats


class PythonObjective(NamedTuple):
    function: Callable[..., object]
    args: tuple[Any, ...]
    vectorized: bool

    def evaluate(self, points: Floats) -> Floats:
        """Return the value of each row, away from a run: on a worker, say."""
        function, args, vectorized = self
        count, dim = points.shape
        if not vectorized:
            return np.array([_core.to_value(function(point.copy(), *args)) for point in points])
        if count == dim > 1:  # any call may be the first, so none is square
            return np.concatenate([self.evaluate(points[:-1]), self.evaluate(points[-1:])])
        return _core.to_values(function(points.copy().T, *args), dim, count).flatten()


AnyObjective: TypeAlias = _core.Native | PythonObjective


def make_objective(
    fun: Any, benchmark: Benchmark | None, args: tuple[Any, ...], vectorized: bool
) -> AnyObjective:
    if benchmark is not None:
        if args:
            raise ValueError(f"args is {args!r}, but {benchmark.name.lower()} takes none")
        return _core.Native(benchmark)
    if not isinstance(fun, types.FunctionType):
        from swarmin._problem.compiled import as_native

        native = as_native(fun, args)
        if native is not None:
            return native
    if not callable(fun):
        raise TypeError(
            f"fun is {fun!r}, but must be a function, a Benchmark or a benchmark's name"
        )
    return PythonObjective(fun, args, bool(vectorized))


def as_python(objective: AnyObjective) -> PythonObjective:
    """A compiled objective can be called from Python too, one point at a time."""
    if isinstance(objective, PythonObjective):
        return objective
    return PythonObjective(objective, (), False)
