"""A model of average occupancy alone, to set beside the Markov chain."""

import scipy

from salmolib.bullhead._experiment import Enclosure
from salmolib.bullhead._parameters import OneSize
from salmolib.bullhead._rates import entering_rate, leaving_rate, search_rate


def average_model_share(parameters: OneSize, enclosure: Enclosure) -> float:
    """The long-run share in shelter, if every shelter held exactly the average number of fish.

    The paper says that a model of this kind fitted poorly, but does not print it. Ours puts the
    average x = N / s into the chain's rates, N being the number in shelter:
    ``dN/dt = (k - N) c_I (1 - a)^x - N d x^f``. The result is N / k where that is zero.

    >>> from salmolib.bullhead import PAPER_ONE_SIZE
    >>> round(average_model_share(PAPER_ONE_SIZE, Enclosure(shelters=8, fish=10)), 2)
    0.71
    """
    if not isinstance(parameters, OneSize) or enclosure.cap is not None:
        raise ValueError("The model of averages needs one-size parameters and no cap on sharing")
    p, k, s = parameters, enclosure.fish, enclosure.shelters

    def growth(sheltered: float) -> float:
        n0, x = k - sheltered, sheltered / s
        c_i = search_rate(p.c, p.m, k, n0, s, enclosure.floor)
        arrivals = n0 * s * entering_rate(c_i, p.a, x, s)
        return float(arrivals - sheltered * leaving_rate(p.d, p.f, x))

    return float(scipy.optimize.brentq(growth, 0, enclosure.fish)) / enclosure.fish
