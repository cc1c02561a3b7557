"""Checks for chapters 10 to 12."""

import math
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import scipy

from salmolib import stats, steelhead
from salmolib_book.exercises import Exercise


def _cohort(asymmetry: float, food: float) -> steelhead.Cohort:
    return steelhead.grow_cohort(steelhead.seasonal_temperatures(), asymmetry, food, 2)


def _share_over(asymmetry: float, food: float) -> float:
    cohort = _cohort(asymmetry, food)
    return float(cohort.shares[cohort.april_mm > 120].sum())


@cache
def _refit(mean_c: float = 15, yoy_per_m: float = 2) -> pd.Series:
    fish = {"site": ["A"], "year": 2101, "yoy_length_mm": 77, "yoy_sd_mm": 10}
    dates = pd.date_range("2101-04-01", periods=365)
    water = pd.DataFrame({"date": dates, "temperature_c": steelhead.seasonal_temperatures(mean_c)})
    return steelhead.fit_growth(pd.DataFrame(fish).assign(yoy_per_m=yoy_per_m), water).iloc[0]


def _miscounted(counted: float = 0.8) -> dict[str, float]:
    columns = {"asymmetry": "asymmetry_per_mm", "food": "food", "april_length": "april_length_mm"}
    again = _refit(yoy_per_m=2 * counted)
    return {name: again[column] / _refit()[column] for name, column in columns.items()}


_MASS_G = steelhead.GrowthModel.mass_g_per_mm3 * 77**3


def _gain_if_stuck(handicap: float) -> float:
    upkeep = -float(steelhead.growth_rate(77, 15, handicap=1e9))
    intake = float(steelhead.growth_rate(77, 15, handicap=0)) + upkeep
    activity = math.sqrt(intake * 0.2 / upkeep) - 0.2
    return intake * activity / (activity + handicap) - (1 + activity) * upkeep


def _mixed_over_even(chance: Any = steelhead.return_chance) -> float:
    return float(chance([80, 140]).mean() / chance(110))


def _break_even(sd_mm: float = 20) -> float:
    needed = steelhead.mean_return_chance(110, sd_mm) / 1.25
    return 110 - float(
        scipy.optimize.brentq(lambda mm: steelhead.mean_return_chance(mm, sd_mm) - needed, 90, 110)
    )


def _explained(counted: Any, predicted: Any, baseline: float) -> float:
    return float(1 - ((counted - predicted) ** 2).sum() / ((counted - baseline) ** 2).sum())


def _years(log: Any = math.log) -> float:
    table = steelhead.printed_table(4)
    best, worse = 1 - table["adjusted_r_squared"]
    return float(table["delta"].max() / log(worse / best))


def _rescue_effect(rules: steelhead.SizeRules) -> float:
    cohort = steelhead.typical_cohort([2, 2.5])
    before, after = steelhead.return_chance(cohort.april_mm, rules) @ cohort.shares
    return float(2.5 * after / (2 * before))


def _mended_weight() -> float:
    table = steelhead.printed_table(7)
    mended = stats.aicc(table["log_likelihood"]["fixed production"], 2, 18)
    scores = {str(model): score for model, score in table["aicc"].items()}
    weights = stats.rank_models(scores | {"fixed production": mended})["weight"]
    return float(weights.filter(like="translocations").sum())


def _expected_change(models: str = "translocations", numbers: float = 1 + 1.9 / 6) -> float:
    harmful = steelhead.printed_table(5)["weight"].filter(regex=models).sum()
    size = steelhead.mean_return_chance(105 - 6, 20) / steelhead.mean_return_chance(105, 20)
    return float(100 * (numbers * (harmful * size + 1 - harmful) - 1))


@cache
def _true_years() -> pd.DataFrame:
    return steelhead.simulate_river().true_years


def _beverton_holt_capacity(with_moved: bool = True) -> float:
    adults, moved, young = _true_years()[["adults", "translocated", "yoy"]].to_numpy().T
    fit = stats.fit_curve(
        lambda r, K, s=0: r * adults / (1 + r * adults / K) + s * moved,
        young,
        {"r": 300, "K": 80_000} | ({"s": 2} if with_moved else {}),
    )
    return float(fit.estimates["K"])


EXERCISES = [
    Exercise(
        id="steelhead-share-over",
        solution=_share_over,
        inputs=lambda: [(0.04, 10), (0.02, 12), (0.06, 15)],
        hint="Pick out the shares whose April length is over 120, and add them up.",
        mistakes={
            "The 31 sizes are not equally common. Add up their shares.": lambda *given: (
                _cohort(*given).april_mm > 120
            ).mean()
        },
    ),
    Exercise(
        id="steelhead-thermometer",
        solution=lambda: _refit(17)["food"] / _refit()["food"],
        atol=0.01,
        hint="Divide the food fitted at the logger's temperature by that at the true one.",
        mistakes={
            "Divide the other way round: the estimate over the truth.": lambda: (
                _refit()["food"] / _refit(17)["food"]
            )
        },
    ),
    Exercise(
        id="steelhead-miscount",
        solution=_miscounted,
        tidy=lambda factors: {name: np.ravel(factor)[0] for name, factor in factors.items()},
        hint="Divide each new result by the old one. A result that does not change has factor 1.",
        mistakes={"Divide the new results by the old ones.": lambda: _miscounted(1 / 0.8)},
    ),
    Exercise(
        id="steelhead-stuck",
        solution=_gain_if_stuck,
        inputs=lambda: [(0.05,), (0.4,), (1,)],
        atol=5e-5,
        hint="Find the best activity at 0.2, then put it in the budget with the new handicap.",
        mistakes={
            "That is in grams. Divide by the fish's mass.": lambda k: _MASS_G * _gain_if_stuck(k),
            "That fish still chooses its best activity. Keep the activity fixed.": lambda k: (
                steelhead.growth_rate(77, 15, k)
            ),
        },
    ),
    Exercise(
        id="steelhead-average-fish",
        solution=_mixed_over_even,
        atol=0.05,
        hint="Average the return chances of the two sizes, and divide by that at 110 mm.",
        mistakes={
            "You averaged the lengths. Find each size's return chance first.": lambda: 1,
            "Each size is only half of the year class.": lambda: 2 * _mixed_over_even(),
            "That counts smolts. They must also survive at sea.": lambda: _mixed_over_even(
                steelhead.smolting_probability
            ),
        },
    ),
    Exercise(
        id="steelhead-break-even",
        solution=_break_even,
        atol=0.05,
        hint="Lower the mean until 1.25 times the return chance equals the chance before.",
        mistakes={"That is for fish of one length. Keep the spread.": lambda: _break_even(0)},
    ),
    Exercise(
        id="steelhead-explained",
        solution=_explained,
        inputs=lambda: [
            (np.array([300.0, 450, 200]), np.array([350.0, 400, 260]), baseline)
            for baseline in (0, 320)
        ],
        hint="Follow the equation for R²: square each error before you add them up.",
        mistakes={
            "That is the share left unexplained.": lambda *given: 1 - _explained(*given),
            "Use the baseline that is given, and not always the mean.": lambda *given: _explained(
                given[0], given[1], given[0].mean()
            ),
        },
    ),
    Exercise(
        id="steelhead-years",
        solution=_years,
        atol=0.06,
        hint="Take the logarithm of both sides, and give n to one decimal place.",
        mistakes={
            "Use the natural logarithm, np.log.": lambda: _years(math.log10),
            "Put the worse model on top of the ratio.": lambda: -_years(),
        },
    ),
    Exercise(
        id="steelhead-rescue",
        solution=_rescue_effect,
        inputs=lambda: [
            (steelhead.SizeRules(),),
            (steelhead.SizeRules(150),),
            (steelhead.SizeRules(survival_slope_per_mm=0.01),),
        ],
        hint="A run is the density times the mean return chance. Pass the rules to return_chance.",
        mistakes={
            "That compares one fish's chance. There are also more fish.": lambda rules: (
                _rescue_effect(rules) / 1.25
            )
        },
    ),
    Exercise(
        id="steelhead-mended-odds",
        solution=lambda: _mended_weight() / (1 - _mended_weight()),
        rtol=0.03,
        hint="Replace one score, use stats.rank_models, and add the three weights that you need.",
        mistakes={"That is the summed weight. Odds are for, over against.": _mended_weight},
    ),
    Exercise(
        id="steelhead-apparent-s",
        solution=lambda: 0.8 * steelhead.Coverage().juveniles,
        atol=0.01,
        hint="Multiply the adults and the young by the shares seen. Read s from coefficients().",
        mistakes={
            "That is the true s. Hide some of the young before you fit.": lambda: 0.8,
            "Keep the share that is seen, and not the share missed.": lambda: 0.8 * 0.615,
        },
    ),
    Exercise(
        id="steelhead-two-stories",
        percent=True,
        solution=_expected_change,
        atol=0.5,
        hint="Find the change under each story, as in the verdict, and weight the two.",
        mistakes={
            "Three of the models have translocations. Add their weights.": lambda: _expected_change(
                "adults . translocations"
            ),
            "Under both stories the moved fish add to the numbers.": lambda: _expected_change(
                numbers=1
            ),
        },
    ),
    Exercise(
        id="steelhead-beverton-holt",
        solution=_beverton_holt_capacity,
        rtol=0.02,
        hint="Write the curve as a function of r, K and s, and fit it to the column yoy.",
        mistakes={"Add the term for the fish moved.": lambda: _beverton_holt_capacity(False)},
    ),
]
