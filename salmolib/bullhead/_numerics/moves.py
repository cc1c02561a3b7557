"""The paper's rates for every move of a chain at once, from one vector, and their derivatives."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from salmolib.arrays import Floats, Integers
from salmolib.bullhead._experiment import Enclosure
from salmolib.bullhead._parameters import (
    ADULT,
    DEPARTURE,
    EXPONENTS,
    JUVENILE,
    REPEL,
    SEARCH,
    SHARING,
)
from salmolib.bullhead._rates import entering_rate, leaving_rate, search_rate
from salmolib.bullhead._states import StateSpace


def entry_rate(
    vector: Floats, enclosure: Enclosure, size: Integers, residents: Integers, sheltered: ArrayLike
) -> Floats:
    """`entering_rate` for fish of two sizes, from a parameter vector and a shelter's residents."""
    k, s, a = enclosure.fish, enclosure.shelters, _repel(vector, size)
    n0 = k - np.asarray(sheltered)
    c_i = search_rate(vector[SEARCH][size], tuple(vector[EXPONENTS]), k, n0, s, enclosure.floor)
    past_adults = entering_rate(c_i, a[..., ADULT], residents[..., ADULT], s)
    return past_adults * (1 - a[..., JUVENILE]) ** residents[..., JUVENILE]


def exit_rate(vector: Floats, residents: Integers) -> Floats:
    """`leaving_rate` from a parameter vector. It is the same for both sizes."""
    return leaving_rate(vector[DEPARTURE], vector[SHARING], residents.sum(axis=-1))


def move_rates(vector: Floats, space: StateSpace) -> Floats:
    """The rate of each move of a state space."""
    moves = space.moves
    with np.errstate(over="ignore"):
        entering = entry_rate(vector, space.enclosure, moves.size, moves.residents, moves.sheltered)
        rates = moves.ways * np.where(moves.step > 0, entering, exit_rate(vector, moves.residents))
    if not np.isfinite(rates).all():
        raise ValueError("A rate is too large to compute; c, d or f must be smaller")
    return np.asarray(rates, float)


def log_rate_slopes(vector: Floats, space: StateSpace) -> Floats:
    """Derivative of the log of each move's rate (rows) by each parameter (columns), for a < 1."""
    moves = space.moves
    mover = np.eye(2)[moves.size]
    terms = _crowding_terms(space.enclosure, moves.sheltered)
    crowding = np.prod(terms ** vector[EXPONENTS], axis=-1, keepdims=True)
    by_resident = -moves.residents / (1 - _repel(vector, moves.size))

    slopes = np.zeros((len(mover), len(vector)))
    slopes[:, REPEL] = (by_resident[:, :, None] * mover[:, None, :]).reshape(-1, 4)
    slopes[:, SEARCH] = mover / vector[SEARCH]
    beyond_floor = crowding / (space.enclosure.floor + crowding)
    slopes[:, EXPONENTS] = -beyond_floor * np.log(np.where(terms > 0, terms, 1))
    leaving = moves.step < 0
    slopes[leaving] = 0
    slopes[leaving, DEPARTURE] = 1 / vector[DEPARTURE]
    slopes[leaving, SHARING] = np.log(moves.residents[leaving].sum(axis=1))
    return slopes


def generator(space: StateSpace, rates: Floats) -> sparse.csr_array:
    """The rate matrix that has these rates for its moves, and rows that sum to zero."""
    moves, diagonal = space.moves, np.arange(len(space))
    entries = np.concatenate([rates, -np.bincount(moves.source, rates, len(space))])
    rows, columns = np.append(moves.source, diagonal), np.append(moves.target, diagonal)
    return sparse.csr_array((entries, (rows, columns)))


def _repel(vector: Floats, size: Integers) -> Floats:
    """The chances that an adult and that a juvenile resident repel each newcomer."""
    return vector[REPEL].reshape(2, 2).T[size]


def _crowding_terms(enclosure: Enclosure, sheltered: ArrayLike) -> Floats:
    """What m1 to m4 raise to a power: k - n0, 1 / s, k and n0."""
    base = np.array([0, 1 / enclosure.shelters, enclosure.fish, enclosure.fish])
    return np.asarray(base + np.multiply.outer(sheltered, [1, 0, 0, -1]))
