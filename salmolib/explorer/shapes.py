"""Looks and shapes that the chapters' figures share."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import ArrayLike

from salmolib import palette
from salmolib.arrays import Floats

__all__ = [
    "DASHED",
    "DOTS",
    "Look",
    "arrow",
    "bars",
    "boxes",
    "no_axes",
    "one_path",
]

Look = dict[str, Any]

DASHED: Look = {"color": palette.GREY, "linestyle": "--", "linewidth": 1.3}
DOTS: Look = {"color": palette.INK, "marker": "o", "linestyle": "none", "markersize": 4}


def boxes(
    axes: Axes, left: ArrayLike, right: ArrayLike, bottom: ArrayLike, top: ArrayLike, **look: Any
) -> None:
    """Rectangles as a single artist, which draws many times faster than ``Axes.bar``."""
    look.setdefault("linewidth", 0)
    sides = np.broadcast_arrays(*map(np.atleast_1d, (left, right, bottom, top)))
    outlines = [[(a, c), (a, d), (b, d), (b, c)] for a, b, c, d in zip(*sides, strict=True)]
    axes.add_collection(PolyCollection(outlines, **look), autolim=False)


def bars(
    axes: Axes,
    x: ArrayLike,
    top: ArrayLike,
    colour: str,
    bottom: ArrayLike = 0,
    width: float = 0.75,
) -> None:
    """A bar chart, drawn with `boxes`."""
    boxes(axes, np.subtract(x, width / 2), np.add(x, width / 2), bottom, top, facecolor=colour)


def no_axes(axes: Axes) -> None:
    """The ``setup`` of a panel that holds a diagram."""
    axes.set_axis_off()


def arrow(
    axes: Axes, start: tuple[float, float], end: tuple[float, float], colour: str, width: float
) -> None:
    """A straight arrow, for a panel whose two scales are about equal."""
    axes.arrow(
        *start,
        *np.subtract(end, start),
        width=width,
        head_width=1.6 * width + 0.16,
        head_length=0.25 + width / 2,
        length_includes_head=True,
        color=colour,
        linewidth=0,
    )


def one_path(columns: Floats) -> Floats:
    """Columns end to end with gaps between them, since one line draws faster than many."""
    return np.vstack([columns, np.full(columns.shape[1], np.nan)]).ravel(order="F")
