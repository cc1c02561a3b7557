"""Statistics that the papers share.

Model ranking, regression, removal estimates of abundance and length mixtures.
"""

from salmolib.stats._mixtures import (
    AgeClasses,
    a_year_older_mm,
    fit_age_classes,
    fit_mixtures,
    fit_samples,
)
from salmolib.stats._regression import Regression, fit_curve, fit_linear
from salmolib.stats._removal import (
    DepletionWarning,
    RemovalEstimate,
    removal_estimate,
)
from salmolib.stats._selection import aic, aicc, rank_models

__all__ = [
    "AgeClasses",
    "DepletionWarning",
    "Regression",
    "RemovalEstimate",
    "a_year_older_mm",
    "aic",
    "aicc",
    "fit_age_classes",
    "fit_curve",
    "fit_linear",
    "fit_mixtures",
    "fit_samples",
    "rank_models",
    "removal_estimate",
]
