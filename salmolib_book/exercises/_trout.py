"""The exercises of chapters 1 to 4."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy

from salmolib import trout
from salmolib.trout import MASS_G, ForagingModel, ReachModel, thinning_slope
from salmolib_book.exercises._checking import Exercise

_SHARES = np.arange(1, 11) / 10
_FIELD = trout.OBSERVED_POOL.density, trout.OBSERVED_RIFFLE.density


def _fish_fed(age: int = 2) -> dict[str, float]:
    low, high = (100 * (MASS_G[age] / MASS_G[0]) ** -exponent for exponent in (0.7, 1))
    return {"at_low_exponent": low, "at_high_exponent": high}


def _thinning(extra_power: float) -> float:
    return thinning_slope(MASS_G, np.power(MASS_G, extra_power - 0.9))


def _margin(mass_g: Any, density: Any, lost: float = 2, scale: Any = np.log) -> float:
    line = scipy.stats.linregress(scale(mass_g), scale(density))
    return float(scipy.stats.t.ppf(0.975, len(mass_g) - lost) * line.stderr)


def _mixture_percent(pool: Any, riffle: Any) -> float:
    def miss(percent: int) -> float:
        mixed = np.average([pool, riffle], axis=0, weights=[percent, 100 - percent])
        return abs(thinning_slope(MASS_G, mixed) + 0.9)

    return float(min(range(1, 101), key=miss))


def _energy_exponents(b: float = 0.9) -> dict[str, float]:
    pools, riffles = (thinning_slope(MASS_G, density) + b for density in _FIELD)
    return {"c_pools": pools, "c_riffles": riffles}


def _pumped(discharge_m3_s: float = 0.03) -> dict[str, Any]:
    density = trout.habitat_capacity(trout.pool_section(discharge_m3_s)).density
    kept = np.divide(density, trout.pool_and_riffle()[0].density)
    return {"worst_hit": trout.AGE_CLASSES[kept.argmin()], "all_trout": sum(density)}


def _first_percent(step: int, holds: Callable[[float], bool]) -> float:
    return float(next(percent for percent in range(0, 100, step) if holds(percent / 100)))


def _more_prey_percent() -> float:
    def grows(more: float) -> bool:
        return trout.pool_and_riffle(ForagingModel(drift_multiplier=1 + more))[1].density[2] > 0

    return _first_percent(1, grows)


def _avoided_percent() -> float:
    def steep(avoided: float) -> bool:
        _, riffle = trout.pool_and_riffle(ForagingModel(shallow_avoidance=avoided))
        return thinning_slope(MASS_G, riffle.density) < -0.9

    return _first_percent(10, steep)


def _correlation(scale: Any = np.asarray) -> float:
    return float(np.corrcoef(scale(np.ravel(_FIELD)), scale(np.tile(MASS_G, 2) ** -0.9))[0, 1])


def _growth_percent() -> float:
    return float(100 * trout.net_energy_j(trout.pool_section())[2].max() / 5800 / MASS_G[2])


def _better_plans() -> dict[str, str]:
    def plan(share: float) -> str:
        pools, winters = ReachModel().run(share + 0.1), ReachModel(1.4).run(share)
        return "pools" if pools.density[2, 0] > winters.density[2, 0] else "winters"

    return {"at_20": plan(0.2), "at_80": plan(0.8)}


def _deaths(gates_counted_twice: bool = False) -> dict[str, float]:
    reach = ReachModel().run(0.1)
    at_gates = 100 * (reach.recruits - reach.density).sum()
    lost = 100 * np.ptp(reach.density)
    return {"at_gates": at_gates, "to_seasons": lost if gates_counted_twice else lost - at_gates}


def _yearlings(yoy: float, survival_multiplier: float, room: float, summer: float = 0.7) -> float:
    winter = float(trout.overwinter_survival(MASS_G[0], survival_multiplier))
    return min(yoy * summer * winter, 0.07 * room)


def _end_slopes(pool: trout.Habitat, riffle: trout.Habitat) -> Any:
    return ReachModel(pool=pool, riffle=riffle).run([0.1, 1]).slopes


def _smooth_gates(room: float, summer: float = 0.7, sharp: bool = False) -> float:
    density, *places = ReachModel().run(1).capacity[:, 0] * [1, room, room]
    for winter, capacity in zip(trout.overwinter_survival(MASS_G[:2]), places, strict=True):
        recruits = density * summer * winter
        density = min(recruits, capacity) if sharp else recruits / (1 + recruits / capacity)
    return float(density)


def _what_to_add(harsh: float = 0.5, kind: float = 2) -> dict[str, str]:
    def add(multiplier: float) -> str:
        return "pools" if ReachModel(multiplier).best_pool_fraction() > 0.5 else "riffles"

    return {"harsh_winters": add(harsh), "kind_winters": add(kind)}


def _best_by_ratio(multiplier: float = 0.9, scale: float = 100) -> dict[str, float]:
    best = {ratio: ReachModel(multiplier, ratio).best_pool_fraction() for ratio in (2, 1)}
    return {f"at_ratio_{ratio}": scale * share for ratio, share in best.items()}


def _best_by_aim(compensation: bool = True, scale: float = 100) -> dict[str, float]:
    reaches = ReachModel(compensation=compensation).run()
    weight, count = reaches.density[2] * reaches.mass_g[2], reaches.density.sum(axis=0)
    best = scale * _SHARES[[weight.argmax(), count.argmax()]]
    return {"for_weight": best[0], "for_count": best[1]}


def _partly_carried(share_carried: float, of_all_recruits: bool = False) -> Any:
    reaches = ReachModel(compensation=False).run()
    surplus = reaches.recruits[1] - (0 if of_all_recruits else reaches.density[1])
    yearlings = reaches.density[1] + share_carried * surplus
    recruits = yearlings * 0.7 * trout.overwinter_survival(MASS_G[1])
    return 100 * np.minimum(recruits, reaches.capacity[2])


_NO_SUMMER = "The fish must live through a summer as well as a winter."
_PERCENTAGES = "Give percentages, and not shares between 0 and 1."

EXERCISES = [
    Exercise(
        id="trout-other-exponent",
        solution=_fish_fed,
        atol=0.1,
        hint="Leave the food supply at 1×, and read the line under the figure.",
        mistakes={"Those are the 1+ trout. Read on to the oldest class.": partial(_fish_fed, 1)},
    ),
    Exercise(
        id="trout-biomass",
        solution=partial(_thinning, 1),
        atol=0.005,
        hint="Multiply the fish by their mass, and find the slope of the result against mass.",
        mistakes={"That is the slope of numbers. Turn them into grams.": partial(_thinning, 0)},
    ),
    Exercise(
        id="trout-slope-margin",
        solution=lambda mass_g, density: _margin(mass_g, density),
        inputs=lambda: [
            (np.array(MASS_G), np.array(_FIELD[0])),
            (np.array([1, 4, 9, 20, 50]), np.array([0.9, 0.2, 0.15, 0.05, 0.03])),
        ],
        rtol=0.01,
        hint="Fit log density on log mass. The degrees of freedom depend on len(mass_g).",
        mistakes={
            "Take the logarithm of both before you fit.": partial(_margin, scale=np.asarray),
            "A line has two fitted numbers, and each costs a degree of freedom.": partial(
                _margin, lost=1
            ),
            "1.96 is for large samples. With few points, t is larger.": partial(
                _margin, lost=-np.inf
            ),
        },
    ),
    Exercise(
        id="trout-mixture",
        percent=True,
        solution=partial(_mixture_percent, *_FIELD),
        atol=1,
        hint="Mix the densities, not the slopes. Then find the slope of each mixture.",
        mistakes={"That is the share of riffle.": partial(_mixture_percent, *_FIELD[::-1])},
    ),
    Exercise(
        id="trout-energy-exponent",
        solution=_energy_exponents,
        atol=0.011,
        hint="Density is supply over need. Write both as powers of mass, then match the slopes.",
        mistakes={
            "Those are the slopes themselves. Need still rises with mass.": partial(
                _energy_exponents, 0
            ),
            "Check the sign of b when you solve for c.": partial(_energy_exponents, -0.9),
        },
    ),
    Exercise(
        id="trout-take-water",
        solution=_pumped,
        atol=0.015,
        hint="Lower the discharge, and compare the pool's three densities with those at the start.",
        mistakes={
            "That is with two thirds left, and not two thirds taken.": partial(_pumped, 0.06)
        },
    ),
    Exercise(
        id="trout-near-miss",
        percent=True,
        solution=_more_prey_percent,
        hint="Raise drift_multiplier by 0.01 at a time, until the best cell's net energy passes 0.",
        mistakes={
            "That is the multiplier. Give the percentage that was added.": lambda: (
                1 + _more_prey_percent() / 100
            )
        },
    ),
    Exercise(
        id="trout-mass-alone",
        solution=lambda: _correlation() ** 2,
        atol=0.005,
        hint="R² is the square of the correlation between observed and predicted: see np.corrcoef.",
        mistakes={
            "That is the correlation. Square it.": _correlation,
            "Use the densities themselves, and not their logarithms.": lambda: (
                _correlation(np.log) ** 2
            ),
        },
    ),
    Exercise(
        id="trout-fear",
        percent=True,
        solution=_avoided_percent,
        hint="Find trout.thinning_slope of the riffle's density at each level of avoidance.",
        mistakes={
            "There the slope is not yet steep enough. Steeper is more negative.": lambda: (
                _avoided_percent() - 10
            )
        },
    ),
    Exercise(
        id="trout-best-cell",
        percent=True,
        solution=_growth_percent,
        atol=0.005,
        hint="Take the greatest net energy of a 2+ trout in the pool. A gram takes 5,800 J.",
        mistakes={
            "Compare the grams gained with the mass of the fish.": lambda: (
                _growth_percent() * MASS_G[2]
            )
        },
    ),
    Exercise(
        id="trout-diagnose",
        solution=_better_plans,
        hint='Answer "pools" or "winters". Watch the density bar of panel (b) as you try each.',
        mistakes={
            "More pool adds room. Is each reach short of room?": lambda: dict.fromkeys(
                _better_plans(), "pools"
            )
        },
    ),
    Exercise(
        id="trout-count-the-dead",
        solution=_deaths,
        atol=0.5,
        hint="A gate removes the gap between recruits and density. The seasons take the rest.",
        mistakes={
            "Your second number includes the fish lost at the gates.": partial(_deaths, True)
        },
    ),
    Exercise(
        id="trout-removal",
        solution=lambda yoy, survival_multiplier, room: _yearlings(yoy, survival_multiplier, room),
        inputs=lambda: [(0.195, 2, 0.4), (0.195, 1.2, 1), (0.13, 0.5, 2)],
        rtol=0.005,
        hint="Recruits are the YOY times summer and winter survival. A YOY weighs 1.5 g.",
        mistakes={_NO_SUMMER: partial(_yearlings, summer=1)},
    ),
    Exercise(
        id="trout-our-habitats",
        solution=lambda: _end_slopes(*trout.pool_and_riffle()),
        atol=0.006,
        hint="Make the model with pool= and riffle=. What its run method gives has slopes.",
        mistakes={
            "Those come from Table 1's habitats. Pass ours to the model.": partial(
                _end_slopes, trout.TABLE_1_POOL, trout.TABLE_1_RIFFLE
            )
        },
    ),
    Exercise(
        id="trout-smooth-gate",
        solution=lambda room: _smooth_gates(room),
        inputs=lambda: [(1,), (2,), (0.2,)],
        rtol=0.005,
        hint="For each of the two years, find the recruits and pass them through the smooth gate.",
        mistakes={
            _NO_SUMMER: partial(_smooth_gates, summer=1),
            "That is still the sharp gate, which takes the lesser.": partial(
                _smooth_gates, sharp=True
            ),
        },
    ),
    Exercise(
        id="trout-bottleneck",
        solution=_what_to_add,
        hint='Answer "pools" or "riffles". In panel (a), are the lines above or below 1 at 50%?',
        mistakes={
            "A class that is short of recruits gains nothing from more room.": partial(
                _what_to_add, 2, 0.5
            )
        },
    ),
    Exercise(
        id="trout-tuned",
        percent=True,
        solution=_best_by_ratio,
        hint="Use best_pool_fraction, with survival_multiplier and production_ratio set.",
        mistakes={
            "That is with the usual winters.": partial(_best_by_ratio, 1),
            _PERCENTAGES: partial(_best_by_ratio, scale=1),
        },
    ),
    Exercise(
        id="trout-best-for-what",
        percent=True,
        solution=_best_by_aim,
        hint="Weight is density times mass, in the last row. The count adds up the three rows.",
        mistakes={
            "The 2+ trout do not weigh the same in every reach.": partial(_best_by_aim, False),
            _PERCENTAGES: partial(_best_by_aim, scale=1),
        },
    ),
    Exercise(
        id="trout-partly-carried",
        solution=lambda share_carried: _partly_carried(share_carried),
        inputs=lambda: [(0,), (0.3,), (1,)],
        hint="With a share of 0 no surplus fish lives on, and with 1 they all do.",
        mistakes={
            "Only the recruits that found no room are surplus.": partial(
                _partly_carried, of_all_recruits=True
            )
        },
    ),
]
