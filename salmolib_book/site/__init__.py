"""The Sphinx extension that builds the book into a site with no kernel and no outside requests."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Any

from salmolib_book.site import (
    _code,
    _downloads,
    _execution,
    _gallery,
    _glossary,
    _lite,
    _pages,
    _readers,
)

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.config import Config

__all__ = ["setup"]


def _configure(_app: "Sphinx", config: "Config") -> None:
    folder = Path(__file__).parent / "static"
    config.html_static_path.append(str(folder))
    config.html_search_scorer = str(folder.with_name("scorer.js"))
    # So that a link can name a section of another page, by the id that the section has on the site.
    config.myst_heading_anchors, config.myst_heading_slug_func = 3, "docutils.nodes.make_id"
    # Without one, a browser asks for an icon at the server's root, outside the site.
    config.html_favicon = config.html_favicon or str(folder / "favicon.svg")


def _keep_summary_whole(
    _app: "Sphinx", kind: str, _name: str, _object: object, _options: object, lines: list[str]
) -> None:
    # Napoleon reads whatever precedes the first colon as a type, so give it an empty one.
    if kind in ("attribute", "data", "property") and lines and lines[0]:
        lines[0] = f": {lines[0]}"


def setup(app: "Sphinx") -> dict[str, Any]:
    """Called by Sphinx when ``_config.yml`` names this extension."""
    app.setup_extension("sphinx.ext.viewcode")
    app.add_config_value("salmolib_fingerprint", "", "env")
    app.connect("config-inited", _configure)
    app.connect("config-inited", _execution.configure)
    app.connect("env-before-read-docs", _execution.run_side_by_side)
    app.connect("source-read", _execution.fit_to_edition)
    app.connect("doctree-resolved", _glossary.link_terms)
    app.connect("autodoc-process-docstring", _keep_summary_whole, priority=100)
    app.connect("html-collect-pages", _code.pages)
    app.connect("html-page-context", _pages.finish_page, priority=900)
    app.connect("build-finished", _gallery.fill)
    app.connect("build-finished", _pages.remove_leftovers)
    # The readers are printed while the browser's Python is packed, and waited for last.
    pool, printing = ThreadPoolExecutor(1), []
    app.connect("build-finished", lambda *args: printing.append(pool.submit(_readers.write, *args)))
    app.connect("build-finished", lambda *_: printing.pop().result(), priority=900)
    app.connect("build-finished", _downloads.write)
    app.connect("html-page-context", _downloads.save_sources, priority=900)
    _lite.setup(app)
    for name in ("book", "explorer", "present"):
        app.add_css_file(f"{name}.css", priority=900)
    for name in ("explorer", "tools", "present", "ledger", "book"):
        app.add_js_file(f"{name}.js", loading_method="defer")
    return {"parallel_read_safe": True}
