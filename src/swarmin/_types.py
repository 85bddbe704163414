"""Type aliases for the public arguments. Only type checkers import this."""

import os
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
# Points and values, a log, a DataFrame (pandas need not be installed), or a path.
PriorLike: TypeAlias = Any
JacLike: TypeAlias = bool | Callable[..., object] | None
Catch: TypeAlias = type[BaseException] | Sequence[type[BaseException]] | None
LogLike: TypeAlias = bool | str | os.PathLike[str] | None

# These include classes of SciPy, numba, ctypes and cffi, which need not be installed.
Objective: TypeAlias = Any
Constraints: TypeAlias = Any


class DaskClient(Protocol):
    @property
    def scatter(self) -> Callable[..., Any]: ...


Workers: TypeAlias = int | Executor | DaskClient | Callable[..., Iterable[Any]]
