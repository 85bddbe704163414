"""From a method, limits and a seed to the fields of the core's options."""

from __future__ import annotations

import numbers
import os
from typing import TYPE_CHECKING, Any

import numpy as np

from swarmin._checks import choose, count, real
from swarmin._methods import USUAL, Method

if TYPE_CHECKING:
    from swarmin._methods import MethodLike
    from swarmin._types import Count, Seed

_HISTORY_LEVELS: dict[object, int] = {False: 0, None: 0, True: 1, "positions": 2}


def fresh_seed() -> int:
    """Draw 53 bits, which survive a trip through JSON."""
    return int.from_bytes(os.urandom(8)) >> 11


def _seed_of(rng: Any) -> int:
    if rng is None:
        return fresh_seed()
    if isinstance(rng, (int, numbers.Integral)):
        seed = int(rng)
        if seed < 0:
            raise ValueError(f"rng is {rng}, but a seed must not be negative")
        if seed < 2**64:
            return seed
    elif rng is np.random or isinstance(rng, np.random.RandomState):
        return int(rng.randint(2**53, dtype=np.int64))
    try:
        generator = np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise TypeError(
            f"rng is {rng!r}, but must be an int or a list of them, a SeedSequence, a Generator "
            "or a RandomState"
        ) from None
    return int(generator.integers(2**53))


def _by_name(name: object) -> Method:
    if type(name) is str and name in USUAL:
        return USUAL[name]
    from swarmin._papers import BY_NAME

    return choose("method", name, BY_NAME)


def make_settings(
    method: MethodLike,
    maxfev: Count | None,
    maxiter: Count | None,
    maxtime: float | None,
    target: float | None,
    tol: float | None,
    rng: Seed,
    seed: Seed,
    history: bool | str,
    noisy: bool = False,
) -> dict[str, Any]:
    if isinstance(method, type) and issubclass(method, Method):
        raise TypeError(f"method is a class; pass an instance, such as {method.__name__}()")
    if rng is not None and seed is not None:
        raise TypeError("rng and seed are two names for one argument; give just one")
    if not isinstance(history, (bool, np.bool_, str, type(None))) or history not in _HISTORY_LEVELS:
        raise ValueError(f"history is {history!r}, but must be False, True or 'positions'")
    if not isinstance(noisy, (bool, np.bool_)):
        raise TypeError(f"noisy is {noisy!r}, but must be True or False")
    chosen = method if isinstance(method, Method) else _by_name(method)
    settings = chosen._options.copy()
    settings["history"] = _HISTORY_LEVELS[history]
    settings["noisy"] = int(noisy)
    settings["seed"] = _seed_of(seed if rng is None else rng)
    # A loop over these five shows in a tiny run's time.
    if maxfev is not None:
        settings["maxfev"] = count("maxfev", maxfev)
    if maxiter is not None:
        settings["maxiter"] = count("maxiter", maxiter)
    if maxtime is not None:
        settings["maxtime"] = real("maxtime", maxtime)
    if target is not None:
        settings["target"] = real("target", target)
    if tol is not None:
        settings["tol"] = real("tol", tol)
    return settings
