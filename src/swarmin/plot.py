"""Pictures of runs, on matplotlib, which is imported only when one is drawn."""

import importlib as _importlib
import typing as _typing

__all__ = ["animate", "convergence", "front", "landscape", "parameters"]

if _typing.TYPE_CHECKING:
    from swarmin._pictures.convergence import convergence
    from swarmin._pictures.front import front
    from swarmin._pictures.landscape import animate, landscape
    from swarmin._pictures.parameters import parameters
else:  # most programs draw nothing, and need not import these

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = "landscape" if name == "animate" else name
        function = getattr(_importlib.import_module(f"swarmin._pictures.{home}"), name)
        function.__module__ = __name__  # pickles name the public path
        return function


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
