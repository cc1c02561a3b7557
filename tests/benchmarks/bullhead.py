"""Time the bullhead likelihood against dense matrix exponentials, on the paper's design."""

import resource
import sys
import time
import warnings
from functools import partial

import numpy as np

from salmolib import bullhead
from salmolib.bullhead import PAPER_ONE_SIZE, PAPER_TWO_SIZE
from tests.bullhead import by_hand

SYMBOLS = ["a_aa", "a_aj", "a_ja", "a_jj", "c_a", "c_j", "d", "f"]
PLACES = [0, 1, 2, 3, 4, 5, 10, 11]  # of those symbols in the parameter vector


def timed(function, repeats=1):
    """The median processor time in seconds, and the result."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        result = function()
        times.append(time.process_time() - began)
    return float(np.median(times)), result


def dense_with_differences(steps, step=1e-7):
    """Forward differences: the cheapest gradient that the dense way offers."""
    value = by_hand.dense_log_likelihood(PAPER_TWO_SIZE, steps)
    moved = [by_hand.nudged(PAPER_TWO_SIZE, symbol, step) for symbol in SYMBOLS]
    return value, np.array([by_hand.dense_log_likelihood(p, steps) - value for p in moved]) / step


def fit_times(truth, model, experiments=5):
    tables = [bullhead.simulate_experiment(truth, seed=seed) for seed in range(experiments)]
    times = [timed(partial(bullhead.fit, table, model))[0] for table in tables]
    return f"{np.median(times):.2f} s (slowest {max(times):.2f} s)"


def main():
    warnings.simplefilter("ignore", bullhead.FitWarning)
    one_size = fit_times(PAPER_ONE_SIZE, "one-size")
    two_size = fit_times(PAPER_TWO_SIZE, "two-size")
    short, long = (bullhead.simulate_experiment(PAPER_TWO_SIZE, days=days) for days in (10, 100))
    ten_days, hundred_days = (
        partial(bullhead.Likelihood(table, "two-size").evaluate, PAPER_TWO_SIZE.vector)
        for table in (short, long)
    )
    growth = np.median([timed(hundred_days)[0] / timed(ten_days)[0] for _ in range(5)])
    crowd = bullhead.simulate_experiment(PAPER_ONE_SIZE, bullhead.Enclosure(8, 20))
    crowd_fit = timed(partial(bullhead.fit, crowd))[0]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # before the dense way can raise it
    peak_mb = peak / (1e6 if sys.platform == "darwin" else 1e3)

    dense = partial(dense_with_differences, by_hand.observed_steps(short, cap=3))
    times = []
    for _ in range(3):  # in turn, so that both meet the same load
        fast, (value, gradient) = timed(ten_days, repeats=9)
        slow, (dense_value, dense_gradient) = timed(dense)
        times.append((fast, slow))
    fast, slow = np.median(times, axis=0)

    crowd_steps = by_hand.observed_steps(crowd)
    crowd_dense = timed(partial(by_hand.dense_log_likelihood, PAPER_ONE_SIZE, crowd_steps))[0]

    rows = {
        "Two-size likelihood and gradient": f"{fast:.3f} s",
        "The same by dense `expm` and finite differences": f"{slow:.2f} s",
        "Speed-up (aim: 30 or more)": f"{slow / fast:.0f} times",
        "Difference in log-likelihood": f"{abs(value - dense_value):.0e}",
        "Largest difference in gradient": f"{np.abs(gradient[PLACES] - dense_gradient).max():.0e}",
        "Cost of 100 days against 10 (aim: 10 or less)": f"{growth:.1f} times",
        "Whole one-size fit, median of 5 (aim: 1 s)": one_size,
        "Whole two-size fit, median of 5 (aim: 10 s)": two_size,
        "Whole fit to one trial of 20 fish and 8 shelters (aim: 10 s)": f"{crowd_fit:.1f} s",
        "The same, over one dense likelihood of that trial": f"{crowd_fit / crowd_dense:.1f} times",
        "Peak memory of the process (aim: under 400 MB)": f"{peak_mb:.0f} MB",
    }
    print("| Bullhead, 20 simulated trials | Result |\n|---|---|")
    for name, result in rows.items():
        print(f"| {name} | {result} |")


if __name__ == "__main__":
    main()
