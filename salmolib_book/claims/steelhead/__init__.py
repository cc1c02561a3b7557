"""Every result that Arriaza et al. (2017) print, with ours beside it, and their conclusions."""

from salmolib_book.claims.ledger import read_conclusions
from salmolib_book.claims.steelhead import _adults, _counts, _juveniles, _translocations

__all__ = ["CLAIMS", "CONCLUSIONS"]

CLAIMS = (*_counts.CLAIMS, *_juveniles.CLAIMS, *_adults.CLAIMS, *_translocations.CLAIMS)
CONCLUSIONS = read_conclusions("steelhead", CLAIMS)
