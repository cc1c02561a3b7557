"""Checks for the chapter on your own data."""

from functools import cache

import numpy as np

from salmolib import stats, trout
from salmolib.arrays import Floats
from salmolib_book.exercises import Exercise
from salmolib_field import fieldwork

_UNTIDY_LENGTHS = (6.2, 7.0, 6.6)


def _young_mm(mm_in_a_unit: float) -> float:
    return mm_in_a_unit * float(np.mean(_UNTIDY_LENGTHS))


def _estimates(*last: int) -> dict[str, float]:
    return {
        "two_passes": stats.removal_estimate([40, 20]).abundance,
        "three_passes": stats.removal_estimate([40, 20, *last]).abundance,
    }


@cache
def _smolts(growth_mm: float) -> float:
    result = fieldwork.electrofishing(fieldwork.template("survey"), winter_growth_mm=growth_mm)
    return float(result.tables["sites"]["smolts"].sum())


@cache
def _capacity(speed: float) -> Floats:
    found = fieldwork.read_cross_section(fieldwork.template("cross-section"))
    section = trout.CrossSection(found.width_m, found.depth_cm, speed * found.velocity_cm_s)
    return np.asarray(trout.habitat_capacity(section, trout.ForagingModel()).density)


EXERCISES = [
    Exercise(
        id="fieldwork-message",
        solution=lambda: _young_mm(10),
        atol=0.5,
        hint="Give the option that the message names, and read the column YOY (mm).",
        mistakes={
            "That is in the file's own unit. We want millimetres.": lambda: _young_mm(1),
            "That takes them as inches, which is far too long for young fish.": (
                lambda: _young_mm(25.4)
            ),
        },
    ),
    Exercise(
        id="fieldwork-empty-pass",
        solution=lambda: _estimates(0),
        hint="Give stats.removal_estimate a list of catches, and take its .abundance.",
        mistakes={
            "The pass that caught nothing must be in the list, as a 0.": _estimates,
            "The simple two-pass formula runs high. The library uses Carle and Strub's.": (
                lambda: _estimates(0) | {"two_passes": 40**2 / (40 - 20)}
            ),
        },
    ),
    Exercise(
        id="fieldwork-growth",
        solution=lambda: _smolts(40) / _smolts(20),
        atol=0.05,
        hint="Add up the column of smolts for each growth, and divide one total by the other.",
        mistakes={
            "That is the new total. Divide it by the old one.": lambda: _smolts(40),
            "That is upside down: more growth gives more smolts.": (
                lambda: _smolts(20) / _smolts(40)
            ),
        },
    ),
    Exercise(
        id="fieldwork-slow-water",
        solution=lambda: _capacity(0.5) / _capacity(1),
        atol=0.01,
        hint="Find the capacity of the slow section, and divide by the old one, age by age.",
        mistakes={
            "The slow section still has the old velocities.": lambda: np.ones(3),
            "Those are the new densities. Divide them by the old.": lambda: _capacity(0.5),
            "Those are the changes. Give new over old.": lambda: 1 - _capacity(0.5) / _capacity(1),
        },
    ),
]
