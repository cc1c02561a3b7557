"""Guards that refuse a number, or an array of them, by naming the value and the rule."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from salmolib.arrays import Floats


def _require(name: str, value: ArrayLike, rule: str, holds: Callable[[Floats], ArrayLike]) -> None:
    try:
        numbers = np.atleast_1d(np.asarray(value, dtype=float))
    except (TypeError, ValueError):
        numbers = None
    if numbers is None or isinstance(value, str):
        raise ValueError(f"{name} must be {rule}, not {value!r}")
    bad = numbers[~(np.isfinite(numbers) & np.asarray(holds(numbers), dtype=bool))]
    if bad.size:
        raise ValueError(f"{name} must be {rule}, not {bad[0]:g}")


def finite(name: str, value: ArrayLike) -> None:
    _require(name, value, "a finite number", np.isfinite)


def positive(name: str, value: ArrayLike) -> None:
    _require(name, value, "a number above 0", lambda x: x > 0)


def not_negative(name: str, value: ArrayLike) -> None:
    _require(name, value, "a number of 0 or more", lambda x: x >= 0)


def between(name: str, value: ArrayLike, low: float, high: float) -> None:
    _require(name, value, f"a number from {low:g} to {high:g}", lambda x: (x >= low) & (x <= high))


def whole(name: str, value: ArrayLike, minimum: int = 0) -> None:
    rule = f"a whole number of {minimum} or more"
    _require(name, value, rule, lambda x: (x >= minimum) & (x == np.round(x)))


def one_of(name: str, value: object, options: Iterable[object]) -> None:
    allowed = list(options)
    if value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
