"""swarmin as a method of scipy.optimize.minimize."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from swarmin._callbacks import adapt_for_scipy
from swarmin._search import minimize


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
        callback=None if callback is None else adapt_for_scipy(callback, OptimizeResult),
        **{"dim": len(x0), "progress": disp, **options},
    )
    return OptimizeResult(result)
