"""Every claim and every figure in the book, gathered from where each is declared."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from salmolib import checks
from salmolib_book.claims.ledger import PAPERS, Claim, Conclusion

if TYPE_CHECKING:
    from salmolib.explorer import Explorer

__all__ = ["claims", "conclusions", "figure", "figures"]


def _ledgers(paper: str | None) -> list[ModuleType]:
    checks.one_of("paper", paper, [*PAPERS, None])
    return [import_module(f"salmolib_book.claims.{p}") for p in PAPERS if paper in (None, p)]


def claims(paper: str | None = None) -> list[Claim]:
    """The ledger: the results that one paper prints, or all three."""
    return [claim for ledger in _ledgers(paper) for claim in ledger.CLAIMS]


def conclusions(paper: str | None = None) -> list[Conclusion]:
    """The main conclusions of one paper, or of all three."""
    return [conclusion for ledger in _ledgers(paper) for conclusion in ledger.CONCLUSIONS]


def figure(figure_id: str) -> "Explorer":
    """One figure, such as ``trout-4``, from the chapter that declares it."""
    from salmolib_book._chapters.figures import load

    return load(figure_id)


def figures() -> dict[str, "Explorer"]:
    """Every figure, by id, from the chapters that ship with the package."""
    from salmolib_book._chapters.figures import homes, load

    return {name: load(name) for name in homes()}
