"""The log-likelihood of observed trials, with its gradient."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.linalg import expm_frechet

from salmolib.arrays import Floats, Integers
from salmolib.bullhead._chain import exponential
from salmolib.bullhead._experiment import FLOOR
from salmolib.bullhead._numerics.moves import generator, log_rate_slopes, move_rates
from salmolib.bullhead._numerics.series import Series
from salmolib.bullhead._observations import Trial, read_trials
from salmolib.bullhead._parameters import ADULT_LENGTH_MM, Parameters, TwoSize
from salmolib.bullhead._states import StateSpace, state_space
from salmolib.checks import one_of, positive, whole

Cap = int | Literal["auto"] | None

LARGE = 800  # states
_PAPER_CAP = 3
_LEAST_CHANCE = 1e-290  # nearer to underflow, digits are lost
_STARTS_A_BATCH = 64  # bounds the memory that a long record needs


@dataclass(frozen=True, eq=False)
class Batch:
    """Observed steps from state to state, in one kind of enclosure, over similar intervals."""

    space: StateSpace
    start: Integers
    end: Integers
    interval: Floats
    typical_interval: float


class Likelihood:
    """The log-likelihood of a table of observations, as a function of the parameters.

    It is the paper's: the sum, over trials and over successive looks, of the log of the chance of
    going from one lumped state to the next. The first look of each trial is taken as given.
    The arguments are those of `fit`.

    Attributes:
        notes: What was left out of the observations, or decided about them.
        n_transitions: The number of steps from one look to the next.
        typical_interval: The median time between looks.

    >>> from salmolib.bullhead import PAPER_ONE_SIZE, simulate_experiment
    >>> likelihood = Likelihood(simulate_experiment(PAPER_ONE_SIZE))
    >>> likelihood.n_transitions
    180
    >>> likelihood(PAPER_ONE_SIZE) > likelihood(replace(PAPER_ONE_SIZE, a=0))
    True
    """

    def __init__(
        self,
        observations: pd.DataFrame,
        model: str = "one-size",
        cap: Cap = "auto",
        adult_length_mm: float = ADULT_LENGTH_MM,
        floor: float = FLOOR,
    ) -> None:
        one_of("model", model, ("one-size", "two-size"))
        positive("adult_length_mm", adult_length_mm)
        self.model = model
        trials, notes = read_trials(observations, adult_length_mm if model == "two-size" else None)
        self.cap = _choose_cap(cap, model, trials)
        intervals = np.concatenate([np.diff(trial.days) for trial in trials])
        self.notes = tuple(notes)
        self.n_transitions = len(intervals)
        self.typical_interval = float(np.median(intervals))
        self.batches = _batches(trials, self.cap, floor, self.typical_interval)

    def __call__(self, parameters: Parameters) -> float:
        """The log-likelihood: minus infinity if the parameters rule the observations out."""
        if self.model == "one-size" and isinstance(parameters, TwoSize):
            raise ValueError('Two-size parameters need a Likelihood made with model="two-size"')
        return self.evaluate(parameters.vector, with_gradient=False)[0]

    def evaluate(
        self, vector: Floats, with_gradient: bool = True, tolerance: float = 1e-9, blur: float = 0
    ) -> tuple[float, Floats]:
        """The log-likelihood at a parameter vector, and its gradient (zeros, if not wanted).

        A batch whose estimated error passes the tolerance is worked again from whole matrices.
        Those of a large chain take seconds. So there, if ``blur`` passes the error, it is added to
        each chance instead. That is no longer the likelihood, but it shows the way uphill.
        """
        total, gradient = 0.0, np.zeros(len(vector))
        for batch in self.batches:
            rates = move_rates(vector, batch.space)
            rough = blur > 0 and len(batch.space) > LARGE
            steps = batch.start, batch.end, batch.interval, batch.typical_interval
            series = Series(batch.space, rates, *steps, rough)
            chances = series.probabilities
            if (chances > 0).all() and (series.errors / chances).sum() < tolerance:
                slopes = series.slopes() if with_gradient else None
            elif rough and series.errors.max() < blur:
                chances = series.probabilities = chances.clip(0) + blur
                slopes = series.slopes() if with_gradient else None
            else:
                chances, slopes = _from_whole_matrices(rates, batch, with_gradient)
            if not chances.all():
                return -math.inf, gradient
            total += np.log(chances).sum()
            if slopes is not None:
                gradient += (slopes * rates) @ log_rate_slopes(vector, batch.space)
        return float(total), gradient


def _from_whole_matrices(
    rates: Floats, batch: Batch, with_gradient: bool
) -> tuple[Floats, Floats | None]:
    """What a `Series` gives, by scipy's slower way. A chance that it cannot work counts as 0."""
    source, target = batch.space.moves.source, batch.space.moves.target
    q = generator(batch.space, rates).toarray()
    chances, slopes = np.zeros(len(batch.start)), np.zeros(len(source))
    for interval in np.unique(batch.interval):
        chosen = batch.interval == interval
        start, end = batch.start[chosen], batch.end[chosen]
        exponent = interval * q
        found = exponential(exponent)[start, end]
        chances[chosen] = np.where(found > _LEAST_CHANCE, found, 0)
        if with_gradient and chances[chosen].all():
            pull = sparse.csr_array((interval / found, (end, start)), q.shape).toarray()
            with np.errstate(all="ignore"):
                change = expm_frechet(exponent, pull, compute_expm=False, check_finite=False)
                slopes += change[target, source] - change[source, source]
    if not np.isfinite(slopes).all():
        chances[:] = 0
    return chances, slopes if with_gradient else None


def _choose_cap(cap: Cap, model: str, trials: list[Trial]) -> int | None:
    fullest = max(trials, key=lambda trial: trial.counts.sum(axis=2).max())
    sharing = fullest.counts.sum(axis=2).max(axis=1)
    if cap == "auto":
        return max(_PAPER_CAP, int(sharing.max())) if model == "two-size" else None
    if cap is not None:
        whole("cap", cap, 1)
        if sharing.max() > cap:
            raise ValueError(
                f"cap is {cap}, but {sharing.max()} fish share a shelter on day "
                f"{fullest.days[sharing.argmax()]:g} of trial {fullest.name!r}; raise the cap"
            )
    return cap


def _batches(
    trials: list[Trial], cap: int | None, floor: float, typical_interval: float
) -> list[Batch]:
    steps = defaultdict(list)
    for trial in trials:
        try:
            space = state_space(replace(trial.enclosure, cap=cap, floor=floor))
        except ValueError as error:
            raise ValueError(f"Trial {trial.name!r}: {error}") from None
        states = [space.locate(map(tuple, counts)) for counts in trial.counts.tolist()]
        for start, end, interval in zip(states, states[1:], np.diff(trial.days), strict=False):
            doublings = round(math.log2(interval / typical_interval))
            steps[space, doublings].append((start, end, interval))

    batches = []
    for (space, doublings), rows in steps.items():
        starts, ends, intervals = map(np.array, zip(*rows, strict=True))
        groups = np.unique(starts, return_inverse=True)[1] // _STARTS_A_BATCH
        typical = typical_interval * 2.0**doublings
        for group in np.unique(groups):
            chosen = groups == group
            batches.append(Batch(space, starts[chosen], ends[chosen], intervals[chosen], typical))
    return batches
