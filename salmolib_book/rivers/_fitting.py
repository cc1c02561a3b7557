"""Estimates with 95% intervals, for records that are not independent or not normal."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from salmolib import checks
from salmolib.arrays import Floats


def _interval(name: str, estimate: float, std_error: float, df: int | None = None) -> pd.Series:
    reach = std_error * (special.stdtrit(df, 0.975) if df else special.ndtri(0.975))
    return pd.Series({name: estimate, "lower": estimate - reach, "upper": estimate + reach})


def mean_of_years(values: ArrayLike, block_years: int = 6) -> pd.Series:
    """The ``mean`` of a yearly series, with the ``lower`` and ``upper`` ends of a 95% interval.

    One year resembles the next, so the interval is a t interval on the means of blocks of about
    ``block_years`` consecutive years. Blocks of one year treat the years as independent.

    >>> mean_of_years([1, 1, 2, 2, 3, 3], block_years=2).round(2).tolist()
    [2.0, -0.48, 4.48]
    """
    checks.finite("values", values)
    checks.whole("block_years", block_years, 1)
    series = np.ravel(np.asarray(values, dtype=float))
    n_blocks = len(series) // int(block_years)
    if n_blocks < 2:
        raise ValueError(
            f"two blocks of {block_years} years need {2 * block_years} values, not {len(series)}"
        )
    means = np.array([block.mean() for block in np.array_split(series, n_blocks)])
    return _interval("mean", series.mean(), means.std(ddof=1) / np.sqrt(n_blocks), n_blocks - 1)


def require_columns(name: str, records: pd.DataFrame, columns: Sequence[str]) -> pd.DataFrame:
    """Those columns of the records, which must have no blanks."""
    if len(records) == 0:
        raise ValueError(f"{name} has no rows")
    for column in columns:
        if column not in records:
            raise ValueError(f"{name} must have a column {column!r}")
        if records[column].isna().any():
            raise ValueError(f"{name} has blanks in {column!r}; drop those rows first")
    return records[list(dict.fromkeys(columns))]


def as_numbers(terms: pd.DataFrame) -> pd.DataFrame:
    """Numbers stay as they are. Text gets a column of 0 and 1 for each value but the first."""
    return pd.get_dummies(terms, drop_first=True).astype(float)


def _singular(information: Floats) -> bool:
    scale = np.sqrt(np.diag(information))
    return bool(scale.min() < 1e-9 or np.linalg.cond(information / np.outer(scale, scale)) > 1e10)


def _require_distinct(x: Floats, terms: pd.Index) -> None:
    if _singular(x.T @ x):
        raise ValueError(
            f"the effect of {terms[0]} cannot be told apart from what is adjusted for: "
            "no term may be constant, or a combination of the others"
        )


def _products_without_each_year(centred: Floats, site: pd.Series, year: pd.Series) -> Floats:
    """``centred.T @ centred`` for each year left out, as if each site were centred afresh."""
    visits = pd.DataFrame(centred, site.index).groupby([year, site])
    sums = visits.sum()
    others = site.value_counts()[sums.index.get_level_values(1)].to_numpy() - visits.size()
    # A year takes away its own rows, and moves the mean of each site that it visited.
    lost = np.vstack([centred, sums.div(np.sqrt(others.clip(lower=1)), axis=0)])
    when = np.append(year, sums.index.get_level_values(0))
    by_year = [lost[when == each] for each in year.unique()]
    return centred.T @ centred - np.array([rows.T @ rows for rows in by_year])


def within_sites(
    terms: pd.DataFrame, response: pd.Series, site: pd.Series, year: pd.Series
) -> tuple[pd.Series, Floats]:
    """The first term's least-squares slope, with a level for each site, and the residuals.

    The sites of one year share its weather, so the interval counts years and not surveys: it is
    a jackknife, which leaves out each year in turn, with t on years less one. The usual
    cluster-robust interval is too narrow with so few years.
    """
    n, years, n_terms = len(terms), year.nunique(), terms.shape[1] + site.nunique()
    if years < 3 or n <= n_terms:
        raise ValueError(
            f"the fit needs 3 years and more than {n_terms} surveys, not {years} and {n}"
        )
    x = (terms - terms.groupby(site).transform("mean")).to_numpy()
    y = (response - response.groupby(site).transform("mean")).to_numpy()
    _require_distinct(x, terms.columns)
    slopes = np.linalg.solve(x.T @ x, x.T @ y)
    residuals = y - x @ slopes
    products = _products_without_each_year(np.column_stack([x, residuals]), site, year)
    # A pseudo-inverse, because a year's own level has nothing to fit once that year is left out.
    shifts = np.linalg.pinv(products[:, :-1, :-1], rcond=1e-10) @ products[:, :-1, -1:]
    variance = (shifts[:, 0] ** 2).sum() * (years - 1) / years
    return _interval("slope", slopes[0], np.sqrt(variance), years - 1), residuals


def logistic(terms: pd.DataFrame, response: ArrayLike) -> pd.Series:
    """The first term's slope in a logistic regression, by Newton's method, with a Wald interval.

    The response is 0 or 1, or a probability.
    """
    x = np.column_stack([terms - terms.mean(), np.ones(len(terms))])
    y = np.asarray(response, dtype=float)
    _require_distinct(x, terms.columns)
    slopes = np.append(np.zeros(terms.shape[1]), special.logit(y.mean()))
    for _ in range(25):
        chance = special.expit(x @ slopes)
        information = x.T * (chance * (1 - chance)) @ x
        if _singular(information):
            break
        inverse = np.linalg.inv(information)
        step = inverse @ x.T @ (y - chance)
        slopes += step
        if np.abs(step).max() < 1e-9:
            return _interval("slope", slopes[0], np.sqrt(inverse[0, 0]))
    raise ValueError(f"the effect of {terms.columns[0]} has no finite estimate: too few returns")


def poisson(
    terms: pd.DataFrame, response: pd.Series, cluster: pd.Series
) -> tuple[pd.Series, pd.DataFrame, Floats]:
    """A Poisson regression's slopes, their covariance robust to clusters, and the fitted means."""
    terms = terms.assign(intercept=1.0)
    x, y = terms.to_numpy(), response.to_numpy()
    _require_distinct(x, terms.columns)
    slopes = np.append(np.zeros(x.shape[1] - 1), np.log(y.mean()))
    for _ in range(50):
        mean = np.exp(x @ slopes)
        inverse = np.linalg.inv(x.T * mean @ x)
        slopes += (step := inverse @ x.T @ (y - mean))
        if np.abs(step).max() < 1e-9:
            pulls = terms.mul(y - mean, axis=0).groupby(cluster).sum() @ inverse
            pulls.columns = terms.columns
            covariance = pulls.T @ pulls * len(pulls) / (len(pulls) - 1)
            return pd.Series(slopes, terms.columns), covariance, mean
    raise ValueError("the Poisson regression has no finite estimates")
