"""Recognises compiled objectives, checks their signatures, and finds their addresses.

Objects of numba, cffi and SciPy are known by their types' names, so nothing is imported to look.
"""

from __future__ import annotations

import ctypes
import re
import sys
from typing import Any, NamedTuple

import numpy as np

from swarmin import _core
from swarmin._problem.c_types import ctypes_name, ffi, from_ctypes_name, is_cffi, is_ctypes, kind_of
from swarmin._problem.user_data import address_of, check_data

# Each signature, by kinds of type, with the way in which the core calls it.
_FORMS = {
    ("double", "size_t", "double*", "void*"): "point",
    ("double", "size_t", "double*"): "by_size",
    ("double", "int", "double*", "void*"): "by_int_user",
    ("double", "int", "double*"): "by_int",
    ("double", "double*", "size_t", "void*"): "point_first",
    ("void", "size_t", "double*", "double*", "void*"): "row",
    ("void", "size_t", "size_t", "double*", "double*", "void*"): "batch",
}
_ACCEPTED = """
  double f(size_t dim, const double *x, void *user)
  double f(size_t dim, const double *x)
  double f(int dim, const double *x, void *user)
  double f(int dim, const double *x)
  double f(const double *x, size_t dim, void *user)
  void f(size_t dim, const double *x, double *values, void *user)
  void f(size_t count, size_t dim, const double *points, double *values, void *user)"""


class _Function(NamedTuple):
    types: list[str]  # the result's, and then the parameters'
    address: int
    user: int = 0  # the address of any data that is bound to it
    data: object = None  # that data, if Python can see it


def _split(signature: str) -> list[str]:
    return [from_ctypes_name(part.strip()) for part in re.split(r"[(,]", signature.rstrip(") "))]


def _is_capsule(thing: object) -> bool:
    return type(thing).__name__ == "PyCapsule"


def _from_scipy(fun: Any) -> _Function | None:
    """Read a scipy.LowLevelCallable."""
    data = None
    if _is_capsule(fun.function):
        address, user = _core.open_capsule(fun.function)
    elif inner := _inspect(fun.function):
        _, address, user, data = inner
    else:
        return None
    if fun.user_data is not None:
        data = fun.user_data
        user = _core.open_capsule(data)[0] if _is_capsule(data) else address_of(data)
    return _Function(_split(fun.signature), address, user, data)


def _inspect(fun: Any) -> _Function | None:
    package = type(fun).__module__.partition(".")[0]
    # Calling a numba cfunc runs its Python source, so being callable proves nothing.
    if package == "numba" and hasattr(fun, "address"):
        fun = fun.ctypes
    if package == "scipy" and hasattr(fun, "user_data"):
        return _from_scipy(fun)
    if is_ctypes(fun) and hasattr(fun, "restype"):
        types = [ctypes_name(kind) for kind in (fun.restype, *(fun.argtypes or ()))]
        return _Function(types, ctypes.cast(fun, ctypes.c_void_p).value or 0)
    library = getattr(fun, "__self__", None)
    if is_cffi(library):  # a function of a module that cffi compiled
        fun = sys.modules[fun.__module__].ffi.addressof(library, fun.__name__)
    if is_cffi(fun) and (kind := ffi().typeof(fun)).kind == "function":
        types = [each.cname for each in (kind.result, *kind.args)]
        return _Function(types, int(ffi().cast("uintptr_t", fun)))
    return None


def is_compiled(fun: object) -> bool:
    return _inspect(fun) is not None


class Compiled:
    """A compiled function that is read once, and then given the data of any number of runs."""

    def __init__(self, fun: object, found: _Function) -> None:
        self._fun, self._found = fun, found
        kinds = [kind_of(each) for each in found.types]
        self._takes_data = len(kinds) >= 4 and kinds[-1].endswith("*")
        form = _FORMS.get((*kinds[:-1], "void*") if self._takes_data else tuple(kinds))
        if form is None:
            raise TypeError(
                f"the compiled objective's signature is {found.types[0]} "
                f"({', '.join(found.types[1:])}), but must be one of:{_ACCEPTED}"
            )
        if not found.address:
            raise ValueError("the compiled objective is a null pointer")
        self._form = form
        self._checked: object = None  # the last type of array that was found to suit it

    def with_args(self, args: tuple[Any, ...]) -> _core.Native:
        types, address, user, data = self._found
        if len(args) > (self._takes_data and not user):
            room = "one item, its user data" if self._takes_data and not user else "none"
            raise ValueError(
                f"args has {len(args)} items, but this compiled objective takes {room}"
            )
        if args:
            user, data = address_of(args[0]), args[0]
        dtype = data.dtype if isinstance(data, np.ndarray) else None
        is_checked = dtype is not None and dtype is self._checked
        # A capsule's context has no type.
        if self._takes_data and (data is not None or not user) and not is_checked:
            check_data(types[-1], data)
            self._checked = dtype
        return _core.Native(0, self._form, address, user, (self._fun, args))


def as_compiled(fun: object) -> Compiled | None:
    found = _inspect(fun)
    return None if found is None else Compiled(fun, found)
