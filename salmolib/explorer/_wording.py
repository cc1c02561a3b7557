"""The words around a figure, which are the same in both renderers."""

import re
from html import escape

from salmolib import PAPERS
from salmolib.display import basis_badge
from salmolib.explorer._declaration import Declaration


def heading(explorer: Declaration) -> str:
    place = re.fullmatch(rf"({'|'.join(PAPERS)})-(\d+)", explorer.id)
    source = f"{place[1].capitalize()} paper, Figure {place[2]}. " if place else ""
    return f"<b>{source}{escape(explorer.title)}</b> {basis_badge(explorer.basis)}"


def reset_label(explorer: Declaration) -> str:
    from_paper = all(control.from_paper for control in explorer.controls)
    return "Paper's settings" if from_paper else "Opening settings"
