"""From one row a fish to abundance and young-of-year size at each site and year."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from salmolib import checks, stats
from salmolib.progress import working
from salmolib.stats import fit_samples
from salmolib.steelhead._survey_ages import (
    TOO_FEW_TO_AGE,
    age_visit,
    ages_of,
    measured_lengths,
    unusual_young,
)
from salmolib.steelhead._survey_rows import Visit, checked_survey, given, split_visits

__all__ = ["PassesWarning", "summarise_survey"]

_LONGEST_VISIT = np.timedelta64(15, "D")
# Even a crew that nets four fish in five has under a 5% chance of netting this many at once and
# leaving none for later.
_TOO_MANY_FOR_ONE_PASS = 14
_MANY_FOR_ONE_PASS = 7  # likewise, for a crew that nets three in five
_PASSES_REMEDY = "give the number with passes=, or add a passes column"
_PER_SIZE = {"reach_length_m": "yoy_per_m", "area_m2": "yoy_per_m2"}
_COLUMNS = [
    "site",
    "year",
    "passes",
    "catch",
    "measured",
    "abundance",
    "abundance_se",
    "abundance_lower",
    "abundance_upper",
    "capture_probability",
    "age_classes",
    "yoy_share",
    "yoy_abundance",
    "yoy_length_mm",
    "yoy_sd_mm",
]


class PassesWarning(UserWarning):
    """The survey does not say how many passes were made, so the number was inferred."""


@checks.arguments
def summarise_survey(
    survey: pd.DataFrame,
    method: str = "carle-strub",
    max_classes: int = 4,
    yoy_max_length_mm: float | None = None,
) -> pd.DataFrame:
    """Estimate abundance and young-of-year (YOY) size for each site and year.

    This follows Arriaza et al. (2017): a removal estimate from the catch of each
    pass (``stats.removal_estimate``), and age classes from the lengths
    (``stats.fit_age_classes``). Fish that were not caught are taken to be like those that were.

    ``survey`` has a row a fish, as ``read_survey`` gives it: ``site``, ``year``,
    ``pass`` and ``length_mm`` (NaN if unmeasured), and optionally:

    ``passes``
        How many passes were made. An empty pass leaves no rows, so without this the
        highest pass in the whole survey is assumed, with a PassesWarning and a flag.
        A large catch that is all from pass 1 is never assumed to have had empty passes after it.
    ``reach_length_m``, ``area_m2``
        The size of the site, for ``yoy_per_m`` and ``yoy_per_m2``.
    ``count``
        How many fish the row stands for. A row with 0 records an empty site or pass.
        Counts with no lengths give abundance alone.
    ``young``
        True or False where the crew said whether a fish was YOY. Other fish are aged by their
        length or, if unmeasured, taken to be like the measured ones.
    ``put_back``
        True for a visit whose fish were released between passes. It gets no abundance.
    ``date``
        Stands in for ``year``. It catches two visits in one year, which must not be pooled, and
        visits from January to June, when a northern stream's YOY are unhatched or hard to catch.
    ``month``
        A number from 1 to 12, to show the season where there is no date.

    The YOY are the shortest class, as in the paper, together with any class too close to it to be
    a year older (``stats.AgeClasses.young``). With ``yoy_max_length_mm`` they are instead all the
    classes whose mean is no longer than that, whatever the crew called them. A flag says when the
    lengths give reason to doubt the result. They cannot always show that a site has no YOY.

    The result has a row a site and year. ``abundance`` counts all ages, and has a
    standard error and 95% limits; the upper is infinite where the catches set none. ``flag`` is
    empty, or says what to doubt. What cannot be estimated at one site is NaN there, and does not
    stop the others.

    >>> survey = pd.DataFrame({
    ...     "site": "Ford", "year": 2020, "passes": 3, "pass": [1, 1, 1, 1, 2, 2],
    ...     "length_mm": [52, 55, 58, 118, 61, 124],
    ... })
    >>> summarise_survey(survey)[["abundance", "yoy_share", "yoy_length_mm"]].round(2)
       abundance  yoy_share  yoy_length_mm
    0        6.0       0.67           56.5
    """
    return summary_and_fits(survey, method, max_classes, yoy_max_length_mm)[0]


@checks.arguments
def summary_and_fits(
    survey: pd.DataFrame,
    method: str = "carle-strub",
    max_classes: int = 4,
    yoy_max_length_mm: float | None = None,
) -> tuple[pd.DataFrame, dict[Any, stats.AgeClasses]]:
    """The summary, and the age classes of each (site, year) that could be aged."""
    # A bad option is the caller's error, and must not end up as every site's flag.
    stats.removal_estimate([1, 0], method)
    if yoy_max_length_mm is not None and not yoy_max_length_mm > 0:
        raise ValueError(f"yoy_max_length_mm must be above 0, not {yoy_max_length_mm}")
    fish = checked_survey(survey)
    visits = split_visits(fish)
    repeated = {key: flag for key, visit in visits.items() if (flag := _repeat_flag(visit))}
    mixtures = _mixtures({key: visits[key] for key in visits if key not in repeated}, max_classes)
    highest_pass = int(fish["pass"].max())
    blanket = bool(survey.attrs.get("blanket_passes"))
    sizes = [column for column in _PER_SIZE if fish[column].notna().any()]
    counts_only = fish["length_mm"].isna().all() and (fish["count"] > 1).any()
    rows = []
    for key, visit in visits.items():
        flags: list[str] = []
        row: dict[str, Any] = dict.fromkeys(_COLUMNS, math.nan)
        row.update(site=key[0], year=key[1], catch=visit["count"].sum())
        row["measured"] = len(measured_lengths(visit))
        if key in repeated:
            flags.append(repeated[key])
        else:
            row |= _abundance(visit, highest_pass, blanket, method, flags)
            row |= age_visit(visit, mixtures.get(key, ()), yoy_max_length_mm, flags)
        row["yoy_abundance"] = row["abundance"] and row["abundance"] * row["yoy_share"]
        for size in sizes:
            row[_PER_SIZE[size]] = row["yoy_abundance"] / _site_size(visit, size, flags)
        if counts_only and TOO_FEW_TO_AGE in flags:
            flags.remove(TOO_FEW_TO_AGE)  # no ages were asked for, and the abundance is sound
        rows.append(row | {"flag": "; ".join(flags)})
    summary = pd.DataFrame(rows)
    summary["flag"] = (summary["flag"] + "; " + unusual_young(summary)).str.strip("; ")
    if inferred := summary["flag"].str.contains(_PASSES_REMEDY, regex=False).sum():
        warnings.warn(
            f"The number of passes is not given for {inferred} of {len(summary)} "
            f"site-years, so {highest_pass}, the highest pass in the survey, was "
            f"assumed. A pass that caught nothing has no rows: {_PASSES_REMEDY}.",
            PassesWarning,
            stacklevel=3,
        )
    return summary, {key: ages_of(mixtures[key]) for key in visits if key in mixtures}


def _repeat_flag(visit: Visit) -> str:
    dates = given(visit["date"])
    if not dates.size or dates[-1] - dates[0] < _LONGEST_VISIT:
        return ""
    first, last = dates[[0, -1]].astype("datetime64[D]")
    return (
        f"fished from {first} to {last}, so more than once: "
        "keep one visit, or give each its own site name"
    )


def _mixtures(visits: dict[Any, Visit], max_classes: int) -> dict[Any, Sequence[stats.AgeClasses]]:
    """The mixtures fitted to each visit that measured two fish or more."""
    lengths = {key: measured_lengths(visit) for key, visit in visits.items()}
    keys = [key for key in lengths if len(lengths[key]) >= 2]
    mixtures: dict[Any, Sequence[stats.AgeClasses]] = {}
    with working("Ageing each visit's fish", len(keys)) as step:
        for place, fits in fit_samples([lengths[key] for key in keys], max_classes):
            mixtures[keys[place]] = fits
            step()
    return mixtures


def _abundance(
    visit: Visit, highest_pass: int, blanket: bool, method: str, flags: list[str]
) -> dict[str, float]:
    """``blanket`` says that one number of passes was given for every visit, and may not fit."""
    stated = given(visit["passes"]).astype(int).tolist()
    last, catch = visit["pass"].max(), visit["count"].sum()
    if visit["put_back"].any():
        flags.append("fish were put back between catches, so there is no removal estimate")
        return {}
    if len(stated) > 1:
        flags.append(f"the rows disagree on the number of passes: {stated}")
        return {}
    passes = stated[0] if stated else highest_pass
    if last == 1 < passes and catch >= (_MANY_FOR_ONE_PASS if blanket else _TOO_MANY_FOR_ONE_PASS):
        flags.append(
            f"all {catch} fish are from pass 1, so the site may have been fished only once: if a "
            "later pass caught nothing, give it a row with a count of 0"
        )
        if catch >= _TOO_MANY_FOR_ONE_PASS and (blanket or not stated):
            return {}
    if not stated:
        doubt = f", with none caught after pass {last}" if last < passes else ""
        flags.append(f"number of passes assumed to be {passes}{doubt}: {_PASSES_REMEDY}")
    if last > passes:
        flags.append(f"there are fish from pass {last}, but passes is {passes}")
        return {}
    catches = np.bincount(visit["pass"] - 1, visit["count"], minlength=passes)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", stats.DepletionWarning)  # flagged below
            estimate = stats.removal_estimate(catches, method)
    except ValueError as error:
        flags.append(f"no abundance: {error}")
        return {"passes": passes}
    if estimate.note:
        flags.append(estimate.note)
    return {
        "passes": passes,
        "abundance": estimate.abundance,
        "abundance_se": estimate.std_error,
        "abundance_lower": estimate.lower,
        "abundance_upper": estimate.upper,
        "capture_probability": estimate.capture_probability,
    }


def _site_size(visit: Visit, column: str, flags: list[str]) -> float:
    """The site's one length or area, which need only be written on one of its rows."""
    values = given(visit[column]).tolist()
    if len(values) == 1:
        return float(values[0])
    flags.append(f"the rows disagree on {column}: {values[:3]}" if values else f"no {column}")
    return math.nan
