"""Finds numbers in a chapter's prose, so that it cannot drift from the code."""

import re
from functools import cache

from tests.notebooks import BOOK, cells

_NUMBER = re.compile(r"(?<![\w.])[-+]?\d+(?:[.,]\d+)*%?")
_WORD = re.compile(r"[a-z]{4,}")


@cache
def _paragraphs(page):
    """Those of a chapter, given by number, and of its paper's report; or those of a named page."""
    [path] = BOOK.glob(f"*/{page:02}-*.ipynb" if isinstance(page, int) else f"{page}.ipynb")
    paths = [path, *BOOK.glob(f"reference/report/{path.parent.name}.ipynb")]
    texts = (text for path in paths for kind, _, text in cells(path) if kind == "markdown")
    return [
        " ".join(part.split()) for text in texts for part in text.replace("−", "-").split("\n\n")
    ]


def _holds(paragraph, phrase):
    """Its numbers must stand together. Its words only say where, so any one of them will do."""
    numbers, words = _NUMBER.findall(phrase), set(_WORD.findall(phrase.lower()))
    if phrase in paragraph or not numbers:
        return phrase in paragraph
    together = f" {' '.join(numbers)} " in f" {' '.join(_NUMBER.findall(paragraph))} "
    near = set(_WORD.findall(paragraph.lower()))
    return together and (bool(words & near) if words else len(numbers) > 1)


def says(page, *phrases):
    absent = [
        p for p in phrases if not any(_holds(q, p.replace("−", "-")) for q in _paragraphs(page))
    ]
    assert not absent, absent
