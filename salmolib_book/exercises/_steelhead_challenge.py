"""The steelhead's size curves and corrections for bias, from the paper alone."""

from functools import partial
from typing import Any

import numpy as np

from salmolib.steelhead import Coverage, SizeRules, return_chance
from salmolib_book.exercises._checking import Exercise

_SEEN = Coverage()


def _cap(chance: Any) -> str:
    capped = next(mm for mm in range(200, 300) if chance(mm) > 0.999 * chance(300))
    return f"The cap applies from {capped} mm (printed 226)."


def _by_algebra(r: float, K: float, s: float) -> tuple[float, float, float]:
    return _SEEN.true_production(r), _SEEN.true_capacity(K), _SEEN.true_survival(s)


def _as_printed(r: float, K: float, s: float) -> tuple[float, float, float]:
    return r / _SEEN.rate_factor, _SEEN.true_capacity(K), s * _SEEN.juveniles


EXERCISES = [
    Exercise(
        id="steelhead-challenge-size",
        solution=lambda length_mm: return_chance(length_mm),
        inputs=lambda: [(80,), (110,), (130,), (180,), (260,)],
        readings={
            "the dispersion of 10 mm divides the length in the logistic": return_chance,
            "the dispersion is the logistic's standard deviation": partial(
                return_chance, rules=SizeRules(dispersion_mm=10 * 3**0.5 / np.pi)
            ),
        },
        numbers=_cap,
        hint="A fish must smolt and then survive at sea, by equation 4 with its cap of 0.35.",
    ),
    Exercise(
        id="steelhead-challenge-bias",
        solution=_by_algebra,
        inputs=lambda: [(272.5, 282_676, 1.9), (100, 50_000, 0.5)],
        rtol=0.02,  # the paper has one ratio as both 1.41 and 1.43
        readings={
            "as its account of the biases implies, and not as it prints": _by_algebra,
            "as it prints. Chapter 12 argues that r and s go the other way": _as_printed,
        },
        numbers=lambda true: (
            "r = {:.0f}, K = {:,.0f}, s = {:.2f}".format(*true(272.5, 282_676, 1.9))
            + " (printed 193, 734,000 and 0.73)."
        ),
        hint="A bias of −0.615 means that 0.385 are seen. Moved fish all are. Return r, K and s.",
    ),
]
