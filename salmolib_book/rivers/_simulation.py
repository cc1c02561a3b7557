"""Invented fish with a known truth, to measure how far a flaw in the data can mislead a fit."""

import numpy as np
import pandas as pd
from scipy.special import expit

from salmolib import checks
from salmolib.arrays import Floats

# Mack Creek's histograms show the first two. The rest are our guesses.
_LENGTH_AT_AGE_MM = (47, 90, 120, 145, 165, 180)
_ROSENFELD_SLOPES = {"pool": -0.5, "cascade": -1.3}
_MASS_G_PER_MM3 = 1e-5

# Standard deviations of log density at one site, much as in Santa Cruz County.
_OWN_SWING, _SHARED_SWING = 0.55, 0.4
_SITES, _YEARS, _HUNDREDS_OF_FEET = 35, 600, 2


def simulate_trout(
    ages: int = 5, missed_in_pools: float = 0, missed_in_cascades: float = 0, seed: int = 0
) -> pd.DataFrame:
    """Simulated trout for ``thinning_slopes``, whose ages thin exactly as Rosenfeld predicts.

    The true slope is −0.5 in pools and −1.3 in cascades. Each habitat has 20,000 young, of which
    the ``missed`` share is never caught. Lengths vary by 12% about the mean for their age.
    """
    checks.one_of("ages", ages, range(2, len(_LENGTH_AT_AGE_MM) + 1))
    checks.between("missed_in_pools", missed_in_pools, 0, 1)
    checks.between("missed_in_cascades", missed_in_cascades, 0, 1)
    missed = {"pool": missed_in_pools, "cascade": missed_in_cascades}
    means = np.array(_LENGTH_AT_AGE_MM[: int(ages)])
    rng = np.random.default_rng(seed)
    habitats = []
    for habitat, slope in _ROSENFELD_SLOPES.items():
        numbers = 20_000 * (means / means[0]) ** (3 * slope)
        numbers[0] *= 1 - missed[habitat]
        age = np.repeat(np.arange(len(means)), numbers.round().astype(int))
        length_mm = means[age] * rng.lognormal(0, 0.12, len(age))
        habitats.append(pd.DataFrame({"habitat": habitat, "age": age, "length_mm": length_mm}))
    fish = pd.concat(habitats, ignore_index=True)
    return fish.assign(year=2101, mass_g=_MASS_G_PER_MM3 * fish["length_mm"] ** 3)


def simulate_surveys(site_error: float = 0, year_error: float = 0, seed: int = 0) -> pd.DataFrame:
    """Simulated surveys for ``fit_large_young``, in which crowding never slows growth.

    Log density swings as it does in Santa Cruz County: by a standard deviation of 0.55 that is
    each survey's own, and 0.4 that a year's sites share. ``site_error`` and ``year_error`` are
    the parts of those swings that touch only the small fish, as a miscount or a late hatch would.
    There are 35 sites and 600 years, so that chance hardly moves the fitted slope.
    """
    checks.between("site_error", site_error, 0, _OWN_SWING)
    checks.between("year_error", year_error, 0, _SHARED_SWING)
    rng = np.random.default_rng(seed)
    year, site = np.divmod(np.arange(_YEARS * _SITES), _SITES)

    def swing(own: float, shared: float) -> Floats:
        return rng.normal(0, own, len(year)) + rng.normal(0, shared, _YEARS)[year]

    real = swing(np.sqrt(_OWN_SWING**2 - site_error**2), np.sqrt(_SHARED_SWING**2 - year_error**2))
    young = 28 * _HUNDREDS_OF_FEET * np.exp(real)
    share = expit(np.linspace(-4, 0.5, _SITES))[site]
    large = rng.poisson(young * share)
    small = rng.poisson(young * (1 - share) * np.exp(swing(site_error, year_error)))
    counts = pd.DataFrame({"young": large + small, "small": small})
    surveys = (counts / _HUNDREDS_OF_FEET).assign(year=2101 + year, site=site)
    return surveys[surveys["young"] >= 5]
