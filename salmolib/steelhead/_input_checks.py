"""Checks on the arrays and tables that the steelhead models take."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from salmolib import checks
from salmolib.arrays import Floats


def checked(guard: Callable[..., None], name: str, values: ArrayLike, *limits: float) -> Floats:
    """The values as floats, once one of the shared guards has passed them."""
    guard(name, values, *limits)
    return np.asarray(values, dtype=float)


def require_columns(name: str, table: pd.DataFrame, columns: Sequence[str]) -> None:
    """Refuse a table that lacks any of the columns."""
    missing = [column for column in columns if column not in table.columns]
    if missing:
        raise ValueError(
            f"{name} has no column {', '.join(missing)}; it needs {', '.join(columns)}"
        )


def by_year(name: str, table: pd.DataFrame, columns: Sequence[str]) -> pd.DataFrame:
    """The columns of an annual table, indexed by year. Blanks are allowed; negatives are not."""
    require_columns(name, table, ["year", *columns])
    years = checked(checks.whole, f"year in {name}", table["year"])
    index = pd.Index(years.astype(int), name="year")
    if index.has_duplicates:
        raise ValueError(
            f"{name} must have one row a year, but {index[index.duplicated()][0]} repeats"
        )
    for column in columns:
        checks.not_negative(f"{column} in {name}", table[column].dropna())
    return table[list(columns)].astype(float).set_axis(index).sort_index()
