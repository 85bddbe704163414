"""Warnings that point at the caller's own line, however deep they arise."""

from __future__ import annotations

import inspect
import warnings


def warn(text: str, category: type[Warning] = UserWarning) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and str(frame.f_globals.get("__name__")).startswith(("swarmin.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, category, stacklevel=level)
