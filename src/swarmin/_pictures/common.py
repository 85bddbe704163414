"""What several pictures share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from swarmin._result import Front

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BEST_STYLE: dict[str, Any] = {"s": 130, "c": "red", "edgecolors": "white", "marker": "*"}
_LONGEST_TICK = 24


def pyplot() -> Any:
    try:
        import matplotlib.pyplot
    except ImportError:
        raise ImportError("plots need matplotlib: install swarmin with its 'plot' extra") from None
    return matplotlib.pyplot


def given_or_new(ax: Axes | None) -> Axes:
    return pyplot().subplots(layout="constrained")[1] if ax is None else ax


def refuse_front(picture: str, *given: Any) -> None:
    if any(isinstance(each, Front) for each in given):
        raise TypeError(f"{picture} shows one objective, but a Front has several: use plot.front")


def tick_categories(axis: Any, labels: Sequence[str], **style: Any) -> None:
    shown = [
        label if len(label) <= _LONGEST_TICK else f"{label[: _LONGEST_TICK - 3]}..."
        for label in labels
    ]
    axis.set_ticks(range(len(shown)), shown, parse_math=False, **style)
