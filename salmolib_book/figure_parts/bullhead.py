"""The axes and controls that the figures of chapters 5 to 7 share."""

from typing import cast

from salmolib.bullhead import PAPER_ONE_SIZE as _PAPER
from salmolib.explorer import Slider
from salmolib.explorer.shapes import Look

__all__ = [
    "BY_FISH",
    "FISH",
    "INTERFERENCE",
    "PERCENT",
    "REPEL",
    "SHARING",
    "SHELTERS",
    "paper_slider",
]

FISH = (2, 4, 6, 8, 10)
PERCENT = {0: "0", 0.25: "25%", 0.5: "50%", 0.75: "75%", 1: "100%"}
BY_FISH: Look = {"xlabel": "Fish in the enclosure", "xlim": (1, 11), "xticks": FISH}


def paper_slider(name: str, label: str, paper: float, *others: float, unit: str = "") -> Slider:
    """A slider through some round values and the paper's estimate."""
    return Slider(name, label, sorted([paper, *others]), spec=".2f", unit=unit, paper=paper)


REPEL = paper_slider("a", "Chance of repelling, a", _PAPER.a, 0, 0.25, 0.5, 0.95)
INTERFERENCE = paper_slider("m", "Strength of interference, m", cast(float, _PAPER.m), 0, 1, 4)
SHARING = paper_slider("f", "Dislike of sharing, f", _PAPER.f, 0, 0.75, 2.5)
SHELTERS = Slider("shelters", "Shelters", (4, 8), start=4)
