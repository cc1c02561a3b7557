"""Checks for the book's exercises. Each says "right", "not yet" with a hint, or "not tried yet"."""

import pkgutil
from dataclasses import replace
from functools import cache, wraps
from importlib import import_module
from typing import Any

import pandas as pd

from salmolib import PAPERS, checks
from salmolib.display import Shown, table
from salmolib_book.exercises._checking import Exercise
from salmolib_book.exercises._feedback import Feedback

__all__ = ["Exercise", "Feedback", "check", "my_work", "our_step"]

_lent: set[str] = set()  # exercises whose solution has run, on loan, since their last check
_latest: dict[str, tuple[Feedback, Any]] = {}


@cache
def _of_part(part: str) -> dict[str, Exercise]:
    """The exercises in the modules named for one part of the book, such as ``_trout_workbook``."""
    names = [m.name for m in pkgutil.iter_modules(__path__) if m.name.startswith(f"_{part}")]
    modules = [import_module(f"{__name__}.{name}") for name in names]
    return {item.id: item for module in modules for item in getattr(module, "EXERCISES", ())}


def _find(exercise: str | Exercise) -> Exercise:
    if isinstance(exercise, Exercise):
        return exercise
    known = _of_part(str(exercise).partition("-")[0])
    if exercise not in known:
        raise ValueError(f"there is no exercise {exercise!r}; keep the name that the cell gives")
    return known[exercise]


def check(exercise: str | Exercise, answer: Any = ..., /, **parts: Any) -> Feedback:
    """Check a value or a function. Put this last in a cell, so that the feedback shows.

    ``exercise`` is the name of one of the book's, or an `Exercise` of your own. An answer in
    several parts is given by keyword. ``...`` stands for an answer not yet written.
    """
    found = _find(exercise)
    if found.inputs:
        _lent.discard(found.id)
    feedback = found.judge(parts or answer)
    feedback = replace(feedback, borrowed=feedback.verdict == "right" and found.id in _lent)
    _lent.discard(found.id)
    _latest[found.id] = feedback, answer
    return feedback


def our_step(exercise: str | Exercise) -> Any:
    """Our own answer to a step of a workbook, so that a reader who is stuck can go on."""
    found = _find(exercise)

    @wraps(found.solution)
    def lent(*arguments: Any, **named: Any) -> Any:
        _lent.add(found.id)
        return found.solution(*arguments, **named)

    return lent if found.inputs else lent()


def my_work(paper: str) -> Shown:
    """Each step of a workbook as it was last checked: whose it is, and the numbers it gives."""
    checks.one_of("paper", paper, PAPERS)
    rows = []
    for part in ("challenge", "workbook"):
        for step in import_module(f"{__name__}._{paper}_{part}").EXERCISES:
            feedback, answer = _latest.get(step.id, (Feedback("not tried yet"), None))
            is_right = feedback.verdict == "right"
            whose = "borrowed" if feedback.borrowed else "yours" if is_right else feedback.verdict
            name = step.id.removeprefix(f"{paper}-").removeprefix("step-").replace("-", " ")
            rows.append((name, whose, step.beside(answer) if is_right else ""))
    frame = pd.DataFrame(rows, columns=["Step", "Status", "What it gives"])
    caption = "Your work, as last checked. A step of yours may rest on one that you borrowed."
    return table(frame, caption=caption, basis="summary")
