"""Checks for the chapter on other rivers."""

import math
from collections.abc import Callable

from salmolib_book import rivers
from salmolib_book.exercises import Exercise

_OPENING = "cuts == '70 115' and section == 'both'"


def _capture(rule: Callable[[float, float], float]) -> dict[str, float]:
    classes = rivers.summaries()["mack_classes"]
    smallest = classes.query(f"{_OPENING} and since == 1996 and size_class == 0")
    passes = smallest.set_index("habitat")[["first_pass", "second_pass"]]
    return {f"in_{habitat}s": rule(*passes.loc[habitat]) for habitat in ("pool", "cascade")}


def _margin(errors: float = 2.07, years: int = 24) -> float:
    slopes = rivers.summaries()["mack_slopes"].query(f"{_OPENING} and year >= 1996")
    return float(errors * (slopes["pool"] - slopes["cascade"]).std() / math.sqrt(years))


EXERCISES = [
    Exercise(
        id="rivers-capture",
        solution=lambda: _capture(lambda first, second: 1 - second / first),
        atol=0.006,
        hint="Each habitat is a row of the table, with a column for each pass.",
        mistakes={
            "That is the chance of escaping a pass.": lambda: _capture(lambda a, b: b / a),
            "That is the first pass's share of the catch, which forgets the fish never caught.": (
                lambda: _capture(lambda a, b: a / (a + b))
            ),
        },
    ),
    Exercise(
        id="rivers-too-sure",
        solution=_margin,
        atol=0.0035,
        hint="A mean's standard error is the standard deviation over the root of the sample size.",
        mistakes={
            "That is the spread of single years. Their mean is surer.": lambda: _margin(years=1),
            "That is one standard error. The interval reaches further.": lambda: _margin(errors=1),
            "That is the whole width. We want one side.": lambda: 2 * _margin(),
        },
    ),
    Exercise(
        id="rivers-odds",
        solution=lambda slope, extra_mm: math.exp(slope * extra_mm),
        inputs=lambda: [(0.01, 30), (0.027, 30), (0.02, -15)],
        hint="Find the change in the log odds, and then undo the logarithm.",
        mistakes={
            "That is the change in the log odds. Undo the logarithm.": lambda b, mm: b * mm,
            "The logarithm is natural, not to base 10.": lambda b, mm: 10 ** (b * mm),
        },
    ),
]
