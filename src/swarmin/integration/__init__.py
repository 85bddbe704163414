"""swarmin inside other libraries. Each is imported only when its class is asked for."""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from swarmin.integration._optuna.sampler import OptunaSampler
    from swarmin.integration._sklearn.search_cv import SwarmSearchCV

__all__ = ["OptunaSampler", "SwarmSearchCV"]

# The library that each needs, which is also the name of its extra, and its module.
_HOMES = {
    "OptunaSampler": ("optuna", "._optuna.sampler"),
    "SwarmSearchCV": ("sklearn", "._sklearn.search_cv"),
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    library, module = _HOMES[name]
    try:
        _importlib.import_module(library)
    except ImportError as error:
        raise ImportError(
            f"{name} needs {library}, which cannot be imported: pip install 'swarmin[{library}]'",
            name=library,
        ) from error
    return getattr(_importlib.import_module(module, __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
