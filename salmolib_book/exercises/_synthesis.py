"""Checks for the chapter that joins the three models."""

from functools import cache, partial

import numpy as np
import pandas as pd

from salmolib import steelhead
from salmolib_book.exercises import Exercise
from salmolib_book.synthesis import Stream, full_habitat_handicap

_OPENING, _POOL = Stream(), 0.4


def _doubled(column: str = "adults_per_km", shelters_with_pools: float = 1) -> dict[str, float]:
    return {
        "with_shelters": Stream(shelters_per_pool_m=2).run(_POOL)[column].item(),
        "with_pools": Stream(shelters_per_pool_m=shelters_with_pools).run(0.8)[column].item(),
    }


@cache
def _by_density() -> pd.DataFrame:
    return pd.DataFrame({n: Stream(n).run(_POOL).iloc[0] for n in np.arange(1, 16) / 10}).T


def _for_each_stage(row: "pd.Series[float]") -> dict[str, float]:
    return {"for_adults": row["adults_per_km"], "for_smolts": row["smolts_per_km"]}


@cache
def _by_pool(exposed_survival: float) -> pd.DataFrame:
    return Stream(exposed_survival=exposed_survival).run(np.arange(1, 11) / 10)


def _sheltering_by_size(longest_first: bool = True, exposed_survival: float = 0.25) -> float:
    stream = _OPENING.run(_POOL).iloc[0]
    food = stream["capacity_per_m"] / full_habitat_handicap()
    water = steelhead.seasonal_temperatures()
    cohort = steelhead.grow_cohort(water, _OPENING.asymmetry_per_mm, food, _OPENING.young_per_m)
    up_to = np.cumsum(cohort.shares)
    ahead = 1 - up_to if longest_first else up_to - cohort.shares
    inside = np.clip(stream["sheltered_share"] - ahead, 0, cohort.shares)
    alive = inside + exposed_survival * (cohort.shares - inside)
    return float(1000 * _OPENING.young_per_m * alive @ steelhead.return_chance(cohort.april_mm))


EXERCISES = [
    Exercise(
        id="synthesis-shelters-or-pools",
        solution=_doubled,
        atol=0.5,
        hint="Move one control at a time from the opening settings, and read off the adults.",
        mistakes={
            "Those are the smolts. Read the adults.": partial(_doubled, "smolts_per_km"),
            "Put the shelters back to 1 a metre before you add pools.": partial(
                _doubled, shelters_with_pools=2
            ),
        },
    ),
    Exercise(
        id="synthesis-best-density",
        solution=lambda: _for_each_stage(_by_density().idxmax()),
        atol=0.01,
        hint="Run a Stream at each density, and keep the density at which each column is largest.",
        mistakes={
            "Those are the peaks. Give the densities that reach them.": lambda: _for_each_stage(
                _by_density().max()
            ),
        },
    ),
    Exercise(
        id="synthesis-exposed-survival",
        solution=lambda exposed_survival: _by_pool(exposed_survival)["adults_per_km"].idxmax(),
        inputs=lambda: [(0.25,), (0.5,), (1,)],
        hint="Give Stream the exposed_survival by name, run it on all ten shares, and use idxmax.",
        mistakes={
            "That is the most adults. Give the pool share that brings them.": lambda survival: (
                _by_pool(survival)["adults_per_km"].max()
            ),
            "That is a place in the list. Give the pool share itself.": lambda survival: _by_pool(
                survival
            )["adults_per_km"].argmax(),
        },
    ),
    Exercise(
        id="synthesis-longest-first",
        solution=_sheltering_by_size,
        rtol=0.02,
        hint="Work down from the longest fish with np.cumsum, until the sheltered share is used "
        "up. Then weight each size's survivors by its chance of return.",
        mistakes={
            "That shelters the shortest fish first.": partial(_sheltering_by_size, False),
            "Some of the fish in the open live too.": partial(_sheltering_by_size, True, 0),
            "That gives every size the same chance of a shelter.": lambda: _OPENING.run(_POOL)[
                "adults_per_km"
            ].item(),
        },
    ),
]
