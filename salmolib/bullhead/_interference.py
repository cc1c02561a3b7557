"""Choosing the form of the interference term by AIC."""

import warnings
from collections.abc import Mapping

import pandas as pd

from salmolib import checks
from salmolib.bullhead._fitting import maximise
from salmolib.bullhead._likelihood import Cap, Likelihood
from salmolib.bullhead._numerics.forms import Interference
from salmolib.bullhead._numerics.search import FitWarning
from salmolib.bullhead._parameters import ADULT_LENGTH_MM
from salmolib.progress import counted
from salmolib.stats import rank_models

INTERFERENCE_FORMS: dict[str, Interference] = {
    "no interference": (0, 0, 0, 0),
    "sheltered per shelter": (1, 1, 0, 0),
    "(sheltered per shelter)^m": ("m", "m", 0, 0),
    "sheltered^m": ("m", 0, 0, 0),
    "(fish per shelter)^m": (0, "m", "m", 0),
    "fish^m": (0, 0, "m", 0),
    "unsheltered^m": (0, 0, 0, "m"),
    "general": ("m1", "m2", "m3", "m4"),
}


@checks.arguments
def compare_interference(
    observations: pd.DataFrame,
    model: str = "one-size",
    forms: Mapping[str, Interference] | None = None,
    *,
    cap: Cap = "auto",
    adult_length_mm: float = ADULT_LENGTH_MM,
) -> pd.DataFrame:
    """Rank forms of the interference term by AIC.

    `forms` maps names to exponents, as `fit` takes them. The paper does not list the forms that it
    tried; the default, `INTERFERENCE_FORMS`, is eight of ours. The result has a row a form, best
    first, with ``parameters``, ``log_likelihood``, ``aic``, ``delta``, ``weight`` and
    ``converged``.
    """
    likelihood = Likelihood(observations, model, cap, adult_length_mm)
    for message in likelihood.notes:
        warnings.warn(message, FitWarning, stacklevel=2)
    fits = {}
    candidates = INTERFERENCE_FORMS if forms is None else forms
    for name, exponents in counted(candidates.items(), "Fitting the forms"):
        fits[name] = maximise(likelihood, exponents)[0]
        if not fits[name].converged:
            warnings.warn(f"The fit of {name!r} has not converged.", FitWarning, stacklevel=2)
    table = rank_models({name: result.aic for name, result in fits.items()})
    return table.assign(
        parameters=[len(fits[name].estimates) for name in table.index],
        log_likelihood=[fits[name].log_likelihood for name in table.index],
        aic=table["score"],
        converged=[fits[name].converged for name in table.index],
    )[["parameters", "log_likelihood", "aic", "delta", "weight", "converged"]]
