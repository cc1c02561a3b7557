"""Transition probabilities, exp(tQ), and the gradient of a likelihood made from them.

The chain is stiff: with every shelter empty its rates are thousands of times those elsewhere. A
series in Q would need thousands of terms, but one in the inverse of I - hQ needs about forty,
however stiff Q is. `Series` uses that for the few entries that a likelihood needs, and estimates
its own error. Where it falls short, the likelihood turns to whole matrices.
"""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
from scipy import fft, sparse
from scipy.sparse.linalg import splu

from salmolib.arrays import Floats, Integers
from salmolib.bullhead._states import StateSpace

_TERMS, _ROUGH_TERMS = 40, 26  # good to about 1e-15 and 1e-10
_GRADIENT_TERMS = 32  # a gradient needs fewer digits than a log-likelihood
_STEPS_AN_INTERVAL = 25  # t / h; the series is at its best from about 17 to 36
_DENSE_STATES = 100  # below this an explicit inverse is quicker than sparse factors


class Series:
    """Entries exp(tQ)[start, end], for intervals t within a factor of 1.5 of a typical one.

    With M the inverse of I - hQ, exp(tQ) is a smooth function of X = 2M - I, and is expanded in
    the Chebyshev polynomials of X. These converge fast when the eigenvalues of Q are near the real
    line. Two sizes of fish can move them off it, so `errors` must be checked.
    """

    def __init__(
        self,
        space: StateSpace,
        rates: Floats,
        start: Integers,
        end: Integers,
        times: Floats,
        typical: float,
        rough: bool = False,
    ) -> None:
        terms = _ROUGH_TERMS if rough else _TERMS
        kept = min(terms, _GRADIENT_TERMS) - 1
        self._moves, self._step = space.moves, typical / _STEPS_AN_INTERVAL
        forward, self._backward = _solvers(space, self._step * rates)
        starts, column = np.unique(start, return_inverse=True)
        self._cells = (end, column)
        self._weights = np.array(list(map(_coefficients, (times / self._step).tolist()))).T[:terms]

        term = np.zeros((len(space), len(starts)))
        term[starts, np.arange(len(starts))] = 1
        previous = term
        self._solved = np.empty((len(term), kept, len(starts)))
        wanted = np.empty((terms, len(end)))
        wanted[0] = term[self._cells]
        for k in range(terms - 1):
            solved = forward(term)
            if k < kept:
                self._solved[:, k] = solved
            times_x = 2 * solved - term
            previous, term = term, 2 * times_x - previous if k else times_x
            wanted[k + 1] = term[self._cells]

        self.probabilities: Floats = (self._weights * wanted).sum(axis=0)
        truncation = np.abs(self._weights[-3:] * wanted[-3:]).sum(axis=0)
        rounding = np.finfo(float).eps * np.abs(wanted).max(axis=0)
        self.errors: Floats = truncation + rounding

    def slopes(self) -> Floats:
        """Derivative of the summed log probabilities by the rate of each move.

        The recurrence is run backwards once (its adjoint), however many rates there are.
        """
        states, kept, starts = self._solved.shape
        pulls = self._weights / self.probabilities
        behind = np.empty_like(self._solved)
        later = latest = solved = np.zeros((states, starts))
        for k in range(kept, 0, -1):
            pull = 4 * solved - 2 * later - latest
            np.add.at(pull, self._cells, pulls[k])
            behind[:, k - 1] = solved = self._backward(pull)
            later, latest = pull, later
        behind[:, 0] /= 2  # the first step of the recurrence lacks the factor 2

        source, target = self._moves.source, self._moves.target
        ahead, back = self._solved.reshape(states, -1), behind.reshape(states, -1)
        slopes = -np.vecdot(ahead, back)[source]
        moves = max(16, 12_000 // ahead.shape[1])  # so many at a time stay in the cache
        for first in range(0, len(source), moves):
            piece = slice(first, first + moves)
            slopes[piece] += np.vecdot(ahead.take(source[piece], 0), back.take(target[piece], 0))
        return np.asarray(4 * self._step * slopes)


def _solvers(
    space: StateSpace, rates: Floats
) -> tuple[Callable[[Floats], Floats], Callable[[Floats], Floats]]:
    """Functions that multiply by the transpose of M, and by M, given the rates per step h."""
    source, target, states = space.moves.source, space.moves.target, np.arange(len(space))
    diagonal = 1 + np.bincount(source, rates, len(space))
    if len(space) < _DENSE_STATES:
        matrix = np.diag(diagonal)
        matrix[target, source] = -rates
        inverse = np.linalg.inv(matrix)
        return inverse.dot, inverse.T.dot
    # The diagonal dominates, so with no pivoting the ordering can keep the factors sparse.
    places = np.append(target, states), np.append(source, states)
    matrix = sparse.csc_array((np.append(-rates, diagonal), places))
    factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return factors.solve, partial(factors.solve, trans="T")


@lru_cache(maxsize=4096)
def _coefficients(steps: float) -> Floats:
    """Chebyshev coefficients of exp(steps (x - 1) / (x + 1)), which is exp(tQ) in terms of X."""
    nodes = 128
    half_angles = np.pi * (np.arange(nodes) + 0.5) / (2 * nodes)
    coefficients: Floats = fft.dct(np.exp(-steps * np.tan(half_angles) ** 2))[:_TERMS] / nodes
    coefficients[0] /= 2
    return coefficients
