"""The bullhead's one-size chain from the paper alone."""

from functools import partial

import numpy as np

from salmolib import bullhead
from salmolib.bullhead import PAPER_ONE_SIZE, Enclosure
from salmolib_book.exercises._checking import Exercise


def _states(shelters: int, fish: int, lumped: bool = True) -> int:
    return bullhead.count_states(Enclosure(shelters, fish), lumped)


def _share(shelters: int, fish: int) -> float:
    return bullhead.share_in_shelter(PAPER_ONE_SIZE, Enclosure(shelters, fish))


def _from_release(shelters: int, fish: int, first_day: int) -> float:
    cage = Enclosure(shelters, fish)
    inside = bullhead.state_space(cage).counts.sum(axis=(1, 2))
    daily = bullhead.transition_matrix(PAPER_ONE_SIZE, cage)
    days = [np.linalg.matrix_power(daily, first_day + day)[inside.argmin()] for day in range(10)]
    return float(np.mean(days, axis=0) @ inside / fish)


EXERCISES = [
    Exercise(
        id="bullhead-challenge-states",
        solution=lambda shelters, fish: _states(shelters, fish),
        inputs=lambda: [(4, 2), (3, 5), (4, 6)],
        readings={
            "shelters are alike, so states are lumped": _states,
            "each shelter is told apart": partial(_states, lumped=False),
        },
        numbers=lambda count: f"{count(8, 10):,} states (printed 43,758, or 136 when lumped).",
        hint="Return how many states there are. Any number of the fish may be in the open.",
    ),
    Exercise(
        id="bullhead-challenge-share",
        solution=_share,
        inputs=lambda: [(4, 2), (4, 4), (2, 5), (4, 8)],
        atol=0.015,  # the paper simulates, and a reader may too
        readings={
            "Figure 1 shows fish that have settled": _share,
            "the first of ten looks is at release": partial(_from_release, first_day=0),
        },
        numbers=lambda share: (
            f"With 4 shelters, {share(4, 4):.0%} of 4 fish and {share(4, 8):.0%} of 8 are in "
            "shelter. The paper draws these in Figure 1, and prints no values."
        ),
        hint="Multiply each rate by the fish that can move, and keep the 1/s. Add up the moves "
        "that reach one state. If you simulate, run enough trials to fix the second decimal.",
    ),
]
