"""Expectation-maximisation (EM) for normal mixtures, on many samples and starts at once.

One sample is too small to keep numpy busy, so a survey's samples are fitted side by side.
Mixtures are held in an array of shape (3, classes, samples, starts), whose three rows are the
weights, the means and the standard deviations.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from salmolib.arrays import Floats

_TOLERANCE = 1e-9  # converged: a cycle gains less log-likelihood than this, per fish
_HEAT_CYCLES = 8
_FINALISTS = 6
_MAX_CYCLES = 1000


class Tally(NamedTuple):
    """A sample's distinct lengths with their counts, so that ties cost no extra work."""

    values: Floats
    counts: NDArray[np.intp]
    min_sd: float


class Samples(NamedTuple):
    """Tallies side by side, a row each. The shorter are padded with counts of zero."""

    counts: Floats
    powers: Floats  # 1, x and x²: a normal's log density and its moments are linear in them
    n_fish: Floats
    mean: Floats
    sd: Floats
    min_sd: Floats

    @classmethod
    def of(cls, tallies: Sequence[Tally]) -> Self:
        counts, centred = np.zeros((2, len(tallies), max(len(t.values) for t in tallies)))
        mean = np.array([[np.average(t.values, weights=t.counts)] for t in tallies])
        for row, tally in enumerate(tallies):
            counts[row, : len(tally.values)] = tally.counts
            centred[row, : len(tally.values)] = tally.values - mean[row]
        n_fish = counts.sum(axis=1, keepdims=True)
        sd = np.sqrt((counts * centred**2).sum(axis=1, keepdims=True) / n_fish)
        min_sd = np.array([[tally.min_sd] for tally in tallies])
        powers = np.stack([np.ones_like(centred), centred, centred**2], axis=1)
        return cls(counts[:, None], powers, n_fish, mean, np.maximum(sd, min_sd), min_sd)

    def only(self, rows: ArrayLike) -> "Samples":
        return Samples(*(field[np.asarray(rows)] for field in self))

    def step(self, mixtures: Floats) -> tuple[Floats, Floats]:
        """Return each mixture's log-likelihood, and the mixtures after one EM step."""
        weights, means, sds = mixtures[0], mixtures[1] - self.mean, mixtures[2]
        precision = 1 / sds**2
        terms = np.empty((*means.shape, 3))
        terms[..., 0] = np.log(weights / sds) - precision * means**2 / 2
        terms[..., 1] = precision * means
        terms[..., 2] = precision / -2
        # Expectation: share each length among the classes. Axes: class, sample, start, length.
        shares = terms @ self.powers
        highest = shares.max(axis=0)
        shares -= highest
        np.exp(np.maximum(shares, -60, out=shares), out=shares)  # no class empties
        total = shares.sum(axis=0)
        log_likelihood = ((np.log(total) + highest) @ self.counts.swapaxes(1, 2))[..., 0]
        shares *= self.counts / total
        # Maximisation: each class takes the mean and spread of its share.
        fish, sums, squares = (shares @ self.powers.swapaxes(1, 2)).transpose(3, 0, 1, 2)
        centres = sums / fish
        spreads = np.sqrt(np.maximum(squares / fish - centres**2, self.min_sd**2))
        stepped = np.array([fish / self.n_fish, centres + self.mean, spreads])
        return log_likelihood - self.n_fish * (math.log(2 * math.pi) / 2), stepped


def best_fits(
    samples: Samples, starts: Floats, allowed: Callable[[Floats, Floats], NDArray[np.bool_]]
) -> dict[int, Floats]:
    """Run every start briefly, then the leaders to convergence; return each row's best.

    ``allowed`` judges mixtures, given the numbers of fish. A row with no such fit is left out.
    """
    scores, mixtures = _climb(samples, starts, _HEAT_CYCLES)
    queues = {}
    for row, kept in enumerate(allowed(mixtures, samples.n_fish)):
        order = np.argsort(-scores[row], kind="stable")
        queue = order[kept[order]]
        # Starts that are level with the one ahead have found the same peak.
        queues[row] = queue[np.diff(scores[row, queue], prepend=np.inf) < -1e-3]
    best: dict[int, Floats] = {}
    while rows := [row for row, queue in queues.items() if queue.size and row not in best]:
        places = min(_FINALISTS, max(queues[row].size for row in rows))
        finalists = [mixtures[:, :, row, np.resize(queues[row], places)] for row in rows]
        scores, ends = _climb(samples.only(rows), np.stack(finalists, axis=2), _MAX_CYCLES)
        scores[~allowed(ends, samples.n_fish[rows])] = -np.inf
        for place, row in enumerate(rows):
            queues[row] = queues[row][places:]
            if scores[place].max() > -np.inf:
                best[row] = ends[:, :, place, scores[place].argmax()]
    return best


def _climb(samples: Samples, starts: Floats, cycles: int) -> tuple[Floats, Floats]:
    """Improve each sample's mixtures until they have all converged, or the cycles run out."""
    mixtures = starts.copy()
    scores = np.full(starts.shape[2:], -np.inf)
    reach = np.full(starts.shape[2:], 4.0)
    rows = np.arange(len(scores))
    for _ in range(cycles):
        score, mixtures[:, :, rows], reach[rows] = _leap(samples, mixtures[:, :, rows], reach[rows])
        climbing = (score - scores[rows] >= _TOLERANCE * samples.n_fish).any(axis=1)
        scores[rows] = score
        if not climbing.any():
            break
        if not climbing.all():
            rows, samples = rows[climbing], samples.only(climbing)
    return scores, mixtures


def _leap(samples: Samples, mixtures: Floats, reach: Floats) -> tuple[Floats, Floats, Floats]:
    """One cycle: the log-likelihoods, the new mixtures, and how far the next leap may reach.

    Plain EM crawls where classes overlap. So a cycle takes two steps, leaps along their path,
    and keeps the leap only if it did no harm (the method known as SQUAREM).
    """
    _, once = samples.step(mixtures)
    stepped_score, twice = samples.step(once)
    move, bend = once - mixtures, twice - 2 * once + mixtures
    scale = np.array([np.ones_like(samples.sd), samples.sd, samples.sd])[:, None]
    moved, bent = (((change / scale) ** 2).sum(axis=(0, 1)) for change in (move, bend))
    length = np.minimum(np.sqrt(np.maximum(moved / (bent + 1e-300), 1)), reach)
    leap = mixtures + 2 * length * move + length**2 * bend
    leap[0] = np.maximum(leap[0], 1e-9)
    leap[0] /= leap[0].sum(axis=0)
    leap[2] = np.maximum(leap[2], samples.min_sd)
    leap_score, landed = samples.step(leap)
    better = leap_score >= stepped_score
    return (
        np.maximum(leap_score, stepped_score),
        np.where(better, landed, twice),
        np.where(better, np.maximum(reach, 2 * length), 1 + length / 4),
    )
