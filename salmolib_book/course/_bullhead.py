"""Bullheads that compete by one of three rules, and the number of bricks that they need."""

import warnings
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from salmolib import bullhead
from salmolib_book.course._questions import Facts, Question, worked

_FORMS: dict[str, Any] = {
    "none": (0, 0, 0, 0),
    "occupancy": ("m", "m", 0, 0),
    "density": (0, "m", "m", 0),
}
_BRICKS, _TARGET = (4, 8, 12), 0.6


def _shares(fish: bullhead.OneSize | bullhead.TwoSize) -> list[float]:
    return [bullhead.share_in_shelter(fish, bullhead.Enclosure(n, 8)) for n in _BRICKS]


def _enough(shares: list[float]) -> int:
    return next((n for n, share in zip(_BRICKS, shares, strict=True) if share >= _TARGET), 0)


QUESTIONS = [
    Question("sheltered", 2, rtol=0.01),
    Question("sharing", 2, rtol=0.01, atol=0.001),
    Question("aics", 4, rtol=0, atol=1),
    Question("form", 1, lambda k: list(_FORMS)[np.argmin(k["aics"])]),
    Question("estimates", 3, lambda k: k["fits"][k["form"]]["estimates"], 0.03),
    Question("interval", 3, lambda k: k["fits"][k["form"]]["interval"], 0, 0.015),
    Question("shares", 3, lambda k: k["fits"][k["form"]]["shares"], 0, 0.01),
    Question("bricks", 2, lambda k: _enough(k["shares"]), 0),
]


def _summary(fit: bullhead.Fit) -> Facts:
    return {
        "estimates": list(fit.estimates[["a", "d", "f"]]),
        "interval": list(fit.profile_interval("a")),
        "shares": _shares(fit.parameters),
    }


def draw(rng: np.random.Generator) -> tuple[pd.DataFrame, Facts, Facts]:
    """Sightings, what they show and what was planted. Neither choice is a close call."""
    bricks = rng.choice(_BRICKS)
    while True:
        form = rng.choice(list(_FORMS))  # drawn afresh, as not every rule can need these bricks
        m, a, d, f = rng.uniform([1, 0.4, 0.3, 0.4], [2, 0.85, 1, 1.2]).tolist()
        exponents: Any = tuple(m if name else 0 for name in _FORMS[form])
        fish = bullhead.OneSize(a, float(rng.lognormal(0.7, 0.7)), exponents, d, f)
        shares = _shares(fish)
        if _enough(shares) != bricks or min(abs(s - _TARGET) for s in shares) < 0.04:
            continue
        seen = bullhead.simulate_experiment(fish, seed=int(rng.integers(2**63)))
        with warnings.catch_warnings(action="ignore"):  # a wrong form may end on a boundary
            fits = {name: bullhead.fit(seen, interference=_FORMS[name]) for name in _FORMS}
            best, second, _ = sorted(fits.values(), key=lambda fit: fit.aic)
            if best is not fits[form] or best.notes or second.aic - best.aic < 1.5:
                continue
            edge = bullhead.fit(seen, interference=_FORMS[form], start=replace(fish, a=0, f=2))
            if edge.aic < best.aic - 0.01:  # a second, higher peak would make the key wrong
                continue
            summaries = {name: _summary(fit) for name, fit in fits.items()}
        inside = seen[seen["shelter"] > 0]
        sharing = inside.duplicated(["trial", "day", "shelter"], keep=False).mean()
        facts: Facts = {"sheltered": len(inside) / len(seen), "sharing": sharing, "fits": summaries}
        facts = worked(QUESTIONS, facts | {"aics": [fit.aic for fit in fits.values()]})
        if facts["bricks"] == bricks and min(abs(s - _TARGET) for s in facts["shares"]) > 0.02:
            break
    days = seen.astype({"day": int}).set_index(["trial", "shelters", "fish", "day"])["shelter"]
    return days.unstack().reset_index(), facts, {"form": str(form), **asdict(fish)}
