"""Looks, an axis and a control that the figures of the steelhead chapters share."""

from salmolib import palette
from salmolib.explorer import Choice
from salmolib.explorer.shapes import Look
from salmolib.steelhead import SITES

__all__ = ["LINE", "RIVAL", "SIMULATED_YEARS", "SITE", "YOUNG"]

YOUNG: Look = {**palette.AGE_STYLES[0], "linestyle": "none", "markersize": 4.5}
LINE: Look = {"color": palette.BLUE}
RIVAL: Look = {"color": palette.RED}

SIMULATED_YEARS: Look = {
    "xlabel": "Simulated year",
    "xlim": (2100, 2119.5),
    "xticks": (2101, 2106, 2111, 2116),
}
SITE = Choice("site", "Site (A is nearest the sea)", {site: site for site in SITES}, start=SITES[0])
