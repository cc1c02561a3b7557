"""Link the first use of a term, in a chapter's prose, to its entry in the glossary."""

import re
from functools import cache
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

_PAGE = "book/reference/glossary"
_TERM = re.compile(r"^(.+)\n: ", re.M)
_PROSE = ("paragraph", "strong", "emphasis")
# Words that the book uses in their everyday sense too.
_EVERYDAY = {"adjust", "basis", "carried", "conclusion", "food", "rate", "reach", "run", "sharing"}
_EVERYDAY |= {"state", "trial", "weight", "bias", "density", "mixture", "bullhead", "steelhead"}


@cache
def _entries(glossary: Path) -> dict[str, str]:
    """Each name in a heading such as "Cohort, year class", and the heading's id."""
    terms = _TERM.findall(glossary.read_text(encoding="utf-8"))
    names = {name.lower(): term for term in terms for name in term.split(", ") if len(name) > 1}
    return {name: nodes.make_id(term) for name, term in names.items() if name not in _EVERYDAY}


def link_terms(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if page == _PAGE:
        for term in doctree.findall(nodes.term):
            term["ids"].append(nodes.make_id(term.astext()))
    if _PAGE not in app.env.found_docs or page.startswith(("book/reference/", "book/welcome")):
        return
    waiting = dict(_entries(Path(app.env.doc2path(_PAGE))))
    address = app.builder.get_relative_uri(page, _PAGE)
    texts = [t for t in doctree.findall(nodes.Text) if t.parent.tagname in _PROSE]
    texts = [text for text in texts if not isinstance(text.parent.parent, nodes.reference)]
    while texts and waiting:
        text = texts.pop(0)
        names = "|".join(map(re.escape, sorted(waiting, key=len, reverse=True)))
        if found := re.search(rf"(?<![\w-])({names})s?(?![\w-])", text, re.I):
            entry = waiting[found[1].lower()]
            waiting = {name: other for name, other in waiting.items() if other != entry}
            link = nodes.reference("", found[0], refuri=f"{address}#{entry}", classes=["term"])
            texts.insert(0, nodes.Text(text[found.end() :]))
            text.parent.replace(text, [nodes.Text(text[: found.start()]), link, texts[0]])
