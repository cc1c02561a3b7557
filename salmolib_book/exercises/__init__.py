"""Checks for the book's exercises. Each says "right", "not yet" with a hint, or "not tried yet"."""

import pkgutil
from dataclasses import replace
from functools import cache, wraps
from importlib import import_module
from typing import Any

from salmolib_book.exercises._checking import Exercise
from salmolib_book.exercises._feedback import Feedback

__all__ = ["Exercise", "Feedback", "check", "our_step"]

_lent: set[str] = set()  # exercises whose solution has run, on loan, since their last check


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
    return feedback


def our_step(exercise: str | Exercise) -> Any:
    """Our own answer to a step of a workbook, so that a reader who is stuck can go on."""
    found = _find(exercise)

    @wraps(found.solution)
    def lent(*arguments: Any, **named: Any) -> Any:
        _lent.add(found.id)
        return found.solution(*arguments, **named)

    return lent if found.inputs else lent()
