"""The printed readers."""

import pytest
from pypdf import PdfReader

from salmolib import PAPERS, __version__
from salmolib_book.site import _printing
from tests.book.pages import CHAPTERS
from tests.notebooks import cells


@pytest.mark.parametrize("name", ["book", *PAPERS])
def test_a_reader_is_a_book(site, name):
    assert f"readers/{name}.pdf" in (site / "book/welcome.html").read_text(encoding="utf-8")
    pdf = PdfReader(site / "readers" / f"{name}.pdf")
    assert f"version {__version__}" in " ".join(pdf.pages[0].extract_text().split())
    starts = {
        " ".join(mark.title.split()): pdf.get_destination_page_number(mark)
        for mark in pdf.outline
        if not isinstance(mark, list)
    }
    contents = pdf.pages[1].extract_text().split()
    for path in (path for path in CHAPTERS if name in ("book", path.parent.name)):
        title = cells(path)[0][2].splitlines()[0].removeprefix("# ")
        assert str(starts[title] + 1) in contents
    assert len(pdf.pages[1].annotations) == len(starts) - 1


def test_answers_are_at_the_back_and_plotting_code_is_left_out(site):
    pdf = PdfReader(site / "readers/trout.pdf")
    chapters, _, back = "".join(p.extract_text() for p in pdf.pages[2:]).partition("Hints, answers")
    assert ("Not quite." in chapters, "Not quite." in back) == (False, True)
    assert "axes.plot" not in chapters
    assert "Number of fish" in chapters, "the figures' text is lost, so they are not vectors"


@pytest.mark.usefixtures("browser")
def test_contents_that_run_over_a_page_are_all_numbered(tmp_path):
    links = "".join(f'<a href="#p{i}-">Chapter</a>' for i in range(30))
    chapters = "".join(f'<article id="p{i}-">Text</article>' for i in range(30))
    style = (
        "<style>a { display: block; font-size: 9mm } nav, article { break-before: page }</style>"
    )
    page = tmp_path / "long.html"
    page.write_text(f"{style}Title<nav>{links}</nav>{chapters}")
    pdf = PdfReader(_printing.to_pdfs([page])[0])
    words = " ".join(sheet.extract_text() for sheet in pdf.pages[1:3]).split()
    assert [int(word) for word in words if word.isdigit()] == list(range(4, 34))
