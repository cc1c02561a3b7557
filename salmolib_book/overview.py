"""The book at a glance: the papers' conclusions, the ledger's totals and the gallery."""

import base64
import io
from collections.abc import Mapping, Sequence
from html import escape

import pandas as pd
from PIL import Image

from salmolib.display import basis_badge
from salmolib.explorer import Explorer, is_static
from salmolib.progress import counted
from salmolib_book import catalogue, rivers
from salmolib_book._chapters.edition import papers
from salmolib_book._chapters.figures import load
from salmolib_book.claims import report
from salmolib_book.claims.ledger import VERDICTS

__all__ = ["conclusions", "gallery", "papers", "tally", "totals"]


def conclusions(paper: str | None = None, *, with_records: bool = False) -> report.Shown:
    """One paper's conclusions, or all this edition's, each with its line on other rivers."""
    chosen = [c for c in catalogue.conclusions(paper) if paper or c.paper in papers()]
    return report.conclusions(
        chosen, other_rivers=rivers.IN_OTHER_RIVERS, with_records=with_records
    )


def tally(paper: str) -> report.Shown:
    """One paper's conclusions in a line, by status."""
    return report.tally(catalogue.conclusions(paper))


def totals() -> report.Shown:
    """The number of results, by paper and verdict. Records of other kinds are counted apart."""
    rows = {}
    for paper in (*papers(), None):
        claims = [c for name in ([paper] if paper else papers()) for c in catalogue.claims(name)]
        verdicts = [claim.verdict for claim in claims if claim.kind == "result"]
        counts = [*map(verdicts.count, VERDICTS), len(claims) - len(verdicts)]
        rows[(paper or "all").capitalize()] = counts
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=[*VERDICTS, "other kinds"])
    caption = "The papers' results, by verdict. They differ in importance, so this is no score."
    return report.table(frame.rename_axis("Paper"), caption=caption, basis="summary")


def _thumbnail(figure: Explorer) -> str:
    """The opening frame, as a data URL."""
    picture = Image.open(io.BytesIO(figure.png())).convert("RGB")
    picture.thumbnail((480, 480))
    file = io.BytesIO()
    picture.save(file, "webp", quality=80)
    return f"data:image/webp;base64,{base64.b64encode(file.getvalue()).decode()}"


def gallery(figures_by_chapter: Mapping[str, Sequence[int]]) -> report.Shown:
    """A linked card for each figure. A chapter is named as in ``trout/01-self-thinning``."""
    cards, lines = [], []
    places = [(chapter, n) for chapter, numbers in figures_by_chapter.items() for n in numbers]
    places = [place for place in places if place[0].partition("/")[0] in papers()]
    for chapter, number in counted(places, "Drawing the gallery"):
        paper = chapter.partition("/")[0]
        if is_static():
            # The site build fills the card from the chapter's own page.
            page = escape(f"{chapter}.html")
            cards.append(f'<div data-card="{escape(paper)}-{number}" data-page="{page}"></div>')
            continue
        figure = load(f"{paper}-{number}")
        name = f"{paper.capitalize()} {number}: {figure.title}"
        lines.append(f"{name} [{figure.basis}]")
        cards.append(
            f'<div><a href="{escape(chapter)}.ipynb"><img src="{_thumbnail(figure)}" alt="" '
            f'style="max-width:16em;display:block">{escape(name)}</a> '
            f"{basis_badge(figure.basis)}</div>"
        )
    return report.Shown(f'<div class="gallery">{"".join(cards)}</div>', "\n".join(lines))
