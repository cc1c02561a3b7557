"""The trout's reach model from the paper alone, on every reading of it that we can defend."""

from functools import partial
from itertools import product
from typing import Any

from salmolib.trout import POOL_TENTHS, ReachModel
from salmolib_book.exercises._checking import Exercise

_CHOICES: list[dict[str, dict[str, Any]]] = [
    {"any surplus dies": {}, "surplus 1+ fish are carried on": {"carry_surplus": True}}
    | {f"recruits are cut above about {x}× capacity": {"cut_above": x} for x in (1.1, 1.3, 1.5, 2)},
    {"both summers kill": {}, "only the first summer kills": {"second_summer": False}},
    {"prey falls from 10% pool": {}, "prey falls from 0% pool": {"prey_falls_from": 0}},
    {
        "fish grow into spare food as its 1/0.9 power": {},
        "fish grow in proportion to spare food": {"appetite_exponent": 1},
        "fish grow by as much as 250%, to 3.5 times their mass": {"max_mass_gain": 3.5},
        "fish do not grow into spare food": {"compensation": False},
    },
]


def _oldest(pool_share: float, prey_ratio: float, winter: float, **reading: Any) -> float:
    return float(ReachModel(winter, prey_ratio, **reading).run(pool_share).density[2, 0])


def best_shares(oldest: Any) -> str:
    def best(*scenario: float) -> str:
        fish = {share: round(oldest(share, *scenario), 9) for share in POOL_TENTHS}
        return " or ".join(f"{share:.0%}" for share in fish if fish[share] == max(fish.values()))

    return (
        f"Best share at prey ratios 1, 2 and 3: {best(1, 1)}; {best(2, 1)}; {best(3, 1)} (printed "
        f"40% each). In harsh and kind winters: {best(2, 0.5)}; {best(2, 2)} (printed 20%; 100%)."
    )


EXERCISES = [
    Exercise(
        id="trout-challenge",
        solution=lambda pool_share, prey_ratio, winter: _oldest(pool_share, prey_ratio, winter),
        inputs=lambda: [(p, 2, 1) for p in POOL_TENTHS] + [(0.9, 3, 2), (0.6, 1, 0.5), (1, 2, 0.5)],
        rtol=0.003,
        readings={
            "; ".join(words): partial(
                _oldest,
                **{k: v for one, w in zip(_CHOICES, words, strict=True) for k, v in one[w].items()},
            )
            for words in product(*_CHOICES)
        },
        numbers=best_shares,
        hint="That is none of the readings that we know, though it may be fair. Give fish per m², "
        "from Table 1's predictions. Check the fall in prey, summer deaths and the cap on growth.",
    )
]
