"""What every page owes a reader: on a phone, in the dark, on paper and from a disk."""

import io
from unicodedata import normalize

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from salmolib_book import catalogue
from tests.book.pages import CHAPTERS, PAGES, PHONE, page_of, ready_explorers, unfold, visit

pytestmark = pytest.mark.browser

SMALLEST_TEXT_PX = """() => Math.min(99, ...[...document.querySelectorAll('.explorer text')].map(
    text => parseFloat(getComputedStyle(text.querySelector('tspan') ?? text).fontSize)
        * Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b)))"""

SCROLLS_SIDEWAYS = """() => [...document.querySelectorAll('article *')].filter(
    part => ['auto', 'scroll'].includes(getComputedStyle(part).overflowX)
        && part.scrollWidth > part.clientWidth + 2).map(part => part.textContent.slice(0, 80))"""


@pytest.mark.parametrize("name", PAGES)
def test_on_a_phone(browser, address, name):
    with visit(browser, address, name, **PHONE) as page:
        unfold(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert page.evaluate(SCROLLS_SIDEWAYS) == []
        assert page.evaluate(SMALLEST_TEXT_PX) >= 9
        for field in page.locator(".explorer :is(input, select, button)").all():
            box = field.bounding_box()
            assert min(box["width"], box["height"]) >= 44
            assert box["x"] + box["width"] <= 360
        page.locator("button.primary-toggle:visible").tap()
        page.get_by_role("dialog").get_by_role("link", name="Glossary").click(trial=True)


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("name", PAGES)
def test_axe_finds_nothing_serious(browser, address, name, theme):
    with visit(browser, address, name, color_scheme=theme) as page:
        assert page.locator("html").get_attribute("data-theme") == theme
        unfold(page)
        # Preloading would fetch the theme's style sheets again, from the wrong address.
        options = {"preload": False, "resultTypes": ["violations"]}
        found = Axe().run(page, options=options).response["violations"]
    serious = [item for item in found if item["impact"] in ("serious", "critical")]
    assert [(item["id"], item["nodes"][0]["html"][:200]) for item in serious] == []


@pytest.mark.parametrize("name", PAGES)
def test_opened_from_disk_the_maths_renders_and_the_figures_move(browser, site, name):
    with visit(browser, f"{site.as_uri()}/", name) as page:
        assert page.locator(".math:not(:has(mjx-container))").count() == 0
        assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
        prose = page.locator("article section > p").all_inner_texts()
        assert [text for text in prose if "$$" in text or "\\frac" in text] == []
        for figure in ready_explorers(page):
            assert figure.locator(".explorer-data > *").count() > 0


@pytest.mark.parametrize("name", [page_of(path) for path in CHAPTERS])
def test_a_printed_chapter_has_figures_and_settings_but_no_navigation(browser, address, name):
    with visit(browser, address, name) as page:
        page.emulate_media(media="print")
        wanted = page.locator("article h1, .explorer svg, .explorer-value, .explorer-readout").all()
        assert len(wanted) > 2
        assert all(part.is_visible() for part in wanted)
        assert page.locator(":is(nav, button, input, .prev-next-area):visible").count() == 0


def test_a_prediction_answers_by_keyboard_without_javascript_and_prints_as_text(browser, address):
    with visit(browser, address, "book/primer/slopes.html", java_script_enabled=False) as page:
        options, reasons = page.locator(".predict summary"), page.locator(".predict details > p")
        page.emulate_media(media="print")
        assert [option.is_visible() for option in options.all()] == [True] * 3
        assert all(reason.is_visible() for reason in reasons.all())
        page.emulate_media(media="screen")
        options.first.press("Enter")
        assert [reason.is_visible() for reason in reasons.all()] == [True, False, False]
        assert reasons.first.inner_text().startswith("Not quite.")


def test_the_report_is_short_until_it_is_filtered(browser, address):
    def shown():
        return page.locator("[data-claim]").evaluate_all(
            "rows => rows.filter(row => row.checkVisibility()).map(row => row.dataset.claim).sort()"
        )

    claims = catalogue.claims("steelhead")
    with visit(browser, address, "book/reference/report/steelhead.html") as page:
        in_view = sorted(c.id for c in claims if c.matters or (c.kind == "result" and c.compute))
        assert shown() == in_view
        for wanted in (
            {"kind": "arithmetic", "verdict": "agrees"},
            {"kind": "", "verdict": "needs-data"},
        ):
            for name, value in wanted.items():
                page.locator(f".claims-filter [name={name}]").select_option(value)
            kept = [c for c in claims if all(v in ("", getattr(c, k)) for k, v in wanted.items())]
            assert shown() == sorted(claim.id for claim in kept) != []
        page.locator(".claims-filter [name=verdict]").select_option("")
        assert shown() == in_view


@pytest.mark.parametrize("from_disk", [False, True])
def test_search_finds_a_chapter(browser, site, address, from_disk):
    root = f"{site.as_uri()}/" if from_disk else address
    with browser.new_page() as page:
        page.goto(f"{root}index.html")
        page.wait_for_url("**/welcome.html")
        page.locator(".search-button-field:visible").first.click()
        page.keyboard.type("lumping")
        page.locator("a[href*='05-fish-bricks-rates']:visible", has_text="bricks").last.wait_for()
        page.keyboard.press("Enter")
        page.wait_for_url("**/search.html*")
        page.locator("#search-results a[href*='05-fish-bricks-rates']").first.click()
        page.wait_for_url("**/05-fish-bricks-rates.html*")


@pytest.mark.parametrize("name", [page_of(path) for path in CHAPTERS])
def test_in_the_dark_no_line_or_marker_is_drawn_in_dark_ink(browser, address, name):
    with visit(browser, address, name, color_scheme="dark") as page:
        panels = page.locator(".explorer-panels")
        # A marker's own style would override the colour that the theme gives each use of it.
        assert panels.locator("defs > path[style]").count() == 0
        strokes = panels.locator("path, use").evaluate_all(
            "parts => parts.map(part => getComputedStyle(part).stroke)"
        )
        assert strokes
        assert {"rgb(0, 0, 0)", "rgb(34, 34, 34)"}.isdisjoint(strokes)


def test_a_search_for_a_term_puts_its_primer_before_the_functions(browser, address):
    with browser.new_page() as page:
        page.goto(f"{address}search.html?q=AICc")
        page.get_by_text("Search finished").wait_for()
        found = page.locator("#search-results li > a").evaluate_all("all => all.map(a => a.href)")
    assert "primer/aic" in found[0]
    assert not any("library" in link for link in found[:5])


def test_a_link_to_a_folded_record_opens_it(browser, address):
    claim = next(claim for claim in catalogue.claims("trout") if claim.kind == "arithmetic")
    with visit(browser, address, f"book/reference/report/trout.html#{claim.id}") as page:
        expect(page.locator(f"#{claim.id}")).to_be_in_viewport()


def test_a_page_printed_from_the_dark_theme_has_its_folds_in_black(browser, address):
    with visit(browser, address, page_of(CHAPTERS[0]), color_scheme="dark") as page:
        title = page.locator(".claims summary").first.text_content()
        record = page.locator(".claims details td").first.text_content()
        pdf = PdfReader(io.BytesIO(page.pdf()))
        assert page.locator("html").get_attribute("data-theme") == "dark"
    text = "".join("".join(normalize("NFKC", sheet.extract_text()).split()) for sheet in pdf.pages)
    assert all("".join(words.split()) in text for words in (title, record))
