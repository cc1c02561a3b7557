"""A river where size may or may not set the run, and a rescue that may help or harm it."""

from typing import Any

import numpy as np
import pandas as pd

from salmolib import stats, steelhead
from salmolib_book.course._questions import Facts, Question, worked

_YEARS, _SD_MM = 20, 20


def _run_ratio(known: Any) -> float:
    before, after = (steelhead.mean_return_chance(105 - n * known["loss"], _SD_MM) for n in (0, 10))
    return (1 + known["added"] / 6) * (after / before if known["model"] == "size" else 1)


def _delta_aicc(known: Any) -> float:
    fixed, size = (
        stats.fit_linear({name: known[name]}, known["adults"], intercept=False).aicc
        for name in ("young", "expected")
    )
    return fixed - size


QUESTIONS = [
    Question("expected", 2, rtol=0.03),
    Question("delta_aicc", 4, _delta_aicc, rtol=0.03, atol=0.5),
    Question("model", 1, lambda k: "size" if k["delta_aicc"] > 0 else "fixed"),
    Question("crude_loss", 2, rtol=0.02, atol=0.006),
    Question("loss", 3, rtol=0.02, atol=0.006),
    Question("added", 3, rtol=0.02, atol=0.006),
    Question("run_ratio", 3, _run_ratio, 0.02),
    Question("advice", 2, lambda k: "move" if k["run_ratio"] > 1 else "leave"),
]


def _estimates(data: pd.DataFrame) -> Facts:
    def per_fish_moved(response: str, *others: str) -> float:
        return stats.fit_linear(data[["moved", *others]], data[response]).estimates["moved"]

    return {name: list(data[name]) for name in ("young", "adults")} | {
        "crude_loss": -1000 * per_fish_moved("length_mm"),
        "loss": -1000 * per_fish_moved("length_mm", "flow"),
        "added": per_fish_moved("young", "flow"),
    }


def draw(rng: np.random.Generator) -> tuple[pd.DataFrame, Facts, Facts]:
    """Twenty year classes, what they show and what was planted. The advice is never borderline."""
    advice = rng.choice(["move", "leave"])
    while True:
        loss, added = rng.uniform([0, 0.4], [1, 1.6]).tolist()
        truth: Facts = {"model": str(rng.choice(["size", "fixed"])), "loss": loss, "added": added}
        wet, *chance = rng.standard_normal((5, _YEARS))
        moved = (9000 - 2500 * wet + 4000 * chance[0]).clip(0).round(-1)
        young = 60_000 + 7000 * wet + added * moved + 3500 * chance[1]
        length_mm = 105 + 3 * wet - loss * moved / 1000 + 1.5 * chance[2]
        data = pd.DataFrame({"year": range(2101, 2101 + _YEARS), "flow": (20 + 5 * wet).round(1)})
        data = data.assign(moved=moved, young=young.round(-1), length_mm=length_mm.round(1))
        expected = data.young * [steelhead.mean_return_chance(mm, _SD_MM) for mm in data.length_mm]
        run = expected if truth["model"] == "size" else 0.004 * data["young"]
        data["adults"] = (run + 35 * chance[3]).clip(0).round()
        facts = worked(QUESTIONS, _estimates(data) | {"expected": list(expected)})
        is_clear = abs(facts["run_ratio"] - 1) > 0.08 and abs(facts["delta_aicc"]) > 4
        planted = worked(QUESTIONS[-2:], truth)
        is_true = all(facts[name] == planted[name] for name in ("model", "advice"))
        if is_clear and is_true and facts["advice"] == advice:
            return data, facts, truth
