"""A compiled objective's user data: its address, and whether it holds what will be read."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np

from swarmin._problem.c_types import ffi, from_ctypes_name, is_cffi, is_ctypes, number_type


def _is_ctypes_pointer(data: Any) -> bool:
    return is_ctypes(data) and hasattr(type(data), "contents")


def _is_reference(data: object) -> bool:
    """Whether it came from ctypes.byref."""
    return type(data).__name__ == "CArgObject"


def address_of(data: Any) -> int:
    if isinstance(data, np.ndarray):
        if not data.flags.c_contiguous or data.dtype.hasobject:
            raise ValueError("a compiled objective's data must be a C-contiguous array of numbers")
        if hasattr(data, "filled") and any(np.asarray(getattr(data, "mask", False)).tobytes()):
            raise ValueError(
                "args holds masked values, but a compiled objective would read what lies under "
                "the mask: pass data.filled(...) or data.compressed()"
            )
        return int(data.ctypes.data)
    if isinstance(data, ctypes.c_void_p) or _is_ctypes_pointer(data) or _is_reference(data):
        return ctypes.cast(data, ctypes.c_void_p).value or 0
    if is_ctypes(data):
        return ctypes.addressof(data)
    if is_cffi(data) and ffi().typeof(data).kind in ("pointer", "array"):
        return int(ffi().cast("uintptr_t", data))
    raise TypeError(
        f"args holds {data!r}, but a compiled objective's user data must be a NumPy array, "
        "or a ctypes or cffi object or pointer"
    )


def _first_number(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """In C a pointer to a struct is also one to its first member."""
    if dtype.subdtype:
        return _first_number(dtype.base)
    return _first_number(dtype[0]) if dtype.names else dtype


def _held_by_ctypes(data: Any) -> np.dtype[Any] | None:
    if isinstance(data, ctypes.c_void_p) or (_is_ctypes_pointer(data) and not data):
        return None
    target = data.contents if _is_ctypes_pointer(data) else data
    try:
        dtype = _first_number(np.dtype(type(target)))
    except (TypeError, ValueError, NotImplementedError):  # it holds pointers or bit fields
        return number_type(from_ctypes_name(type(target).__name__))
    return None if dtype.kind == "S" else dtype  # a string buffer is raw memory


def _held_by_reference(data: Any) -> np.dtype[Any] | None:
    """ctypes names the type behind a reference only when it refuses it as a parameter."""
    try:
        ctypes.POINTER(ctypes.c_void_p).from_param(data)
    except TypeError as refusal:
        return number_type(from_ctypes_name(str(refusal).rpartition("pointer to ")[2]))
    return None


def _held_by_cffi(data: Any) -> np.dtype[Any] | None:
    kind = ffi().typeof(data).item
    while kind.kind == "array" or (kind.kind == "struct" and kind.fields):
        kind = kind.item if kind.kind == "array" else kind.fields[0][1].type
    return number_type(kind.cname)


def _held_by(data: Any) -> np.dtype[Any] | None:
    """Return the type of the first number at the address, or None if there is no telling."""
    if isinstance(data, np.ndarray):
        return _first_number(data.dtype)
    if is_ctypes(data):
        return _held_by_ctypes(data)
    if _is_reference(data):
        return _held_by_reference(data)
    return _held_by_cffi(data) if is_cffi(data) else None


def _layout(dtype: np.dtype[Any]) -> tuple[str, int, bool]:
    """Signed and unsigned integers, booleans and dates are all read alike."""
    return "i" if dtype.kind in "iubmM" else dtype.kind, dtype.itemsize, dtype.isnative


def _describe(dtype: np.dtype[Any]) -> str:
    in_c = {"float64": " (double)", "float32": " (float)"}.get(dtype.name, "")
    return dtype.name + in_c + ("" if dtype.isnative else " in swapped byte order")


def check_data(pointer: str, data: Any) -> None:
    """A pointer to numbers shows what the function will read, so a mismatch can be caught."""
    wanted = number_type(pointer.rpartition("*")[0])
    if wanted is None:
        return
    if data is None and wanted.itemsize > 1:  # a pointer to bytes often stands for void *
        raise ValueError(
            f"the compiled objective needs user data for its {pointer}: pass an array of "
            f"{_describe(wanted)} in args"
        )
    held = _held_by(data)
    if held is not None and _layout(held) != _layout(wanted):
        raise TypeError(
            f"the user data holds {_describe(held)}, but the compiled objective declares "
            f"{pointer} and so reads {_describe(wanted)}: convert the data, or declare void *"
        )
