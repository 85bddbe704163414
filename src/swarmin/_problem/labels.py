"""A text for each choice, by which a log or a checkpoint knows it in another process."""

from __future__ import annotations

import collections
import enum
import functools
import os
import re
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

_LONGEST = 200  # characters for an object that is not itself text
_DEEPEST = 4
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def _call(name: str, args: Iterable[Any], keywords: Mapping[str, Any], depth: int) -> str:
    items = [_described(each, depth + 1) for each in args]
    items += [f"{key}={_described(each, depth + 1)}" for key, each in keywords.items()]
    return f"{name}({', '.join(items)})"


def _container(value: Any, depth: int) -> str:
    if isinstance(value, dict):
        pairs = ([_described(each, depth + 1) for each in pair] for pair in value.items())
        return "{" + ", ".join(map(": ".join, pairs)) + "}"
    items = [_described(each, depth + 1) for each in value]
    if isinstance(value, list):
        return f"[{', '.join(items)}]"
    if isinstance(value, tuple):
        return f"({', '.join(items)}{',' if len(items) == 1 else ''})"
    return "{" + ", ".join(sorted(items)) + "}"


def _described(value: Any, depth: int = 0) -> str:
    """Like repr, but free of addresses, of the order of sets and of NumPy's version."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, enum.Enum):
        return f"{type(value).__name__}.{value.name}"
    if callable(value) and isinstance(getattr(value, "__name__", None), str):
        return str(value.__name__)
    if depth > _DEEPEST and not isinstance(value, (str, int, float)):
        return type(value).__name__
    if type(value) in (list, tuple, set, frozenset, dict):
        return _container(value, depth)
    if isinstance(value, functools.partial):
        return _call(_described(value.func, depth + 1), value.args, value.keywords, depth)
    if not any("__repr__" in vars(kind) for kind in type(value).__mro__[:-1]):
        state = getattr(value, "__dict__", {})
        public = {key: each for key, each in state.items() if not key.startswith("_")}
        return _call(type(value).__name__, (), public, depth)
    text = repr(value)
    return text if isinstance(value, str) else " ".join(_ADDRESS.sub("", text).split())


def label_of(value: Any) -> str:
    if isinstance(value, str):
        return str.__str__(value)  # not an enumeration's name for it
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    text = _described(value)
    if len(text) <= _LONGEST:
        return text
    return f"{text[:_LONGEST]}... {zlib.crc32(ascii(text).encode()):08x}"


def distinct_labels(objects: Sequence[Any]) -> tuple[str, ...]:
    """Text is its own label. Others that look alike get their type, and failing that a number."""
    labels = [label_of(each) for each in objects]
    counts = collections.Counter(labels)
    types = collections.Counter(zip(labels, map(type, objects), strict=True))
    numbers: collections.Counter[str] = collections.Counter()
    taken = set(labels)
    for index, (plain, each) in enumerate(zip(labels, objects, strict=True)):
        if counts[plain] == 1 or type(each) is str:
            continue
        label = f"{plain} ({type(each).__name__})" if types[plain, type(each)] == 1 else plain
        while label in taken:
            numbers[plain] += 1
            label = f"{plain} #{numbers[plain]}"
        labels[index] = label
        taken.add(label)
    return tuple(labels)
