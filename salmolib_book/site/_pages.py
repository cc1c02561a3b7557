"""Finish each page: frames go into files, code links to the library, and unused scripts go."""

import hashlib
import re
from html import escape
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from salmolib import __version__

_FRAMES = re.compile(r'data-frames="([A-Za-z0-9+/=]+)"')
_FRAME_FOLDER = "_frames"
# A browser would otherwise break the line between a symbol and its comma.
_MATHS_AND_STOP = re.compile(r'<span class="math [^"]*">[^<]*</span>[.,;:?)]+')
_CODE = re.compile(r"<pre>.*?</pre>", re.S)
_DOTTED_NAME = re.compile(
    r'<span class="n">(\w+)</span><span class="o">\.</span><span class="n">(\w+)</span>'
)
# MyST-NB gives every fold this label, which hides its real one from a screen reader.
_FOLD_LABEL = ' aria-label="Toggle hidden content"'


def _link_to_reference(app: Sphinx, context: dict[str, Any], code: str) -> str:
    """Link the first use, in one cell, of each name such as ``trout.ReachModel``."""
    entries = app.env.domaindata["py"]["objects"]
    full_names = {".".join(name.split(".")[-2:]): name for name in entries}
    linked = set()

    def link(match: re.Match[str]) -> str:
        name = full_names.get(f"{match[1]}.{match[2]}")
        if name is None or name in linked:
            return match[0]
        linked.add(name)
        entry = entries[name]
        return f'<a href="{context["pathto"](entry.docname)}#{entry.node_id}">{match[0]}</a>'

    return _DOTTED_NAME.sub(link, code)


def _is_used(asset: Any) -> bool:
    # Jupyter Book always loads Thebe, which throws an error and has no kernel to reach.
    return "thebe" not in f"{asset.filename} {asset.attributes.get('body', '')}".lower()


def finish_page(
    app: Sphinx, page: str, _template: str, context: dict[str, Any], _doctree: object
) -> None:
    def move_to_file(match: re.Match[str]) -> str:
        key = hashlib.sha256(match[1].encode()).hexdigest()[:16]
        name = f"{_FRAME_FOLDER}/{key}.js"
        path = Path(app.outdir) / name
        path.parent.mkdir(exist_ok=True)
        # A script, because a page opened from disk may not fetch anything else.
        path.write_text(f'salmolibFrames["{key}"]="{match[1]}";', encoding="ascii")
        return f'data-key="{key}" data-source="{context["pathto"](name, 1)}"'

    if "body" in context:
        body = _FRAMES.sub(move_to_file, context["body"]).replace(_FOLD_LABEL, "")
        if page.startswith("book/"):
            body = _CODE.sub(lambda code: _link_to_reference(app, context, code[0]), body)
        context["body"] = _MATHS_AND_STOP.sub(r'<span class="text-nowrap">\g<0></span>', body)
    config = app.config
    cite = f"{config.author} ({config.copyright}). {config.html_title}, version {__version__}."
    licence = context.get("theme_extra_footer", "")
    context["theme_extra_footer"] = f"Cite as: {escape(cite)} {licence}"
    for kind in ("script_files", "css_files"):
        context[kind][:] = filter(_is_used, context[kind])


def remove_leftovers(app: Sphinx, error: Exception | None) -> None:
    """Sphinx leaves the pages and downloads of an earlier build, and their frames stay too."""
    if error is None:
        site = Path(app.outdir)
        for folder in (site, site / "_sources"):
            for path in folder.glob("book/**/*.*"):
                page = path.relative_to(folder).with_suffix("").as_posix()
                if path.suffix != ".svg" and page not in app.env.found_docs:
                    path.unlink()
        pages = "".join(page.read_text(encoding="utf-8") for page in site.rglob("*.html"))
        for path in site.glob(f"{_FRAME_FOLDER}/*.js"):
            if path.stem not in pages:
                path.unlink()
