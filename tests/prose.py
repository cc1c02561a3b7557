"""Reads a chapter, so that a test can look in its prose for a number that it has computed."""

import json
from functools import cache

from salmolib_book._chapters import paths


@cache
def cells(chapter, kind):
    (path,) = paths.sources().glob(f"book/*/{chapter:02}-*.ipynb")
    every = json.loads(path.read_bytes())["cells"]
    return ["".join(cell["source"]) for cell in every if cell["cell_type"] == kind]


def says(chapter, *phrases):
    prose = " ".join(cells(chapter, "markdown")).replace("−", "-")
    assert [phrase for phrase in phrases if phrase.replace("−", "-") not in prose] == []
