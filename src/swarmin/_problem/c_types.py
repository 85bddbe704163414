"""C's types, as ctypes, cffi, NumPy and a capsule's signature spell them."""

from __future__ import annotations

import ctypes
import functools
import re
from typing import Any

import numpy as np

_NUMBERS: dict[str, np.dtype[Any]] = {
    name: np.dtype(kind)
    for kind, names in (
        ("bool", "bool _Bool"),
        ("byte", "byte"),
        ("short", "short shortint"),
        ("intc", "int"),
        ("l", "long longint"),
        ("longlong", "longlong longlongint"),
        ("intp", "size_t ssize_t Py_ssize_t intptr_t ptrdiff_t intp"),
        *((f"int{bits}", f"int{bits} int{bits}_t") for bits in (8, 16, 32, 64)),
        ("float16", "float16"),
        ("float32", "float float32"),
        ("float64", "double float64"),
        ("longdouble", "longdouble float128"),
        ("complex64", "float_Complex _cffi_float_complex_t complex64"),
        ("complex128", "double_Complex _cffi_double_complex_t complex128"),
    )
    for name in names.split()
}


def _plain(c_type: str) -> str:
    """`const` and signedness change no call."""
    c_type = re.sub(r"\b(un)?signed\s+char\b", "byte", c_type)  # a plain char is no number
    return re.sub(r"\b(const|unsigned|signed)\b|\s", "", c_type) or "int"


@functools.cache
def number_type(c_type: str) -> np.dtype[Any] | None:
    """Return None for a type whose name does not tell what numbers it holds, such as a struct."""
    name = re.sub(r"^npy_|(_Array_\d+)+$", "", _plain(c_type))
    if name.endswith("*"):
        return np.dtype(np.uintp)
    name, _, order = re.sub(r"_(be|le)$", r" \1", name).partition(" ")
    found = _NUMBERS.get(name.removeprefix("u"))
    if found is None or not order:
        return found
    return found.newbyteorder(">" if order == "be" else "<")


def kind_of(c_type: str) -> str:
    """Reduce the spellings of one type in a signature to one."""
    name = _plain(c_type)
    number = None if name.endswith("*") else number_type(name)
    if number is None or number.kind != "i":
        return name
    if number.itemsize == ctypes.sizeof(ctypes.c_size_t):
        return "size_t"
    return "int" if number.itemsize == ctypes.sizeof(ctypes.c_int) else name


def _ndpointer_name(name: str) -> str:
    """numpy.ctypeslib puts the dtype into the name of its pointer types."""
    found = re.match(r"ndpointer_([<>|][biufc]\d+)", name)
    if found is None:
        return "void *"
    dtype = np.dtype(found[1])
    order = "" if dtype.isnative else "_be" if dtype.byteorder == ">" else "_le"
    return f"{'double' if dtype.name == 'float64' else dtype.name}{order} *"


def from_ctypes_name(name: str) -> str:
    if name.startswith("ndpointer_"):
        return _ndpointer_name(name)
    if name.startswith("LP_"):
        return from_ctypes_name(name.removeprefix("LP_")) + " *"
    return "void *" if name == "c_void_p" else name.removeprefix("c_")


def ctypes_name(kind: Any) -> str:
    return "void" if kind is None else from_ctypes_name(str(getattr(kind, "__name__", kind)))


def is_ctypes(thing: Any) -> bool:
    try:
        ctypes.addressof(thing)
    except TypeError:
        return False
    return True


@functools.cache
def ffi() -> Any:
    import cffi

    return cffi.FFI()


def is_cffi(thing: object) -> bool:
    return type(thing).__module__ == "_cffi_backend"
