"""Every result that Rosenfeld (2014) prints, with our check of it, and the paper's conclusions."""

from salmolib_book.claims.ledger import read_conclusions
from salmolib_book.claims.trout import _habitats, _optimum, _reaches

__all__ = ["CLAIMS", "CONCLUSIONS"]

CLAIMS = (*_habitats.CLAIMS, *_reaches.CLAIMS, *_optimum.CLAIMS)
CONCLUSIONS = read_conclusions("trout", CLAIMS)
