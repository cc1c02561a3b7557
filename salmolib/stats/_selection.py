"""Akaike's information criterion, and ranking models by it."""

import math
from collections.abc import Mapping
from numbers import Real

import numpy as np
import pandas as pd

from salmolib import checks


@checks.arguments
def aic(log_likelihood: float, n_parameters: int) -> float:
    """Akaike's information criterion, AIC = -2 log L + 2 k. Lower is better.

    >>> aic(-10.0, 3)
    26.0
    """
    if not isinstance(log_likelihood, Real) or math.isnan(log_likelihood):
        raise ValueError(f"log_likelihood must be one number, not {log_likelihood!r}")
    checks.whole("n_parameters", n_parameters)
    return float(-2 * log_likelihood + 2 * n_parameters)


@checks.arguments
def aicc(log_likelihood: float, n_parameters: int, n_observations: int) -> float:
    """AIC corrected for small samples, AICc = AIC + 2 k (k + 1) / (n - k - 1).

    In a regression, k counts the error variance, as in Arriaza et al. (2017).
    With n <= k + 1 the correction is undefined, and the result is NaN.

    >>> aicc(-10.0, 3, 10)
    30.0
    >>> aicc(-10.0, 3, 4)
    nan
    """
    score = aic(log_likelihood, n_parameters)
    checks.whole("n_observations", n_observations, 1)
    spare = n_observations - n_parameters - 1
    if spare <= 0:
        return math.nan
    return float(score + 2 * n_parameters * (n_parameters + 1) / spare)


def rank_models(scores: Mapping[str, float]) -> pd.DataFrame:
    """Rank models of the same data by their AIC or AICc, best first.

    The table has a row a model, with its ``score``; ``delta``, the score less the
    best; the Akaike ``weight``, exp(-delta / 2) scaled to sum to 1; and the
    ``evidence_ratio`` against it, exp(delta / 2). A model whose score is undefined
    (NaN) comes last, with no weight. If no score is defined there is no ranking,
    and ValueError is raised.

    >>> rank_models({"line": 12.0, "curve": 10.0}).round(2).weight.to_dict()
    {'curve': 0.73, 'line': 0.27}
    """
    score = pd.Series(dict(scores), dtype=float).sort_values(kind="stable")
    if not (score < np.inf).any():
        raise ValueError(
            f"no model has a defined score, so none can be ranked: {dict(scores)}. "
            "AICc needs at least two more observations than parameters"
        )
    # A perfect fit scores minus infinity, which cannot be subtracted from itself.
    delta = (score - score.min()).mask(score == score.min(), 0.0)
    support = np.exp(-delta.fillna(np.inf) / 2)
    with np.errstate(over="ignore"):
        evidence_ratio = np.exp(delta / 2)
    return pd.DataFrame(
        {
            "score": score,
            "delta": delta,
            "weight": support / support.sum(),
            "evidence_ratio": evidence_ratio,
        }
    ).rename_axis("model")
