"""What the steelhead paper's Tables 5 to 8 determine about the series that we lack.

A regression depends on its series only through their means, variances and covariances. Adults and
flow are public. So we search for 18 years of lengths, fish moved and abundance that give the
printed values. Many quite different series do, and none is returned: only what they share means
anything. The results are consistent with the printed statistics, and replicate nothing.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import scipy

from salmolib import stats, steelhead
from salmolib.arrays import Floats
from salmolib.progress import counted
from salmolib_book.claims.ledger import Printed

__all__ = ["run_change", "steelhead_moments"]

_YEARS = 18
_TREND_MM = "-0.98"  # taken to describe the same annual series as Table 5
_CENTRES, _SPREADS = np.array([[77], [1e4], [8e4]]), np.array([[10], [1e4], [3e4]])
# A loose fit first finds the right region. No value is held tighter than the last of these, since
# our counts are not quite the authors'.
_LEEWAYS = (1e-2, 1e-4)
_COLUMNS = {
    "intercept only": [],
    "fixed production": ["intercept"],
    "proportional": ["adults"],
    "logistic capacity": ["adults", "adults²"],
    "translocations": ["translocated"],
    "flow": ["flow_cfs"],
}


@cache
def _public() -> dict[str, Floats]:
    counts = steelhead.carmel_counts(1996, 2013)
    adults = counts["san_clemente"].to_numpy(float)
    return {
        "intercept": np.ones(_YEARS),
        "year": np.arange(_YEARS, dtype=float),
        "flow_cfs": counts["flow_cfs"].to_numpy(),
        "adults": adults,
        "adults²": adults**2,
    }


class _Line:
    """Least squares for many candidate sets of series at once. The first axis runs over them."""

    def __init__(self, series: Mapping[str, Floats], response: str, model: str) -> None:
        terms = [term for part in model.split(" + ") for term in _COLUMNS.get(part, [part])]
        terms = ["intercept"] * (response == "length") + terms
        y, *columns = np.broadcast_arrays(series[response], *(series[term] for term in terms))
        x = np.stack(columns, axis=-1)
        inverse = np.linalg.inv(x.mT @ x)
        slopes = inverse @ x.mT @ y[..., None]
        rss = ((y - (x @ slopes)[..., 0]) ** 2).sum(axis=-1)
        self.covariance = inverse * rss[:, None, None] / (_YEARS - len(terms))
        self.estimate = dict(zip(terms, slopes[..., 0].T, strict=True))
        errors = np.sqrt(np.diagonal(self.covariance, axis1=1, axis2=2))
        self.std_error = dict(zip(terms, errors.T, strict=True))
        self.log_likelihood = -_YEARS / 2 * (np.log(2 * np.pi * rss / _YEARS) + 1)
        self.aicc = stats.aicc(0.0, len(terms) + 1, _YEARS) - 2 * self.log_likelihood


def _table_8(series: Mapping[str, Floats]) -> dict[str, tuple[Floats, Floats]]:
    """r A (1 - r A / K) is linear in A and A², so K is -r² over the coefficient of A²."""
    line = _Line(series, "yoy", "logistic capacity + translocations")
    (r, curvature, s), (r_error, _, s_error) = line.estimate.values(), line.std_error.values()
    gradient = np.stack([-2 * r / curvature, (r / curvature) ** 2, 0 * r], axis=-1)
    k_error = np.sqrt(np.einsum("ni,nij,nj->n", gradient, line.covariance, gradient))
    return {"s": (s, s_error), "r": (r, r_error), "K": (-(r**2) / curvature, k_error)}


@cache
def _printed(number: int, column: str) -> dict[Any, Printed]:
    values = steelhead.printed_table(number)[column]
    # A trailing zero is a printed digit too.
    exact = {1.9: "1.90", 72.5: "72.50"}
    spec = ".2f" if number in (5, 7) else "g"
    return {row: Printed(exact.get(value, format(value, spec))) for row, value in values.items()}


def _misses(series: Mapping[str, Floats], use_table_8: bool, leeway: float) -> Floats:
    """Ours less each printed value, in units of its rounding, or of ``leeway`` times it."""
    lengths = {model: _Line(series, "length", model) for model in _printed(5, "aicc")}
    pairs = [(_Line(series, "length", "year").estimate["year"], Printed(_TREND_MM))]
    pairs += [(lengths[model].aicc, score) for model, score in _printed(5, "aicc").items()]
    for model, height in _printed(7, "log_likelihood").items():
        pairs.append((_Line(series, "yoy", model).log_likelihood, height))
    table_8 = _table_8(series)
    for place, column in enumerate(("estimate", "std_error")):
        for (model, term), value in _printed(6, column).items():
            pairs.append((getattr(lengths[model], column)[term], value))
        if use_table_8:
            pairs += [(table_8[row[1]][place], value) for row, value in _printed(8, column).items()]
    return np.array([(x - p.value) / max(p.half_step, leeway * abs(p.value)) for x, p in pairs])


def _search(seed: int, use_table_8: bool) -> dict[str, Floats]:
    # Only a series' parts along the public ones, and along the two other unknowns, can matter.
    rng = np.random.default_rng(seed)
    directions = np.column_stack([*_public().values(), rng.standard_normal((_YEARS, 3))])
    basis = np.linalg.qr(directions)[0].T
    free = np.tri(3, 8, 5, dtype=bool)

    def series(parts: Floats) -> dict[str, Floats]:
        weights = np.zeros((len(parts), *free.shape))
        weights[:, free] = parts
        unknown = (_CENTRES + _SPREADS * (weights @ basis)).swapaxes(0, 1)
        return _public() | dict(zip(("length", "translocated", "yoy"), unknown, strict=True))

    def misses(parts: Floats, leeway: float) -> Floats:
        return _misses(series(parts[None]), use_table_8, leeway)[:, 0]

    def jacobian(parts: Floats, leeway: float, step: float = 1e-7) -> Floats:
        moved = _misses(
            series(parts + step * np.eye(1 + parts.size, parts.size, -1)), use_table_8, leeway
        )
        return (moved[:, 1:] - moved[:, :1]) / step

    parts = (rng.standard_normal(free.shape) + 3 * np.eye(3, 8, 5))[free]
    for leeway in _LEEWAYS:
        parts = scipy.optimize.least_squares(misses, parts, jacobian, args=[leeway], max_nfev=60).x
    return series(parts[None])


def _summaries(seed: int, use_table_8: bool) -> dict[str, float]:
    series = _search(seed, use_table_8)
    found = {"misfit": (_misses(series, use_table_8, _LEEWAYS[-1]) ** 2).sum()}
    found |= {"moved_mean": series["translocated"].mean()}
    found |= {"moved_sd": series["translocated"].std(ddof=1)}
    for name, pair in {
        "moved_with_flow": ("translocated", "flow_cfs"),
        "moved_with_year": ("translocated", "year"),
        "young_with_year": ("yoy", "year"),
    }.items():
        found[name] = np.ravel(np.corrcoef([series[each].ravel() for each in pair]))[1]
    for name, (estimate, error) in _table_8(series).items():
        found |= {name: estimate, f"{name}_se": error}
    for name, model, term, unit in (
        ("loss_given_flow", "translocations + flow", "translocated", -1000),
        ("loss_given_both", "translocations + flow + adults", "translocated", -1000),
        ("trend_given_flow", "year + flow", "year", 1),
    ):
        line = _Line(series, "length", model)
        found |= {name: unit * line.estimate[term], f"{name}_se": abs(unit) * line.std_error[term]}
    found["trend_aicc"] = line.aicc
    return {name: float(np.ravel(value)[0]) for name, value in found.items()}


@cache
def steelhead_moments(starts: int = 3, use_table_8: bool = True) -> pd.DataFrame:
    """Summaries of series that fit the printed tables: a row a random start, the best fit first.

    ``misfit`` sums the squared misses, in units of their rounding. Some starts stop at a far worse
    one. Trust a summary only if it is the same in all the rows that share the best. Names that end
    in ``_se`` are standard errors, and a ``loss`` is in mm for each 1,000 fish moved. Without
    Table 8, ``s``, ``r`` and ``K`` are predictions of it.

    >>> round(float(steelhead_moments().iloc[0]["moved_with_flow"]), 2)
    -0.46
    """
    rows = [_summaries(seed, use_table_8) for seed in counted(range(starts), "Searching")]
    return pd.DataFrame(rows).sort_values("misfit")


def run_change(loss_mm: float, loss_se: float) -> tuple[float, float, float]:
    """The wild run's proportional change from moving 10,000 fish, and its 95% interval.

    Every fish loses ``loss_mm``, and each fish moved adds Table 8's s. Their errors are taken as
    independent, and to follow t as in the tables. We guess 60,000 wild young, of 105 ± 20 mm in
    April.

    >>> np.round(run_change(0, 0), 2).tolist()
    [0.32, 0.1, 0.53]
    """
    table_8 = steelhead.printed_table(8).droplevel("model")
    s, s_error = table_8["estimate"]["s"], table_8["std_error"]["s"]
    scores = scipy.special.stdtrit(_YEARS - 3, np.linspace(0, 1, 403)[1::2])  # 201, equally likely
    chances = [steelhead.mean_return_chance(105 - loss_mm - loss_se * z, 20) for z in scores]
    runs = np.outer(1 + (s + s_error * scores) * 10_000 / 60_000, chances)
    changes = runs / steelhead.mean_return_chance(105, 20) - 1
    lower, upper = np.quantile(changes, [0.025, 0.975])
    return float(changes[100, 100]), float(lower), float(upper)
