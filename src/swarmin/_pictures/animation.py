"""An animation that plays in a notebook."""

from __future__ import annotations

from typing import Any

import matplotlib
from matplotlib.animation import FuncAnimation
from matplotlib.figure import Figure


class Animation(FuncAnimation):
    """matplotlib's own shows nothing in a notebook unless a global setting is changed."""

    def __init__(self, figure: Figure, *args: Any, **keywords: Any) -> None:
        super().__init__(figure, *args, **keywords)
        self._figure = figure

    def _repr_html_(self) -> str:
        as_video = matplotlib.rcParams["animation.html"] == "html5"
        html = self.to_html5_video() if as_video else self.to_jshtml()
        if "inline" in matplotlib.get_backend():
            from matplotlib import pyplot

            pyplot.close(self._figure)  # or the cell would end with a still copy
        return html
