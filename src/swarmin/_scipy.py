"""swarmin as a method of scipy.optimize.minimize."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

from swarmin._result import Result
from swarmin._search import minimize


def _adapt(callback: Callable[..., object], result_type: Any) -> Callable[[Result], None]:
    """SciPy chooses a callback's style by its parameter's name, and ignores what it returns."""
    try:
        by_name = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # some built-in callables have no signature
        by_name = False

    def adapted(result: Result) -> None:
        if by_name:
            callback(intermediate_result=result_type(result))
        else:
            callback(result.x)

    return adapted


def scipy_method(
    fun: Callable[..., object],
    x0: Any,
    args: tuple[Any, ...] = (),
    jac: object = None,
    hess: object = None,
    hessp: object = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., object] | None = None,
    disp: bool = False,
    **options: Any,
) -> Any:
    """Pass this as ``method=`` to ``scipy.optimize.minimize``.

    `bounds` is required, and derivatives are not used. SciPy's ``options`` are the keywords of
    `swarmin.minimize`, with ``disp`` for ``progress``.

    Examples
    --------
    >>> from scipy.optimize import minimize, rosen
    >>> minimize(rosen, [3, 3], method=swarmin.scipy_method, bounds=[(-5, 5)] * 2).x.round(3)
    array([1., 1.])
    """
    from scipy.optimize import OptimizeResult

    result = minimize(
        fun,
        bounds,
        args,
        x0=x0,
        constraints=constraints,
        callback=None if callback is None else _adapt(callback, OptimizeResult),
        **{"dim": len(x0), "progress": disp, **options},
    )
    return OptimizeResult(result)
