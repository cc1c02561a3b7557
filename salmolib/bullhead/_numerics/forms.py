"""Which parameters of a model are free, and the scale on which an optimiser moves them."""

from dataclasses import astuple, dataclass

import numpy as np

from salmolib.arrays import Floats
from salmolib.bullhead._parameters import (
    DEPARTURE,
    EXPONENTS,
    REPEL,
    SEARCH,
    SHARING,
    OneSize,
    Parameters,
    TwoSize,
)
from salmolib.checks import not_negative

Interference = tuple[str | float, str | float, str | float, str | float]

PAPER_INTERFERENCE: dict[str, Interference] = {
    "one-size": ("m", "m", 0, 0),
    "two-size": (1, 1, 0, 0),
}


@dataclass(frozen=True)
class Kind:
    """How to search for one kind of parameter. Rates are searched as logs, per typical interval."""

    neutral: float
    lowest: float
    highest: float
    stride: float  # a change that matters, so that the optimiser sees all parameters alike
    vague: float  # a standard error beyond which the data have said nothing useful


# Two ends are open. At a = 1 sharing is impossible, and at m = 0 the term 0^m jumps from 0 to 1.
CHANCE = Kind(neutral=0.5, lowest=0, highest=1 - 1e-9, stride=0.07, vague=1)
RATE = Kind(neutral=0, lowest=-12, highest=12, stride=0.14, vague=3)
EXPONENT = Kind(neutral=1, lowest=1e-9, highest=12, stride=0.28, vague=5)


class Form:
    """A model with some parameters free, some tied to each other and some fixed.

    A point is the free parameters on the search scale, in the order of `symbols`.
    """

    def __init__(self, model: str, interference: Interference | None, unit: float = 1.0) -> None:
        self._model, self._unit = model, unit
        repel_and_search = ["a"] * 4 + ["c"] * 2
        if model == "two-size":
            repel_and_search = ["a_aa", "a_aj", "a_ja", "a_jj", "c_a", "c_j"]
        exponents = PAPER_INTERFERENCE[model] if interference is None else interference
        _check(exponents)
        entries = [*repel_and_search, *exponents, "d", "f"]
        self.symbols = list(dict.fromkeys(entry for entry in entries if isinstance(entry, str)))
        self.kinds = [
            {"a": CHANCE, "c": RATE, "d": RATE}.get(symbol[0], EXPONENT) for symbol in self.symbols
        ]
        self.is_rate = np.array([kind is RATE for kind in self.kinds])
        self.neutral, self.lowest, self.highest, self.strides, self.vague = np.array(
            [astuple(kind) for kind in self.kinds], float
        ).T
        self._fixed = np.array([0 if isinstance(entry, str) else entry for entry in entries], float)
        self._places = np.array([[entry == name for name in self.symbols] for entry in entries])

    def values(self, point: Floats) -> Floats:
        """The free parameters, in their own units."""
        return np.where(self.is_rate, np.exp(point) / self._unit, point)

    def point(self, values: Floats) -> Floats:
        """The point that has these values."""
        point = np.array(values, float)
        point[self.is_rate] = np.log(point[self.is_rate] * self._unit)
        return point

    def nearest(self, parameters: Parameters) -> Floats:
        """The point of this form, within its limits, nearest to a set of parameters."""
        values = parameters.vector @ self._places / self._places.sum(axis=0)
        return np.clip(self.point(values), self.lowest, self.highest)

    def vector(self, point: Floats) -> Floats:
        """The vector of all parameters."""
        return self._fixed + self._places @ self.values(point)

    def stretch(self, point: Floats) -> Floats:
        """How fast each value changes as its coordinate does."""
        return np.where(self.is_rate, self.values(point), 1)

    def gradient(self, point: Floats, by_vector: Floats) -> Floats:
        """Turn a gradient by the whole vector into one by the point."""
        return by_vector @ self._places * self.stretch(point)

    def parameters(self, point: Floats) -> Parameters:
        """The point, as parameters that the rest of the package takes."""
        vector = self.vector(point).tolist()
        m1, m2, m3, m4 = vector[EXPONENTS]
        m = m1 if (m1, 0, 0) == (m2, m3, m4) else (m1, m2, m3, m4)
        repel, search, d, f = vector[REPEL], vector[SEARCH], vector[DEPARTURE], vector[SHARING]
        if self._model == "one-size":
            return OneSize(repel[0], search[0], m, d, f)
        return TwoSize(repel[0], repel[1], repel[2], repel[3], search[0], search[1], d, f, m)


def _check(exponents: Interference) -> None:
    if not isinstance(exponents, tuple | list) or len(exponents) != 4:
        raise ValueError(f"interference must be four exponents, m1 to m4, not {exponents!r}")
    for exponent in exponents:
        if not isinstance(exponent, str):
            not_negative("An exponent of interference", exponent)
        elif not exponent.startswith("m"):
            raise ValueError(f"A free exponent's name must start with m, not {exponent!r}")
