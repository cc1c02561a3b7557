"""Tables and text as a notebook shows them, each labelled with what it rests on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from html import escape
from numbers import Integral, Real

import pandas as pd

from salmolib import checks
from salmolib.basis import MEANINGS, Basis

__all__ = ["NO_MATHS", "Shown", "basis_badge", "cell_text", "table"]

# MathJax in JupyterLab and on the site leaves these classes alone, so a "$" in a name stays text.
NO_MATHS = "tex2jax_ignore mathjax_ignore"


@dataclass(frozen=True, repr=False)
class Shown:
    """Something that a notebook shows as HTML and a terminal as text."""

    html: str
    text: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.text


def basis_badge(basis: Basis) -> str:
    return f'<span class="basis basis-{basis}" title="{escape(MEANINGS[basis])}">[{basis}]</span>'


def cell_text(value: object, spec: str | None) -> str:
    if value is None or value is pd.NA or value is pd.NaT or value != value:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        return str(value)
    if spec is None and isinstance(value, Integral):
        spec = "d"
    elif spec is None:
        spec = ",.0f" if abs(float(value)) >= 999.5 else ".3g"
    return format(value, spec).replace("-", "−")


def table(
    frame: pd.DataFrame, *, caption: str, basis: Basis, formats: Mapping[str, str] | None = None
) -> Shown:
    """Show a table with its caption and basis. The index is shown if it has a name or is text.

    ``formats`` maps a column to a format such as ``".2f"``; the default is 3 significant figures.
    """
    checks.one_of("basis", basis, MEANINGS)
    named = any(name is not None for name in frame.index.names)
    if named or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(names=[name or " " for name in frame.index.names])
    specs = [(formats or {}).get(column) for column in frame.columns]
    sides = ["right" if pd.api.types.is_numeric_dtype(kind) else "left" for kind in frame.dtypes]
    rows = [list(map(cell_text, row, specs)) for row in frame.itertuples(index=False, name=None)]

    def html_row(tag: str, cells: Iterable[object]) -> str:
        parts = (
            f'<{tag} style="text-align:{side}">{escape(str(cell))}</{tag}>'
            for cell, side in zip(cells, sides, strict=True)
        )
        return f"<tr>{''.join(parts)}</tr>"

    html = (
        f'<div class="result-table {NO_MATHS}" data-basis="{basis}">'
        f"<p>{basis_badge(basis)} {escape(caption)}</p>"
        f'<div class="scrolls" tabindex="0" role="group" aria-label="{escape(caption)}">'
        f"<table><thead>{html_row('th', frame.columns)}</thead>"
        f"<tbody>{''.join(html_row('td', row) for row in rows)}</tbody></table></div></div>"
    )
    text = pd.DataFrame(rows, columns=frame.columns).to_string(index=False)
    return Shown(html, f"[{basis}] {caption}\n{text}")
