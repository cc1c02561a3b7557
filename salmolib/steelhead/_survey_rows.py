"""A survey's rows: checked, and sorted into visits."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

# The rows of one site and year, by column. Plain arrays are many times faster than small frames.
Visit = dict[str, NDArray[Any]]

_MAX_PASSES = 50
_SIZES = ("length_mm", "passes", "reach_length_m", "area_m2")


def checked_survey(survey: pd.DataFrame) -> pd.DataFrame:
    """The survey with every optional column present, and every number possible."""
    if not isinstance(survey, pd.DataFrame):
        raise ValueError(f"survey must be a DataFrame, such as read_survey gives, not {survey!r}")
    if "year" not in survey and "date" in survey:
        survey = survey.assign(year=pd.to_datetime(survey["date"]).dt.year)
    # A table of catches needs no lengths. Elsewhere a missing length column is a slip.
    needed = ("site", "year", "pass", "count" if "count" in survey else "length_mm")
    missing = [c for c in needed if c not in survey]
    if missing:
        raise ValueError(f"the survey needs the columns {missing}; it has {[*survey]}")
    if survey.empty:
        raise ValueError("the survey needs at least one row; it has none")
    fish = survey.reset_index(drop=True)
    absent = {"count": 1, "date": pd.NaT, "put_back": False}
    absent |= dict.fromkeys(("young", "month", *_SIZES), np.nan)
    fish = fish.assign(**{c: value for c, value in absent.items() if c not in fish})

    def refuse(column: str, bad: pd.Series, rule: str) -> None:
        if bad.any():
            row = int(bad.argmax())
            raise ValueError(
                f"{column} must be {rule}; the survey's row {survey.index[row]} "
                f"has {survey[column].iloc[row]}"
            )

    refuse("site", fish["site"].isna(), "given")
    for column in _SIZES:
        values = pd.to_numeric(fish[column], errors="coerce").astype(float)
        possible = values.between(0, 1e5 if column == "length_mm" else np.inf, "neither")
        refuse(column, fish[column].notna() & ~possible, "a possible size, above 0")
        fish[column] = values
    whole = {"year": (0, 9999), "pass": (1, _MAX_PASSES), "count": (0, 100_000)}
    for column, (low, high) in whole.items():
        values = pd.to_numeric(fish[column], errors="coerce").astype(float)
        possible = values.between(low, high) & (values % 1 == 0)
        refuse(column, ~possible, f"a whole number from {low} to {high}")
        fish[column] = values.astype(int)
    odd = (fish["passes"] % 1 > 0) | (fish["passes"] > _MAX_PASSES)
    refuse("passes", odd, f"a whole number from 1 to {_MAX_PASSES}")
    labelled = fish["young"].notna()
    refuse("young", labelled & ~fish["young"].isin([True, False]), "True, False or blank")
    young = fish["young"][labelled].astype(float)
    date = pd.to_datetime(fish["date"]).dt.tz_localize(None)
    month = pd.to_numeric(fish["month"], errors="coerce").astype(float)
    month = date.dt.month.fillna(month.where(month.isin(range(1, 13))))
    return fish.assign(date=date, month=month, young=young)


def split_visits(fish: pd.DataFrame) -> dict[Any, Visit]:
    """The rows of each (site, year), in order."""
    names = ("pass", "count", "young", "month", "put_back", *_SIZES)
    columns = {name: fish[name].to_numpy() for name in names}
    columns["date"] = fish["date"].to_numpy("datetime64[s]")
    groups = fish.reset_index(drop=True).groupby(["site", "year"], observed=True)
    return {
        key: {name: values[rows.index] for name, values in columns.items()}
        for key, rows in groups["pass"]
    }


def given(values: NDArray[Any]) -> NDArray[Any]:
    """A column's distinct values in order, without its blanks."""
    return np.unique(values[~pd.isna(values)])
