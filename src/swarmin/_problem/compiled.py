"""Recognises compiled objectives, checks their signatures, and finds their addresses.

Objects of numba, cffi and SciPy are known by their types' names, so nothing is imported to look.
"""

from __future__ import annotations

import ctypes
import functools
import re
import sys
from typing import Any, NamedTuple

import numpy as np

from swarmin import _core

# Each signature, by kinds of type, with the way in which the core calls it.
_FORMS = {
    ("double", "size_t", "double*", "void*"): "point",
    ("double", "size_t", "double*"): "by_size",
    ("double", "int", "double*", "void*"): "by_int_user",
    ("double", "int", "double*"): "by_int",
    ("double", "double*", "size_t", "void*"): "point_first",
    ("void", "size_t", "size_t", "double*", "double*", "void*"): "batch",
}
_ACCEPTED = """
  double f(size_t dim, const double *x, void *user)
  double f(size_t dim, const double *x)
  double f(int dim, const double *x, void *user)
  double f(int dim, const double *x)
  double f(const double *x, size_t dim, void *user)
  void f(size_t count, size_t dim, const double *points, double *values, void *user)"""

_INTEGER_SIZES = {
    name: ctypes.sizeof(kind)
    for kind, names in (
        (ctypes.c_int, "int"),
        (ctypes.c_long, "long"),
        (ctypes.c_longlong, "longlong"),
        (ctypes.c_int32, "int32 int32_t"),
        (ctypes.c_int64, "int64 int64_t"),
        (ctypes.c_size_t, "size_t ssize_t Py_ssize_t intptr_t ptrdiff_t npy_intp"),
    )
    for name in names.split()
}


def _kind(c_type: str) -> str:
    """Reduce the spellings of one C type to one: `const` and signedness change no call."""
    name = re.sub(r"\b(const|unsigned|signed)\b|\s", "", c_type) or "int"
    size = _INTEGER_SIZES.get(name.removeprefix("u"))
    if size == ctypes.sizeof(ctypes.c_size_t):
        return "size_t"
    return "int" if size == ctypes.sizeof(ctypes.c_int) else name


def _ctypes_name(kind: Any) -> str:
    if kind is None or kind is ctypes.c_void_p:
        return "void *" if kind else "void"
    name = str(getattr(kind, "__name__", kind))
    if name.startswith(f"ndpointer_{np.dtype(np.float64).str}"):  # from numpy.ctypeslib
        return "double *"
    pointee = name.removeprefix("LP_")
    return pointee.removeprefix("c_") + (" *" if pointee != name else "")


def _is_ctypes(thing: Any) -> bool:
    try:
        ctypes.addressof(thing)
    except TypeError:
        return False
    return True


@functools.cache
def _ffi() -> Any:
    import cffi

    return cffi.FFI()


def _is_cffi(thing: object) -> bool:
    return type(thing).__module__ == "_cffi_backend"


class _Function(NamedTuple):
    types: list[str]  # the result's, and then the parameters'
    address: int
    user: int = 0  # the address of any data that is bound to it


def _split(signature: str) -> list[str]:
    return [part.strip() for part in re.split(r"[(,]", signature.rstrip(") "))]


def _is_capsule(thing: object) -> bool:
    return type(thing).__name__ == "PyCapsule"


def _from_scipy(fun: Any) -> _Function | None:
    """Read a scipy.LowLevelCallable."""
    data = fun.user_data
    if _is_capsule(fun.function):
        address, user = _core.open_capsule(fun.function)
    elif inner := _inspect(fun.function):
        _, address, user = inner
    else:
        return None
    if data is not None:
        user = _core.open_capsule(data)[0] if _is_capsule(data) else _address_of(data)
    return _Function(_split(fun.signature), address, user)


def _inspect(fun: Any) -> _Function | None:
    package = type(fun).__module__.partition(".")[0]
    # Calling a numba cfunc runs its Python source, so being callable proves nothing.
    if package == "numba" and hasattr(fun, "address"):
        fun = fun.ctypes
    if package == "scipy" and hasattr(fun, "user_data"):
        return _from_scipy(fun)
    if _is_ctypes(fun) and hasattr(fun, "restype"):
        types = [_ctypes_name(kind) for kind in (fun.restype, *(fun.argtypes or ()))]
        return _Function(types, ctypes.cast(fun, ctypes.c_void_p).value or 0)
    library = getattr(fun, "__self__", None)
    if _is_cffi(library):  # a function of a module that cffi compiled
        fun = sys.modules[fun.__module__].ffi.addressof(library, fun.__name__)
    if _is_cffi(fun) and (kind := _ffi().typeof(fun)).kind == "function":
        types = [each.cname for each in (kind.result, *kind.args)]
        return _Function(types, int(_ffi().cast("uintptr_t", fun)))
    return None


def _address_of(data: Any) -> int:
    if isinstance(data, np.ndarray):
        if not data.flags.c_contiguous or data.dtype.hasobject:
            raise ValueError("a compiled objective's data must be a C-contiguous array of numbers")
        return int(data.ctypes.data)
    is_pointer = isinstance(data, ctypes.c_void_p) or (
        _is_ctypes(data) and hasattr(type(data), "contents")
    )
    if is_pointer or type(data).__name__ == "CArgObject":
        return ctypes.cast(data, ctypes.c_void_p).value or 0
    if _is_ctypes(data):
        return ctypes.addressof(data)
    if _is_cffi(data) and _ffi().typeof(data).kind in ("pointer", "array"):
        return int(_ffi().cast("uintptr_t", data))
    raise TypeError(
        f"args holds {data!r}, but a compiled objective's user data must be a NumPy array, "
        "or a ctypes or cffi object or pointer"
    )


def _check_data(pointer: str, args: tuple[Any, ...]) -> None:
    """A pointer to doubles shows what the function will read, so a mismatch can be caught."""
    if pointer != "double*":
        return
    if not args:
        raise ValueError("the compiled objective needs user data: pass an array of doubles in args")
    if isinstance(args[0], np.ndarray) and args[0].dtype != np.float64:
        raise TypeError(f"args holds an array of {args[0].dtype}, but the objective reads doubles")


def as_native(fun: object, args: tuple[Any, ...]) -> _core.Native | None:
    """Return None if `fun` is not a compiled function."""
    found = _inspect(fun)
    if found is None:
        return None
    types, address, user = found
    kinds = [_kind(each) for each in types]
    takes_data = len(kinds) in (4, 6) and kinds[-1].endswith("*")
    form = _FORMS.get((*kinds[:-1], "void*") if takes_data else tuple(kinds))
    if form is None:
        raise TypeError(
            f"the compiled objective's signature is {types[0]} ({', '.join(types[1:])}), "
            f"but must be one of:{_ACCEPTED}"
        )
    if not address:
        raise ValueError("the compiled objective is a null pointer")
    if len(args) > (takes_data and not user):
        room = "one item, its user data" if takes_data and not user else "none"
        raise ValueError(f"args has {len(args)} items, but this compiled objective takes {room}")
    if takes_data and not user:
        _check_data(kinds[-1], args)
    return _core.Native(0, form, address, _address_of(args[0]) if args else user, (fun, args))
