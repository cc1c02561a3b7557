"""A teacher's own edition, from the command to a check in the browser."""

import io
import re
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from salmolib_book import cli
from tests.browser import Host
from tests.lite.reader import address_of, cells, faults, reader, settled
from tests.notebooks import BOOK

pytestmark = [pytest.mark.site, pytest.mark.xdist_group("edition")]

CHAPTER = "book/trout/01-self-thinning"
_, MODULE, CELL = re.split(r"```python\n", (BOOK / "reference/instructors.md").read_text("utf-8"))


@pytest.fixture(scope="module")
def edition(tmp_path_factory):
    """The trout's part, cut to one chapter and retitled, with the manual's exercise added."""
    folder = tmp_path_factory.mktemp("edition")
    assert cli.main(["notebooks", str(folder), "--only", "trout", "--without-solutions"]) == 0
    assert not (folder / "book/bullhead").exists()
    lines = (folder / "_toc.yml").read_text().splitlines(keepends=True)
    dropped = re.compile(r"trout/(0[234]|replicate)")
    (folder / "_toc.yml").write_text("".join(line for line in lines if not dropped.search(line)))
    for path in folder.glob("book/trout/0[23]*"):
        path.unlink()
    config = folder / "_config.yml"
    config.write_text(config.read_text().replace("Competition among stream fish", "Fish 301"))
    (folder / "book/trout/ours.py").write_text(MODULE.partition("```")[0])
    notebook = nbformat.read(folder / f"{CHAPTER}.ipynb", 4)
    notebook.cells.append(new_code_cell(CELL.partition("```")[0].replace("...", "60")))
    nbformat.write(notebook, folder / f"{CHAPTER}.ipynb")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SALMOLIB_CHROMIUM", "no-such-browser")
        assert cli.main(["book", "--folder", str(folder)]) == 0
    return folder / "_build/html"


def test_it_holds_what_its_contents_list_and_links_to_nothing_else(edition):
    assert not list(edition.parents[1].glob("book/trout/0[23]*"))
    assert [path.stem for path in edition.glob("book/[tbs]*/*.html")] == ["01-self-thinning"]
    for page in [*edition.glob("book/**/*.html"), *edition.glob("readers/*.html")]:
        text = page.read_text("utf-8")
        assert "Fish 301" in text
        links = re.findall(r'<a [^>]*href="([\w./-]+)[#"?]', text)
        assert [link for link in links if not (page.parent / link).exists()] == [], page
    front = (edition / "book/welcome.html").read_text("utf-8")
    assert 'id="bullhead"' not in front
    assert re.findall(r"readers/([\w.]+)", front) == ["book.html", "trout.html"]
    assert "bullhead-" not in (edition / "book/reference/replication-report.html").read_text(
        "utf-8"
    )


def test_it_has_no_solution_anywhere(edition):
    def unpacked(name, content):
        if name.endswith((".zip", ".whl")):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                for part in archive.namelist():
                    yield from unpacked(part, archive.read(part))
        elif name.endswith((".html", ".ipynb")):
            yield name, content

    files = (path for path in edition.rglob("*") if path.is_file())
    pages = [page for path in files for page in unpacked(path.name, path.read_bytes())]
    assert sum("01-self" in name for name, _ in pages) >= 4
    assert [name for name, content in pages if b"<summary>Solution" in content] == []


def test_the_teachers_exercise_works_in_the_browser(browser, edition):
    with Host(edition) as host, reader(browser, host) as page:
        page.goto(address_of(host, "trout/01-self-thinning.ipynb"))
        assert settled(page).startswith("Ready")
        assert faults(page) == []
        assert "Right." in cells(page)[-1]["outputs"][0]["data"]["text/plain"]
