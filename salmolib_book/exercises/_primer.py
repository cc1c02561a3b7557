"""Checks for the primers."""

import math

from salmolib import stats
from salmolib_book.exercises import Exercise


def _slope(mass_1: float, density_1: float, mass_2: float, density_2: float) -> float:
    return math.log(density_2 / density_1) / math.log(mass_2 / mass_1)


def _changes(sign: int = 1, parameters: int = 4) -> dict[str, float]:
    return {
        "aic_change": sign * (stats.aic(-58.7, parameters) - stats.aic(-60, 3)),
        "aicc_change": sign * (stats.aicc(-58.7, parameters, 18) - stats.aicc(-60, 3, 18)),
    }


EXERCISES = [
    Exercise(
        id="primer-double-mass",
        solution=lambda: 2**-0.9,
        atol=0.005,
        hint="Put twice the mass into the power law, and divide by the density before.",
        mistakes={
            "That is the share lost. We want the share left.": lambda: 1 - 2**-0.9,
            "That would be more fish than before. Keep the slope's sign.": lambda: 2**0.9,
        },
    ),
    Exercise(
        id="primer-slope",
        solution=_slope,
        inputs=lambda: [(2, 0.5, 25, 0.05), (1, 3, 10, 3), (40, 0.2, 5, 0.1)],
        hint="Divide the change in log density by the change in log mass.",
        mistakes={"Take logarithms before you subtract.": lambda a, b, c, d: (d - b) / (c - a)},
    ),
    Exercise(
        id="primer-edge",
        solution=lambda: math.exp(-1.92 / 10),
        atol=0.006,
        hint="Find the log-likelihood of each value tried. Keep those within 1.92 of the best.",
        mistakes={"The drop of 1.92 is in natural logarithms: use np.log.": lambda: 10**-0.192},
    ),
    Exercise(
        id="primer-extra-parameter",
        solution=_changes,
        atol=0.04,
        hint="Score each model with the formulas above, then subtract the smaller model's score.",
        mistakes={
            "Subtract the other way round: the larger model less the smaller.": lambda: _changes(
                -1
            ),
            "Charge the larger model for its fourth parameter.": lambda: _changes(parameters=3),
        },
    ),
]
