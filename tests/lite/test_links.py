"""The ways in from the site's own pages. None of these starts Python."""

import re
from urllib.parse import urljoin

import pytest

from tests.lite.reader import address_of, reader, says
from tests.notebooks import BOOK, NOTEBOOKS, cells

pytestmark = [pytest.mark.browser, pytest.mark.site]

PAGE = "book/primer/slopes.html"


def test_each_notebooks_page_links_to_the_same_file_at_its_top_and_its_exercises(site, host):
    for path in NOTEBOOKS:
        name = path.relative_to(BOOK).as_posix()
        page = f"book/{name.removesuffix('.ipynb')}.html"
        html = (site / page).read_text(encoding="utf-8")
        links = re.findall(r'<p class="run-here"><a href="([^"]+)">Run in your browser<', html)
        has_exercises = any("exercise" in tags for _, tags, _ in cells(path))
        wanted = [address_of(host, name), f"{address_of(host, name)}#exercises"]
        wanted = [] if re.match("welcome|reference/report/", name) else wanted[: 1 + has_exercises]
        assert [urljoin(host.address + page, link) for link in links] == wanted
        assert (site / "lite/files" / name).read_bytes() == path.read_bytes()


def test_a_page_loads_nothing_of_the_edition_and_its_button_saves_the_notebook(browser, host):
    host.requests.clear()
    with reader(browser, host) as page:
        page.goto(host.address + PAGE, wait_until="networkidle")
        says(page.locator(".run-here").first, "about 50 MB")
        page.get_by_role("button", name="Download this page").click()
        with page.expect_download() as download:
            page.get_by_role("link", name=".ipynb").click()
        assert download.value.suggested_filename == "slopes.ipynb"
        assert download.value.path().read_bytes() == (BOOK / "primer/slopes.ipynb").read_bytes()
    assert [path for _, path, _ in host.requests if "/lite/" in path] == []


def test_from_a_disk_the_reader_is_told_what_to_do_and_can_go_back(browser, site, host):
    with reader(browser, host) as page:
        page.goto((site / PAGE).as_uri())
        page.get_by_role("link", name="Run in your browser").first.click()
        says(page.get_by_role("status"), "python serve.py")
        page.get_by_role("link", name="Book").click()
        page.wait_for_url(f"**/{PAGE}")


@pytest.mark.parametrize("lacking", ["WebAssembly", "DecompressionStream"])
def test_an_old_browser_is_told_which_will_do(browser, host, lacking):
    with reader(browser, host) as page:
        page.add_init_script(f"delete window.{lacking}")
        page.goto(address_of(host, "primer/slopes.ipynb"))
        says(page.get_by_role("status"), "Firefox 113, Safari 16.4")


@pytest.mark.parametrize("lost", ["pyodide.asm.wasm", "salmolib-*.gztar"])
def test_a_wrong_address_and_a_failed_download_are_explained(
    browser, host, monkeypatch, site, lost
):
    (file,) = (site / "lite").rglob(lost)
    monkeypatch.setitem(host.replaced, file.relative_to(site).as_posix(), site / "nothing")
    with reader(browser, host) as page:
        page.goto(address_of(host, "primer/nothing.ipynb"))
        says(page.locator("#book-status"), "no notebook called primer/nothing.ipynb")
        page.goto(address_of(host, "primer/slopes.ipynb"))
        says(page.locator("#book-status"), "Check your connection")
