"""The best value against evaluations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from swarmin._pictures.common import given_or_new, refuse_front
from swarmin._result import History, Minima, Result, Results

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _named_histories(runs: Any, label: str | None) -> list[tuple[str | None, Any]]:
    refuse_front("plot.convergence", runs)
    if isinstance(runs, Results):
        first, *others = runs.history or [None]
        return [(label, first), *((None, history) for history in others)]
    if hasattr(runs, "x"):  # one result; SciPy's, like ours, is a mapping too
        return [(label, getattr(runs, "history", None))]
    if isinstance(runs, Mapping):
        return [each for name, run in runs.items() for each in _named_histories(run, str(name))]
    if isinstance(runs, str) or not isinstance(runs, Iterable):
        raise TypeError(f"runs holds {runs!r}, but must be a result, several, or a dict of them")
    return [
        each
        for index, run in enumerate(runs)
        for each in _named_histories(run, None if index else label)
    ]


def _histories(runs: Any) -> list[tuple[str | None, History]]:
    named = _named_histories(runs, None)
    if not named or any(history is None for _, history in named):
        raise ValueError("there is no history to plot: run with history=True")
    return named


def _suits_log_scale(ax: Axes, above_minimum: bool) -> bool:
    """Whether every curve would show, those of earlier calls too.

    An exact 0 shows as a drop off the bottom, and so does a dip below a given minimum.
    """
    curves = [np.asarray(line.get_xydata())[:, 1] for line in ax.lines]
    curves = [finite for curve in curves if len(finite := curve[np.isfinite(curve)])]
    return bool(curves) and all(
        curve.max() > 0 and (above_minimum or curve.min() >= 0) for curve in curves
    )


def convergence(
    runs: Result | Results | Minima | Iterable[Result] | Mapping[str, Result],
    *,
    minimum: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot the best value against evaluations, for runs made with ``history=True``.

    Parameters
    ----------
    runs : a result, several, or a mapping from labels to results
    minimum : float, optional
        Plot the distance above this value.
    ax : Axes, optional
    """
    histories = _histories(runs)
    ax = given_or_new(ax)
    for label, history in histories:
        marker = "o" if len(history.fun) == 1 else None  # one row makes no line
        ax.step(
            history.nfev, history.fun - (minimum or 0), where="post", label=label, marker=marker
        )
    if _suits_log_scale(ax, minimum is not None):
        ax.set_yscale("log")
    elif ax.get_yscale() == "log":
        ax.set_yscale("linear")
    ax.set(xlabel="evaluations", ylabel="best value" + ("" if minimum is None else " - minimum"))
    if histories[0][0] is not None:
        ax.legend()
    return ax
