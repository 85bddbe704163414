"""Finds the objective that the command line names."""

from __future__ import annotations

import functools
import importlib
import os
import sys
import types
from pathlib import Path
from typing import Any

from swarmin._cli.arguments import MistakeError


def _run_file(path: Path) -> types.ModuleType:
    source = path.read_bytes()
    sys.path.insert(0, str(path.resolve().parent))
    # No worker can import this name, so the module's functions must travel by value.
    module = sys.modules["_swarmin_objective"] = types.ModuleType("_swarmin_objective")
    module.__file__ = str(path.absolute())
    # Otherwise this module's own __future__ import would turn the file's annotations into strings.
    exec(compile(source, module.__file__, "exec", dont_inherit=True), vars(module))
    return module


def _import(name: str) -> types.ModuleType:
    sys.path.insert(0, os.getcwd())
    return importlib.import_module(name)


def load_objective(text: str, for_workers: bool) -> Any:
    """Return a function, or the text itself if it can only be a benchmark's name."""
    source, _, name = text.rpartition(":")
    if not source and text.endswith(".py"):
        raise MistakeError(f"name the function too, as in {text}:loss")
    if not source:
        return text
    is_file = source.endswith(".py")
    try:
        module = _run_file(Path(source)) if is_file else _import(source)
    except (Exception, SystemExit) as failure:
        raise MistakeError(f"cannot load {source}: {type(failure).__name__}: {failure}") from None
    if is_file and for_workers:
        import cloudpickle

        cloudpickle.register_pickle_by_value(module)
    try:
        return functools.reduce(getattr, name.split("."), module)
    except AttributeError:
        functions = [
            key for key, value in vars(module).items() if callable(value) and key[0] != "_"
        ]
        raise MistakeError(f"{source} has no {name!r}; it has: {', '.join(functions)}") from None
