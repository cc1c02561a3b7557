"""Tables, claims and conclusions for a chapter, each labelled with what it rests on."""

from salmolib.display import Shown, table
from salmolib_book.claims.report._claims import claims
from salmolib_book.claims.report._conclusions import conclusions, tally

__all__ = ["Shown", "claims", "conclusions", "table", "tally"]
