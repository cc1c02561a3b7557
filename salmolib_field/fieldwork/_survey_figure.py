"""The panels of an electrofishing survey, whether it has one site or hundreds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from salmolib import palette, stats
from salmolib.basis import Basis
from salmolib.explorer import Explorer, Panel
from salmolib_field.fieldwork._result import from_zero

_Part = tuple[Panel, Callable[[Axes], None]]

_MOST_NAMED = 45
_LONGEST_NAME = 20
_DOT: dict[str, Any] = {"color": palette.BLUE, "marker": "o", "linestyle": "none", "ms": 5}
_DOUBTED = _DOT | {"color": palette.RED, "mfc": "white"}
_CATCH: dict[str, Any] = {"color": palette.INK, "marker": "|", "linestyle": "none", "ms": 10}
_TITLES = {"abundance": "Abundance", "smolts": "Expected smolts"}


def survey_figure(
    sites: pd.DataFrame,
    classes: pd.DataFrame,
    shown_row: int,
    lengths: pd.Series,
    fit: stats.AgeClasses | None,
    basis: Basis,
) -> Explorer:
    """``lengths`` and ``fit`` belong to the row of ``sites`` whose histogram is shown."""
    named = len(sites) <= _MOST_NAMED
    names = _names(sites)
    by_visit = partial(_by_row, sites, names) if named else partial(_by_year, sites)
    limits = "with 95% limits. An arrow marks an upper limit that is off the scale, or is none"
    parts = {f"Removal estimates, {limits if named else 'a line a site'}.": by_visit("abundance")}
    if sites["smolts"].notna().any() and len(lengths):
        parts["Smolts expected from the young of the year."] = by_visit("smolts")
    if len(lengths):
        histogram = _histogram(names[shown_row], lengths, fit)
        parts["The lengths at one visit, with the fitted classes."] = histogram
    if len(classes := classes.dropna()):
        thinning = _thinning(classes, marker_size=6 if len(sites) <= 12 else 3)
        parts["Number against mass; a line joins the classes of one visit."] = thinning

    def draw(*panels: Axes) -> str:
        for axes, (_, draw_part) in zip(panels, parts.values(), strict=True):
            draw_part(axes)
        return (
            f"{sites['catch'].sum():,} fish caught; "
            f"visits with a note: {(sites['flag'] != '').sum()} of {len(sites)}"
        )

    lettered = list(zip(("(a)", "(b)", "(c)", "(d)"), parts.items(), strict=False))
    return Explorer(
        id="fieldwork-electrofishing",
        title="An electrofishing survey",
        caption=" ".join(f"{letter} {caption}" for letter, (caption, _) in lettered),
        alt=f"The results of a survey, a panel each. {' '.join(parts)}",
        basis=basis,
        draw=draw,
        panels=[replace(p, title=f"{letter} {p.title}") for letter, (_, (p, _)) in lettered],
    )


def _names(sites: pd.DataFrame) -> list[str]:
    """Short labels that matplotlib will not take for mathematics.

    A name that the font lacks, or that shortening confuses with another, gives way to its row.
    """
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    short = sites["site"].map(
        lambda name: name if len(name) <= _LONGEST_NAME else f"{name[:11]}…{name[-8:]}"
    )
    confused = sites["site"].groupby(short).transform("nunique") > 1
    if sites["year"].nunique() > 1:
        short += ", " + sites["year"].astype(str)
    return [
        name.replace("$", r"\$")
        if not unclear and all(font.get_char_index(ord(letter)) for letter in name)
        else f"Row {row}"
        for row, (name, unclear) in enumerate(zip(short, confused, strict=True), start=1)
    ]


def _dots(axes: Axes, x: pd.Series, y: pd.Series, sites: pd.DataFrame, size: float) -> None:
    doubted = sites["flag"] != ""
    for rows, look in ((~doubted, _DOT), (doubted, _DOUBTED)):
        axes.plot(x[rows], y[rows], **look | {"ms": size}, clip_on=False, zorder=3)


def _key(sites: pd.DataFrame) -> dict[str, dict[str, Any]]:
    return {"Estimate": _DOT} | ({"Has a note": _DOUBTED} if any(sites["flag"]) else {})


def _by_row(sites: pd.DataFrame, names: list[str], column: str) -> _Part:
    rows, values = pd.Series(range(len(sites)), sites.index), sites[column]
    with_limits = column == "abundance"
    # An upper limit can be infinite, or dwarf everything else. Then the line ends in an arrow.
    upper = sites["abundance_upper"].clip(upper=2 * sites["abundance"].max())
    cut = upper < sites["abundance_upper"]

    def draw(axes: Axes) -> None:
        if with_limits:
            axes.hlines(rows, sites["abundance_lower"], upper, palette.GREY)
            axes.plot(upper[cut], rows[cut], ">", color=palette.GREY)
            axes.plot(sites["catch"], rows, **_CATCH)
        else:
            axes.hlines(rows, 0, values, palette.PALE)
        _dots(axes, values, rows, sites, 5)
        for row in rows[values.isna()]:
            place = axes.get_yaxis_transform()
            axes.text(0.5, row, "no estimate", transform=place, ha="center", va="center", size=9)

    panel = Panel(
        title=_TITLES[column],
        xlabel="Fish",
        xlim=from_zero(upper, sites["catch"]) if with_limits else from_zero(values, [1]),
        ylim=(len(sites) - 0.5, -0.5),
        yticks=dict(enumerate(names)),
        key=_key(sites) | ({"Catch": _CATCH} if with_limits else {}),
        size=(4.2, max(2.2, 1.3 + 0.17 * len(sites))),
    )
    return panel, draw


def _by_year(sites: pd.DataFrame, column: str) -> _Part:
    def draw(axes: Axes) -> None:
        for _, visits in sites.groupby("site"):
            axes.plot(visits["year"], visits[column], color=palette.PALE, linewidth=1)
        _dots(axes, sites["year"], sites[column], sites, 3)

    panel = Panel(
        title=_TITLES[column],
        xlabel="Year",
        ylabel="Fish",
        xlim=(sites["year"].min() - 1, sites["year"].max() + 1),
        ylim=from_zero(sites[column], [1]),
        setup=lambda axes: axes.xaxis.set_major_locator(MaxNLocator(5, integer=True)),
        key=_key(sites),
        size=(4.2, 3.1),
    )
    return panel, draw


def _histogram(name: str, lengths: pd.Series, fit: stats.AgeClasses | None) -> _Part:
    step = 10 if (lengths % 10 == 0).all() else 5  # lengths rounded to 10 mm would leave gaps
    longest = from_zero(lengths, [50])[1]
    counts, edges = np.histogram(lengths, np.arange(-0.5, longest + step, step))
    grid = np.linspace(0, longest, 400)
    curves = fit.densities(grid) * len(lengths) * step if fit else np.zeros((0, len(grid)))

    def draw(axes: Axes) -> None:
        axes.stairs(counts, edges, fill=True, color=palette.PALE)
        for curve, style in zip(curves, palette.AGE_STYLES, strict=False):
            axes.plot(grid, curve, color=style["color"])

    panel = Panel(
        title=name,
        xlabel="Length (mm)",
        ylabel=f"Fish in each {step} mm",
        xlim=(0, longest),
        ylim=from_zero(counts, curves),
        key={"Measured fish": {"facecolor": palette.PALE}},
        size=(4.2, 3.1),
    )
    return panel, draw


def _thinning(classes: pd.DataFrame, marker_size: float) -> _Part:
    styles = [style | {"linestyle": "none"} for style in palette.AGE_STYLES]

    def decades(values: pd.Series) -> tuple[float, float]:
        powers = np.log10(values.to_numpy(float)) if len(values) else np.ones(1)
        return 10 ** np.floor(powers.min() - 0.05), 10 ** np.ceil(powers.max() + 0.05)

    def draw(axes: Axes) -> None:
        for _, visit in classes.groupby(["site", "year"]):
            axes.plot(visit["mass_g"], visit["abundance"], color=palette.PALE, linewidth=1)
        for number, members in classes.groupby("class"):
            axes.plot(members["mass_g"], members["abundance"], ms=marker_size, **styles[number - 1])

    panel = Panel(
        title="Self-thinning",
        xlabel="Mass (g)",
        ylabel="Fish in the class",
        xscale="log",
        yscale="log",
        xlim=decades(classes["mass_g"]),
        ylim=decades(classes["abundance"]),
        key={f"Class {n}": styles[n - 1] for n in sorted(set(classes["class"]))},
        size=(4.2, 3.1),
    )
    return panel, draw
