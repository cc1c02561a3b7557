"""A page for each file of the ledger, so that a record can link to the line that computes it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer
from sphinx.application import Sphinx

import salmolib_book
from salmolib import PAPERS


def pages(_app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    package = Path(salmolib_book.__file__).parent
    for path in sorted(package.glob("claims/**/*.py")):
        name = path.relative_to(package).with_suffix("")
        if name.parts[1] in PAPERS:
            code = path.read_text(encoding="utf-8")
            lines = highlight(code, PythonLexer(), HtmlFormatter(linespans="L"))
            title = f"{package.name}/{name.as_posix()}.py"
            context = {"title": title, "body": f"<h1>{title}</h1>{lines}"}
            yield f"_code/{name.as_posix()}", context, "page.html"
