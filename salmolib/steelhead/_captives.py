"""Captively reared fish: how many young of the year were released, and at what size."""

import numpy as np
import pandas as pd

from salmolib import checks
from salmolib.progress import counted
from salmolib.stats import fit_age_classes
from salmolib.steelhead._input_checks import by_year, checked, require_columns
from salmolib.steelhead._smolting import SIZE_RULES, SizeRules, return_chance


@checks.arguments
def summarise_captives(
    captives: pd.DataFrame,
    annual: pd.DataFrame,
    rules: SizeRules = SIZE_RULES,
    max_classes: int = 4,
) -> pd.DataFrame:
    """A row a year: ``captive_yoy``, ``captive_length_mm`` (median) and ``captive_weighted``.

    ``captives`` has a row a measured fish (``year`` of release, ``length_mm``), and ``annual``
    has ``year`` and ``captives_released``. As with wild fish, the young of the year are the
    smallest class of a length mixture, with any class too close to it to be a year older. Their
    length at release stands for that on 1 April, and ``captive_weighted`` counts each by its
    return chance. ``captive_flag`` says why a year is blank, or that some of its fish were set
    aside as older.
    """
    require_columns("captives", captives, ["year", "length_mm"])
    checks.whole("max_classes", max_classes, 1)
    measured = captives.dropna(subset="length_mm")
    lengths = checked(checks.positive, "length_mm in captives", measured["length_mm"])
    release_years = checked(checks.finite, "year in captives", measured["year"])
    rows = []
    releases = list(by_year("annual", annual, ["captives_released"]).itertuples())
    for year, released in counted(releases, "Ageing the captives"):
        sample = lengths[release_years == year]
        row: tuple[float, float, float, str] = (released, np.nan, released, "")
        if released > 0:
            try:
                fit = fit_age_classes(sample, max_classes)
            except ValueError as error:
                row = (np.nan, np.nan, np.nan, f"captive lengths: {error}")
            else:
                young = sample[fit.young[fit.classify(sample)]]
                older = len(sample) - len(young)
                row = (
                    released * len(young) / len(sample),
                    float(np.median(young)) if len(young) else np.nan,
                    released * return_chance(young, rules).sum() / len(sample),
                    f"{older} of {len(sample)} captives were classed as older" if older else "",
                )
        rows.append((year, *row))
    columns = ["year", "captive_yoy", "captive_length_mm", "captive_weighted", "captive_flag"]
    return pd.DataFrame(rows, columns=columns)
