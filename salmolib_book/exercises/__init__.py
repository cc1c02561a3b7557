"""Checks for the book's exercises. Each says "right", "not yet" with a hint, or "not tried yet"."""

import pkgutil
from functools import cache
from importlib import import_module
from typing import Any

from salmolib_book.exercises._checking import Exercise, Feedback

__all__ = ["Exercise", "Feedback", "check", "our_step"]


@cache
def _of_part(part: str) -> dict[str, Exercise]:
    """The exercises in the modules named for one part of the book, such as ``_trout_workbook``."""
    names = [m.name for m in pkgutil.iter_modules(__path__) if m.name.startswith(f"_{part}")]
    modules = [import_module(f"{__name__}.{name}") for name in names]
    return {item.id: item for module in modules for item in getattr(module, "EXERCISES", ())}


def _find(exercise: str) -> Exercise:
    known = _of_part(exercise.partition("-")[0])
    if exercise not in known:
        raise ValueError(f"there is no exercise {exercise!r}; keep the name that the cell gives")
    return known[exercise]


def check(exercise: str, answer: Any = ..., /, **parts: Any) -> Feedback:
    """Check a value or a function. Put this last in a cell, so that the feedback shows.

    An answer in several parts is given by keyword. ``...`` stands for an answer not yet written.
    """
    return _find(exercise).judge(parts or answer)


def our_step(exercise: str) -> Any:
    """Our own answer to a step of a workbook, so that a reader who is stuck can go on."""
    found = _find(exercise)
    return found.solution if found.inputs else found.solution()
