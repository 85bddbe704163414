"""Type aliases for the public arguments. Only type checkers import this."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Count: TypeAlias = int | float | np.integer[Any]
Seed: TypeAlias = (
    int
    | np.integer[Any]
    | Sequence[int]
    | np.random.SeedSequence
    | np.random.Generator
    | np.random.RandomState
    | None
)
PriorLike: TypeAlias = tuple[Any, Any]  # points, and what the objective returned for them

# These include classes of SciPy, numba, ctypes and cffi, which need not be installed.
Objective: TypeAlias = Any
Constraints: TypeAlias = Any


class DaskClient(Protocol):
    @property
    def scatter(self) -> Callable[..., Any]: ...


Workers: TypeAlias = int | Executor | DaskClient | Callable[..., Iterable[Any]]
