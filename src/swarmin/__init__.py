"""Find a function's minimum, all its minima, or a front of trade-offs, with particle swarms."""

import importlib as _importlib
import os as _os
import sys as _sys
import types as _types
import typing as _typing

from swarmin._core import VERSION as _VERSION
from swarmin._core import kernel
from swarmin._methods import PSO, Auto
from swarmin._problem.benchmark import Benchmark
from swarmin._problem.variables import Choice, Integer, Log
from swarmin._result import Front, History, Minima, Result, Results, Stop
from swarmin._search import find_front, find_minima, maximize, minimize

# These load at their first use, which keeps the import short.
_DEFERRED = {
    "Command": "_program.command",
    "OutputConstraint": "_problem.outputs",
    "minimize_many": "_many",
    "Optimizer": "_optimizer",
    "plot": "plot",
    "scipy_method": "_scipy",
    **dict.fromkeys(
        ("GIPSO", "GPSO", "IGPSO", "QIPSO", "SBPSO", "SMPSO", "ReductionPSO"), "_papers"
    ),
}
if _typing.TYPE_CHECKING:
    from swarmin import plot
    from swarmin._many import minimize_many
    from swarmin._optimizer import Optimizer
    from swarmin._papers import GIPSO, GPSO, IGPSO, QIPSO, SBPSO, SMPSO, ReductionPSO
    from swarmin._problem.outputs import OutputConstraint
    from swarmin._program.command import Command
    from swarmin._scipy import scipy_method
else:

    def __getattr__(name: str) -> object:
        if name not in _DEFERRED:
            raise AttributeError(f"module 'swarmin' has no attribute {name!r}")
        module = _importlib.import_module(f"swarmin.{_DEFERRED[name]}")
        _publish(name, module if name == _DEFERRED[name] else getattr(module, name))
        return globals()[name]

    class _Package(_types.ModuleType):
        @property
        def __dict__(self) -> dict[str, object]:
            """`vars` and `dir` show every name, as if none were deferred."""
            for name in _DEFERRED:
                getattr(self, name)
            return globals()

    _sys.modules[__name__].__class__ = _Package


__version__: str = _VERSION
__all__ = [
    "GIPSO",
    "GPSO",
    "IGPSO",
    "PSO",
    "QIPSO",
    "SBPSO",
    "SMPSO",
    "Auto",
    "Benchmark",
    "Choice",
    "Command",
    "Front",
    "History",
    "Integer",
    "Log",
    "Minima",
    "Optimizer",
    "OutputConstraint",
    "ReductionPSO",
    "Result",
    "Results",
    "Stop",
    "find_front",
    "find_minima",
    "get_cmake_dir",
    "get_include",
    "get_library_dir",
    "kernel",
    "maximize",
    "minimize",
    "minimize_many",
    "plot",
    "scipy_method",
]


def get_include() -> str:
    """Return the folder that holds ``swarmin.h`` and ``swarmin.hpp``."""
    return _os.path.join(_os.path.dirname(__file__), "include")


def get_library_dir() -> str:
    """Return the folder that holds the static library ``libswarmin.a``."""
    return _os.path.join(_os.path.dirname(__file__), "lib")


def get_cmake_dir() -> str:
    """Return the folder of the CMake package: the ``swarmin_DIR`` of ``find_package(swarmin)``."""
    return _os.path.join(get_library_dir(), "cmake", "swarmin")


def _publish(name: str, thing: object) -> None:
    """Pickles then name the public path, and outlive any move of the private modules."""
    if isinstance(thing, type) and name != "Optimizer":
        thing.__module__ = __name__
    globals()[name] = thing


for _name in set(__all__) - set(_DEFERRED):
    _publish(_name, globals()[_name])
