"""The two size thresholds: going to sea, and coming back."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from salmolib import checks
from salmolib.arrays import Floats
from salmolib.steelhead._input_checks import checked

# Standard deviations from the mean. Rare long fish count for much, so the grid reaches far.
_SCORES = np.linspace(-7, 7, 561)


@dataclass(frozen=True)
class SizeRules:
    """How length on 1 April sets smolting and marine survival. The defaults are the paper's."""

    threshold_mm: float = 120.0
    dispersion_mm: float = 10.0
    survival_cap: float = 0.35
    survival_asymptote: float = 0.84
    survival_offset: float = 8.657
    survival_slope_per_mm: float = 0.0369

    def __post_init__(self) -> None:
        checks.fields(self)
        for name in ("threshold_mm", "dispersion_mm", "survival_slope_per_mm"):
            checks.positive(name, getattr(self, name))
        for name in ("survival_cap", "survival_asymptote"):
            checks.between(name, getattr(self, name), 0.01, 1)
        checks.finite("survival_offset", self.survival_offset)

    @property
    def capped_from_mm(self) -> float:
        """The length at which marine survival reaches its cap; infinite if it never does."""
        share = min(self.survival_cap / self.survival_asymptote, 1)
        return float((self.survival_offset + logit(share)) / self.survival_slope_per_mm)


SIZE_RULES = SizeRules()


def smolting_probability(length_mm: ArrayLike, rules: SizeRules = SIZE_RULES) -> Floats:
    """Chance that a fish of this length on 1 April goes to sea: 1 / (1 + exp(-(L - 120) / 10)).

    Takes a number or an array of lengths of zero or more (Arriaza et al. 2017).

    >>> float(smolting_probability(120))
    0.5
    """
    length = checked(checks.not_negative, "length_mm", length_mm)
    chance: Floats = expit((length - rules.threshold_mm) / rules.dispersion_mm)
    return chance


def marine_survival(length_mm: ArrayLike, rules: SizeRules = SIZE_RULES) -> Floats:
    """Chance that a smolt returns: min(0.35, 0.84 / (1 + exp(8.657 - 0.0369 L))).

    Equation 4 of Arriaza et al. (2017). Takes a number or an array of lengths of zero or more.

    >>> marine_survival([150, 250]).round(3).tolist()
    [0.035, 0.35]
    """
    length = checked(checks.not_negative, "length_mm", length_mm)
    curve = expit(rules.survival_slope_per_mm * length - rules.survival_offset)
    chance: Floats = np.minimum(rules.survival_cap, rules.survival_asymptote * curve)
    return chance


def return_chance(length_mm: ArrayLike, rules: SizeRules = SIZE_RULES) -> Floats:
    """Smolting times marine survival: the weight that equation 5 gives to one fish.

    >>> round(float(return_chance(150)), 4)
    0.0338
    """
    return smolting_probability(length_mm, rules) * marine_survival(length_mm, rules)


@checks.arguments
def mean_return_chance(mean_mm: float, sd_mm: float, rules: SizeRules = SIZE_RULES) -> float:
    """The return chance of a year class whose lengths on 1 April are normally distributed.

    >>> round(mean_return_chance(105, 20), 4)
    0.0045
    """
    checks.positive("mean_mm", mean_mm)
    checks.not_negative("sd_mm", sd_mm)
    chances = return_chance(np.maximum(mean_mm + sd_mm * _SCORES, 0), rules)
    return float(np.average(chances, weights=np.exp(-(_SCORES**2) / 2)))
