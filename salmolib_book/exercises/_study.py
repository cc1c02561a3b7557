"""Checks for the chapter on a study of one's own."""

import numpy as np

from salmolib import trout
from salmolib_book.exercises._checking import Exercise


def _best(summer: float) -> float:
    return 100 * trout.ReachModel(summer_survival=summer).best_pool_fraction(trout.POOL_HUNDREDTHS)


EXERCISES = [
    Exercise(
        id="study-one-at-a-time",
        solution=lambda: {"at_60": _best(0.6), "at_80": _best(0.8)},
        percent=True,
        hint="Give summer_survival to ReachModel, and POOL_HUNDREDTHS to best_pool_fraction.",
    ),
    Exercise(
        id="study-enough-draws",
        solution=lambda share, draws: 1.96 * np.sqrt(share * (1 - share) / draws),
        inputs=lambda: [(0.43, 2000), (0.1, 50)],
        hint="Multiply the standard error by 1.96, and take the root of the whole fraction.",
    ),
    Exercise(
        id="study-safest-share",
        solution=lambda kept, shares: shares[np.quantile(kept, 0.05, axis=0).argmax()],
        inputs=lambda: [
            (np.random.default_rng(seed).beta(9, 2, (60, 8)), np.arange(8)) for seed in range(4)
        ],
        hint="Take the 5% quantile down each column, with axis=0. Then find the greatest.",
    ),
]
