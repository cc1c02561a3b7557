"""The profile of a log-likelihood, and where it has dropped far enough to end an interval."""

import warnings
from functools import cache

import numpy as np
import pandas as pd
import scipy

from salmolib.arrays import Floats
from salmolib.bullhead._numerics.search import FitWarning, Surface
from salmolib.checks import between, one_of, positive


class Profile:
    """The log-likelihood along one coordinate, with the others at their best."""

    def __init__(self, surface: Surface, estimates: pd.Series, peak: float, symbol: str) -> None:
        self._surface, self._form, self._peak, self._symbol = surface, surface.form, peak, symbol
        one_of("symbol", symbol, self._form.symbols)
        self._index = self._form.symbols.index(symbol)
        self._top = self._form.point(estimates.to_numpy())
        self._visited = [self._top]

    def coordinate(self, value: float) -> float:
        index, form = self._index, self._form
        if form.is_rate[index]:
            positive(self._symbol, value)
        else:
            between(self._symbol, value, 0, round(form.highest[index]))
        values = form.values(self._top)
        values[index] = value
        point = form.point(values)
        return float(
            (point if form.is_rate[index] else point.clip(form.lowest, form.highest))[index]
        )

    def height(self, coordinate: float) -> float:
        point, height = self._surface.climb(self._guess(coordinate), self._index, precision=1e-4)
        self._visited.append(point)
        if height > self._peak + 0.01:
            message = f"Profiling {self._symbol} found a better fit; refit with another start."
            warnings.warn(message, FitWarning, stacklevel=2)
        return height

    def _guess(self, coordinate: float) -> Floats:
        """Where to start a climb: on the ridge, between the points already found on each side."""
        visited = np.array(sorted(self._visited, key=lambda point: point[self._index]))
        guess = np.array([np.interp(coordinate, visited[:, self._index], x) for x in visited.T])
        guess[self._index] = coordinate
        return guess

    def end(self, side: int, deviate: float, std_error: float) -> float:
        """One end of the interval: where the root of twice the drop reaches a normal deviate."""
        index, form = self._index, self._form
        top = self._top[index]
        limit = (form.highest if side > 0 else form.lowest)[index]

        @cache
        def excess(coordinate: float) -> float:
            drop = 0 if coordinate == top else self._peak - self.height(coordinate)
            return float(np.sqrt(2 * np.clip(drop, 0, 1e4))) - deviate

        spread = std_error / form.stretch(self._top)[index]
        reach = deviate * (spread if spread > 0 else form.strides[index])
        inner = top
        while abs(limit - inner) > 1e-6:
            outer = top + side * reach if reach < abs(limit - top) else limit
            if excess(outer) > 0:
                point = self._top.copy()
                point[index] = scipy.optimize.brentq(
                    excess, inner, outer, xtol=0.01 * min(reach, 0.1)
                )
                return float(form.values(point)[index])
            # The root of twice the drop grows about in step with the distance. Aim a little past.
            inner = outer
            reach *= np.clip(1.15 * deviate / max(excess(outer) + deviate, 1e-9), 1.2, 4)
        return 0.0 if side < 0 else 1.0 if form.highest[index] <= 1 else np.inf
