"""Santa Cruz County: do crowding and low flow keep young steelhead small?"""

from collections.abc import Mapping, Sequence
from itertools import permutations, product
from typing import Any

import numpy as np
import pandas as pd

from salmolib import checks
from salmolib_book.rivers._fitting import as_numbers, require_columns, within_sites

_PREDICTORS = ("density", "density elsewhere", "flow", "year")
_BINS = 6


def _density_elsewhere(surveys: pd.DataFrame) -> pd.Series:
    """A site's usual log density, plus the mean departure of that year's other sites."""
    density = np.log2(surveys["young"])
    usual = density.groupby(surveys["site"]).transform("mean")
    departure = density - usual
    year = departure.groupby(surveys["year"])
    if year.size().min() < 2:
        raise ValueError(f"{year.size().idxmin()} has one site, and so no density elsewhere")
    return usual + (year.transform("sum") - departure) / (year.transform("size") - 1)


def _term(surveys: pd.DataFrame, name: str) -> pd.Series:
    if name == "density elsewhere":
        return _density_elsewhere(surveys)
    if name in ("year", "each year"):
        return surveys["year"].astype(float if name == "year" else "category")
    column = "young" if name == "density" else name
    checks.positive(column, require_columns("surveys", surveys, [column]))
    return np.log2(surveys[column])


def _fit(
    surveys: pd.DataFrame, predictor: str, adjust_for: Sequence[str], response: str
) -> tuple[pd.Series, pd.DataFrame]:
    """The fit, and each survey's response with the site and the adjustments taken out."""
    checks.one_of("predictor", predictor, _PREDICTORS)
    checks.one_of("response", response, ("share", "number"))
    adjust_for = [adjust_for] if isinstance(adjust_for, str) else adjust_for
    others = [name for name in (*_PREDICTORS, "each year") if name != predictor]
    for name in adjust_for:
        checks.one_of("each of adjust_for", name, others)
    require_columns("surveys", surveys, ["year", "site", "young", "small"])
    checks.positive("young", surveys["young"])
    checks.not_negative("small", surveys["small"])
    surveys = surveys.reset_index(drop=True)

    large = (surveys["young"] - surveys["small"]).clip(lower=0)
    y = 100 * large / surveys["young"] if response == "share" else large
    terms = pd.DataFrame({name: _term(surveys, name) for name in [predictor, *adjust_for]})
    fit, residuals = within_sites(as_numbers(terms), y, surveys["site"], surveys["year"])
    x = terms[predictor]
    counts = {"surveys": len(surveys), "sites": surveys["site"].nunique()}
    return (
        pd.Series({**fit, "mean_x": x.mean(), "mean_y": y.mean(), **counts}),
        pd.DataFrame({"x": x, "y": y.mean() + fit["slope"] * (x - x.mean()) + residuals}),
    )


def fit_large_young(
    surveys: pd.DataFrame, predictor: str, adjust_for: Sequence[str] = (), response: str = "share"
) -> pd.Series:
    """How the young that reach 75 mm change with a predictor, comparing each site with itself.

    ``surveys`` has ``year``, ``site``, the densities ``young`` and ``small``, and ``flow`` if
    that is used. Every small fish is taken to be young, so the large young are the difference, or
    none if that is negative. The ``response`` is their ``"share"`` of the young, in per cent, or
    their ``"number"`` per 100 feet.

    The ``predictor`` is ``"year"``, or the base-2 logarithm of ``"density"``, ``"flow"`` or
    ``"density elsewhere"``. The last judges a year's crowding from the other sites, so it shares
    no count with the response. ``adjust_for`` may hold any other of those, or ``"each year"``.

    The result has the ``slope``, for a year or a doubling, and the ``lower`` and ``upper`` ends of
    a 95% interval that allows for the sites of one year being alike. The line passes through
    ``mean_x`` and ``mean_y``, and rests on so many ``surveys`` and ``sites``.
    """
    return _fit(surveys, predictor, adjust_for, response)[0]


def _tables(
    name: str, keys: Sequence[str], fits: Mapping[Any, tuple[pd.Series, pd.DataFrame]]
) -> dict[str, pd.DataFrame]:
    bins = {
        key: points.groupby(pd.qcut(points["x"], _BINS, labels=False).rename("bin")).agg(
            x=("x", "mean"), y=("y", "mean"), surveys=("y", "size")
        )
        for key, (_, points) in fits.items()
    }
    lines = pd.DataFrame({key: fit for key, (fit, _) in fits.items()}).T.rename_axis(keys)
    return {
        f"{name}_fits": lines.astype({"surveys": int, "sites": int}).reset_index(),
        f"{name}_bins": pd.concat(bins, names=keys).reset_index(),
    }


def summarise(surveys: pd.DataFrame) -> dict[str, pd.DataFrame]:
    main_stem = surveys["main_stem"]
    streams = {"all": surveys, "main stems": surveys[main_stem], "tributaries": surveys[~main_stem]}
    methods = {
        "plain": ("density", []),
        "flow": ("density", ["flow"]),
        "each year": ("density", ["each year"]),
        "elsewhere": ("density elsewhere", ["flow"]),
    }
    crowding, seasons = {}, {}
    for stream, here in streams.items():
        sound = here[here["sound"]]
        for method, response in product(methods, ("share", "number")):
            for used, some in (("sound", sound), ("all", here)):
                crowding[stream, used, method, response] = _fit(some, *methods[method], response)
        for until, (predictor, other) in product((2013, 2022), permutations(("flow", "year"))):
            some = sound[sound["year"] <= until]
            for adjusted, others in ((False, []), (True, ["density", other])):
                seasons[stream, until, adjusted, predictor] = _fit(some, predictor, others, "share")
    return {
        **_tables("crowding", ["streams", "used", "method", "response"], crowding),
        **_tables("flow_and_year", ["streams", "until", "adjusted", "predictor"], seasons),
    }
