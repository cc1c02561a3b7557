"""Every claim and every figure in the book, gathered from where each is declared."""

from importlib import import_module
from typing import TYPE_CHECKING

from salmolib import checks
from salmolib_book.claims.ledger import PAPERS, Claim, Conclusion

if TYPE_CHECKING:
    from salmolib.explorer import Explorer

__all__ = ["claims", "conclusions", "figure", "figures"]


def claims(paper: str | None = None) -> list[Claim]:
    """The ledger: the results that one paper prints, or all three."""
    checks.one_of("paper", paper, [*PAPERS, None])
    papers = PAPERS if paper is None else [paper]
    return [
        claim for name in papers for claim in import_module(f"salmolib_book.claims.{name}").CLAIMS
    ]


def conclusions(paper: str | None = None) -> list[Conclusion]:
    """The main conclusions of one paper, or of all three."""
    checks.one_of("paper", paper, [*PAPERS, None])
    modules = [
        import_module(f"salmolib_book.claims.{name}") for name in PAPERS if paper in (None, name)
    ]
    return [conclusion for module in modules for conclusion in module.CONCLUSIONS]


def figure(figure_id: str) -> "Explorer":
    """One figure, such as ``trout-4``, from the chapter that declares it."""
    from salmolib_book._chapters.figures import load

    return load(figure_id)


def figures() -> dict[str, "Explorer"]:
    """Every figure, by id, from the chapters that ship with the package."""
    from salmolib_book._chapters.figures import homes, load

    return {name: load(name) for name in homes()}
