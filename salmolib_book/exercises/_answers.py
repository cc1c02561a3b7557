"""Read an answer in any usual form, and compare it with ours one number or word at a time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from salmolib.arrays import Floats


def is_blank(value: Any) -> bool:
    if isinstance(value, Mapping):
        return any(map(is_blank, value.values()))
    if isinstance(value, list | tuple):
        return any(map(is_blank, value))
    return value is ...


def _word(text: object) -> str:
    """So that " Pool." serves for "pools"."""
    return " ".join(str(text).casefold().replace("-", " ").split()).rstrip(".s")


@dataclass(frozen=True)
class Comparison:
    """How close a number must be, whether it is a percentage, and what slips to look past."""

    rtol: float
    atol: float | Mapping[str, float]
    percent: bool
    factor: float = 1
    or_rounded: bool = False

    def same(self, theirs: Any, ours: Any, part: str = "") -> bool:
        """Whether an answer is ours. One of the wrong shape may raise any error."""
        if isinstance(ours, str):
            return _word(theirs) == _word(ours)
        if isinstance(ours, bool | np.bool_) and isinstance(theirs, str):
            return _word(theirs) in map(_word, ("yes", "true") if ours else ("no", "false"))
        if isinstance(ours, Mapping):
            return all(self.same(theirs[name], value, name) for name, value in ours.items())
        if isinstance(ours, list | tuple):
            pairs = zip(theirs, ours, strict=True)
            return all(self.same(one, other, part) for one, other in pairs)
        theirs, ours = self.factor * self._numbers(theirs), self._numbers(ours)
        atol = self.atol.get(part, 0) if isinstance(self.atol, Mapping) else self.atol
        close = np.isclose(theirs, ours, rtol=self.rtol, atol=atol, equal_nan=True)
        if self.or_rounded:
            # A plain 0 or 1 is more often a misconception than a rounding.
            roundings = np.isclose(theirs, list(_roundings(ours)), atol=0).any(axis=0)
            close |= roundings & ~np.isin(np.abs(theirs), (0, 1))
        return theirs.shape == ours.shape and bool(close.all())

    def _numbers(self, value: Any) -> Floats:
        if isinstance(value, list | tuple):
            value = list(map(self._numbers, value))
        elif isinstance(value, str):
            text = value.strip().replace("−", "-")
            divisor = 100 if text.endswith("%") and not self.percent else 1
            value = float(text.removesuffix("%")) / divisor
        return np.squeeze(np.asarray(value, dtype=float))


def _roundings(ours: Floats) -> Iterator[Floats]:
    """To any number of decimals, or to tens or thousands if that leaves two digits."""
    for decimals in range(-6, 7):
        kept = (decimals >= 0) | (np.abs(ours) >= 10 ** (1 - decimals))
        yield np.where(kept, ours.round(decimals), ours)
