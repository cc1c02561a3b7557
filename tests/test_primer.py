import numpy as np
from scipy.stats import binom

from salmolib import primer
from tests.notebooks import BOOK


def test_the_likelihood_interval_for_seven_of_ten():
    # The roots of 7 ln(p / 0.7) + 3 ln((1 - p) / 0.3) = -1.92, and 120 / 1024.
    assert primer.likelihood.readout() == (
        "7 of 10 has probability 0.12 if p = 0.50. The 95% interval for p is 0.39 to 0.92."
    )


def test_the_true_degree_usually_wins_but_not_always():
    wins = ["AICc picks degree 2" in primer.overfitting.readout(seed=seed) for seed in range(1, 6)]
    assert 3 <= sum(wins) < 5


def test_the_likelihood_intervals_coverage_near_an_edge():
    seen = np.arange(11)
    drop = binom.logpmf(seen, 10, seen / 10) - binom.logpmf(seen, 10, 0.82)
    coverage = binom.pmf(seen, 10, 0.82) @ (drop <= 1.92)
    assert f"{coverage:.0%} of studies" in (BOOK / "primer/likelihood.ipynb").read_text("utf-8")
