"""Real fish from other rivers, on which the papers' conclusions can be tested.

The package carries small summaries and none of the records. ``summaries`` gives those, or makes
them afresh from a folder of the source files.
"""

from salmolib_book.rivers._findings import IN_OTHER_RIVERS, MACK_CREDIT
from salmolib_book.rivers._fitting import mean_of_years
from salmolib_book.rivers._mack import thinning_slopes
from salmolib_book.rivers._normandy import compare_runs
from salmolib_book.rivers._pools import fit_pool_share
from salmolib_book.rivers._santa_cruz import fit_large_young
from salmolib_book.rivers._simulation import simulate_surveys, simulate_trout
from salmolib_book.rivers._snake import fit_returns
from salmolib_book.rivers._sources import read_sources
from salmolib_book.rivers._summaries import mack_catches, mack_lengths, summaries

__all__ = [
    "IN_OTHER_RIVERS",
    "MACK_CREDIT",
    "compare_runs",
    "fit_large_young",
    "fit_pool_share",
    "fit_returns",
    "mack_catches",
    "mack_lengths",
    "mean_of_years",
    "read_sources",
    "simulate_surveys",
    "simulate_trout",
    "summaries",
    "thinning_slopes",
]
