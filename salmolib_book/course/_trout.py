"""A stream whose prey and winters are the student's to estimate, and three plans for one reach."""

from typing import Any

import numpy as np
import pandas as pd

from salmolib import stats, trout
from salmolib_book.course._questions import Facts, Question, worked

_PLANS = ("pools", "riffles", "cover")
_AREA_M2, _YOUNG, _OLDER = 6000, slice(1), slice(1, 3)


def _model(known: Any) -> trout.ReachModel:
    return trout.ReachModel(known.get("survival", 1), known["prey_ratio"])


def _gains(known: Any) -> list[float]:
    share = known["pool_now"]
    now, pools, riffles = _model(known).run([share, share + 0.2, share - 0.2]).density[2]
    cover = _model(known | {"survival": 1.1 * known["survival"]}).run(share).density[2, 0]
    return [pools / now, riffles / now, cover / now]


def _misfit(known: Any, ages: slice, **tried: float) -> float:
    predicted = _model(known | tried).run().density
    return float((np.log(known["survey"] / predicted)[ages] ** 2).sum())


def _best_fit(known: Any, ages: slice, name: str, low: float, high: float) -> float:
    values = np.arange(100 * low, 100 * high + 1) / 100
    return min(values, key=lambda value: _misfit(known, ages, **{name: value}))


def _delta_aicc(known: Any) -> float:
    fixed, fitted = _misfit(known, _OLDER, survival=1), _misfit(known, _OLDER)
    return stats.aicc(-10 * np.log(fixed), 1, 20) - stats.aicc(-10 * np.log(fitted), 2, 20)


QUESTIONS = [
    Question("densities", 3, rtol=0.08),
    Question("slope", 2, lambda k: trout.thinning_slope(k["mass_g"], k["densities"]), 0.02),
    Question("prey_ratio", 3, lambda k: _best_fit(k, _YOUNG, "prey_ratio", 1, 5), 0.08),
    Question("survival", 3, lambda k: _best_fit(k, _OLDER, "survival", 0.2, 2), 0.08),
    Question("delta_aicc", 3, _delta_aicc, rtol=0.15, atol=2),
    Question("winters", 1, lambda k: "different" if k["delta_aicc"] > 0 else "as printed"),
    Question("gains", 3, _gains, 0.02),
    Question("plan", 2, lambda k: _PLANS[np.argmax(k["gains"])]),
]


def draw(rng: np.random.Generator) -> tuple[pd.DataFrame, Facts, Facts]:
    """A survey, what it shows and what was planted. The best plan is never a close call."""
    plan = rng.choice(_PLANS)
    while True:
        survival = rng.choice([1, rng.uniform(0.5, 0.8), rng.uniform(1.2, 1.5)])
        truth = {"survival": survival, "prey_ratio": rng.uniform(1.2, 4)}
        given: Facts = {"pool_now": int(rng.integers(3, 9)) / 10}
        if _PLANS[np.argmax(_gains(truth | given))] != plan:
            continue
        reaches = _model(truth).run()
        fish = rng.poisson(_AREA_M2 * reaches.density * rng.lognormal(0, 0.1, (3, 10)))
        p = rng.uniform(0.6, 0.75, (10, 1))
        p[4] = 0.5  # so that the bare catch is no answer to the first question
        catches = rng.multinomial(fish, p * (1 - p) ** np.arange(4))[..., :3]
        if not (np.diff(catches) < 0).all():
            continue
        density = np.apply_along_axis(lambda c: stats.removal_estimate(c).abundance, 2, catches)
        mass_g = (reaches.mass_g * rng.lognormal(0, 0.04, (3, 10))).round(1)
        given |= {"densities": list(density[:, 4] / _AREA_M2), "mass_g": list(mass_g[:, 4])}
        facts = worked(QUESTIONS, given | {"survey": (density / _AREA_M2).tolist()})
        second, best = sorted(facts["gains"])[1:]
        if facts["plan"] == plan and best > 1.08 * second and abs(facts["delta_aicc"]) > 1.5:
            break
    ages, shares = np.repeat(trout.AGE_CLASSES, 10), np.tile(np.arange(1, 11) / 10, 3)
    data = pd.DataFrame(
        {"pool": shares, "age": ages, "area_m2": _AREA_M2, "mass_g": mass_g.ravel()}
    )
    data[["pass_1", "pass_2", "pass_3"]] = catches.reshape(-1, 3)
    return data, facts, truth
