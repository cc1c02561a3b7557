"""Each paper's conclusions, with whether we reproduced them."""

import textwrap
from collections.abc import Iterable, Mapping
from html import escape

from salmolib.display import NO_MATHS, Shown
from salmolib_book.claims.ledger import STATUSES, Conclusion


def _item(conclusion: Conclusion, with_records: bool) -> str:
    status = conclusion.status
    records = "".join(
        f"<li>{escape(claim.result)} ({escape(claim.where)}, {claim.kind}): {claim.verdict}</li>"
        for claim in conclusion.records
    )
    return (
        f'<li data-conclusion="{conclusion.id}"><b class="verdict status-{status}" '
        f'title="{escape(STATUSES[status])}">{status.replace("-", " ")}</b> '
        f"<div><b>{escape(conclusion.statement)}</b> {escape(conclusion.reason)}"
        + f"<details><summary>Rests on</summary><ul>{records}</ul></details>" * with_records
        + "</div></li>"
    )


def conclusions(
    records: Iterable[Conclusion],
    *,
    other_rivers: Mapping[str, str] | None = None,
    with_records: bool = False,
) -> Shown:
    """Show conclusions with their status, under each paper's name if there are several papers.

    ``other_rivers`` maps a paper to a line on new data, which never changes a status.
    ``with_records`` adds a folded list of the claims that each conclusion rests on.
    """
    by_paper: dict[str, list[Conclusion]] = {}
    for conclusion in records:
        by_paper.setdefault(conclusion.paper, []).append(conclusion)
    html, lines = [], []
    for paper, some in by_paper.items():
        lines.append(paper.capitalize())
        if len(by_paper) > 1:
            html.append(f'<p class="conclusions-paper"><b>{paper.capitalize()}</b></p>')
        html.append(f"<ul>{''.join(_item(item, with_records) for item in some)}</ul>")
        rows = [(str(item.status), f"{item.statement} {item.reason}") for item in some]
        if elsewhere := (other_rivers or {}).get(paper):
            html.append(f'<p class="other-rivers"><i>In other rivers.</i> {escape(elsewhere)}</p>')
            rows.append(("in other rivers", elsewhere))
        lines += [
            textwrap.fill(text, 100, initial_indent=f"  {label:17}", subsequent_indent=" " * 19)
            for label, text in rows
        ]
    return Shown(f'<div class="conclusions {NO_MATHS}">{"".join(html)}</div>', "\n".join(lines))
