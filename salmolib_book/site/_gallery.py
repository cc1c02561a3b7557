"""Fill the welcome page's gallery from the built chapters, so that it never needs running again."""

import re
from pathlib import Path

from sphinx.application import Sphinx

_CARD = re.compile(r'(<div data-card="([\w-]+)" data-page="([^"]+)">).*?(</div>)', re.S)
_FIGURE = (
    r'<figure class="explorer" data-figure="{}".*?'
    r'<p class="explorer-heading"><b>(?P<title>.*?)</b>(?P<badge>.*?)</p>.*?(?P<svg><svg.*?</svg>)'
)


def fill(app: Sphinx, error: Exception | None) -> None:
    welcome = Path(app.outdir) / f"{app.config.root_doc}.html"
    if error is not None or not welcome.is_file():
        return
    folder = welcome.parent

    def card(match: re.Match[str]) -> str:
        start, name, page, end = match.groups()
        chapter = (folder / page).read_text(encoding="utf-8") if (folder / page).is_file() else ""
        # A reader's own edition may have left the chapter or the figure out.
        if not (figure := re.search(_FIGURE.format(name), chapter, re.S)):
            return start + end
        thumbnail = folder / "_thumbnails" / f"{name}.svg"
        thumbnail.parent.mkdir(exist_ok=True)
        thumbnail.write_text(figure["svg"], encoding="utf-8")
        return (
            f'{start}<a href="{page}#{name}"><img src="_thumbnails/{name}.svg" alt="" '
            f'loading="lazy">{figure["title"].replace(" paper, Figure", "")}</a>'
            f"{figure['badge']}{end}"
        )

    welcome.write_text(_CARD.sub(card, welcome.read_text(encoding="utf-8")), encoding="utf-8")
