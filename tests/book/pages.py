"""Finds the book's pages, so that a new chapter is tested without being listed."""

from contextlib import contextmanager

from salmolib_book._chapters import paths
from tests.notebooks import BOOK, NOTEBOOKS

SOURCES = [path for path in paths.files_under(BOOK) if path.suffix in (".ipynb", ".md")]
CHAPTERS = [path for path in NOTEBOOKS if path.name[0].isdigit()]


def page_of(source):
    return source.relative_to(BOOK.parent).with_suffix(".html").as_posix()


PAGES = [page_of(source) for source in SOURCES]

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


@contextmanager
def visit(browser, root, name, **options):
    """Open a page. Leaving fails if it logged an error or asked for anything outside the site."""
    problems = []

    def keep_inside(route):
        if route.request.url.startswith(root):
            route.continue_()
        else:
            problems.append(f"left the site for {route.request.url}")
            route.abort()

    with browser.new_context(**options) as context:
        page = context.new_page()
        page.route("**/*", keep_inside)
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda line: line.type == "error" and problems.append(str(line)))
        page.on("response", lambda reply: reply.status >= 400 and problems.append(reply.url))
        page.goto(root + name)
        if options.get("java_script_enabled", True):
            page.evaluate("window.MathJax?.startup?.promise")
        yield page
    assert not problems, problems


def ready_explorers(page):
    """Each explorer with controls, once its frames have loaded."""
    for figure in page.locator("figure.explorer:has(.explorer-control)").all():
        figure.scroll_into_view_if_needed()
        figure.and_(page.locator("[data-ready]")).wait_for()
        yield figure


def next_frame(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def unfold(page):
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    next_frame(page)
    # Text that is still fading in would be measured as faint.
    page.evaluate("Promise.all(document.getAnimations().map(fade => fade.finished)).then(() => 0)")
