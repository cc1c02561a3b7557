"""The ledger as a reader sees it: what matters in view, and the rest folded."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape

from salmolib.display import NO_MATHS, Shown, basis_badge, cell_text
from salmolib_book.claims.ledger import KINDS, VERDICTS, Claim, Estimate, Finding, to_frame
from salmolib_book.claims.report import _links

# Jupyter aligns every cell to the right.
_LEFT = 'style="text-align:left"'


def _with_unit(text: str, unit: str) -> str:
    return f"{text}{unit}" if unit in ("", "%") else f"{text} {unit}"


def _our_value(claim: Claim) -> str:
    ours = claim.ours
    if not isinstance(ours, Estimate):
        return ours.found if isinstance(ours, Finding) else "–"
    number = claim.printed_number
    spec = None
    if number and abs(ours.value) >= 10.0**-number.decimals:
        exact = ours.value == number.value or abs(ours.value) >= 1000
        spec = f",.{number.decimals + (not exact)}f"
    text = _with_unit(cell_text(ours.value, spec), claim.unit)
    low, high = cell_text(ours.low, spec), cell_text(ours.high, spec)
    # The range is shown only where the verdict could turn on it.
    bare = replace(claim, compute=lambda: ours.value)
    return text if low == high or bare.verdict == claim.verdict else f"{text} ({low} to {high})"


def in_brief(claim: Claim) -> str:
    """One line with both values, which leads to the whole record."""
    printed = f"printed {_with_unit(claim.printed, claim.unit)}"
    ours = f"needs {claim.needs}" if claim.needs else f"ours {_our_value(claim)}: {claim.verdict}"
    return f"{_links.to_report(claim, claim.result)}: {escape(f'{printed}; {ours}')}"


def _row(claim: Claim, is_home: bool) -> str:
    kind = f'<span title="{escape(KINDS[claim.kind])}">{claim.kind}</span>'
    place, note = f"{escape(claim.where)} · {kind}", escape(claim.explanation)
    if claim.needs:
        # Beside the printed value, "simulated" would seem to describe the paper's own data.
        place += "."
        note += f" Shown instead: {basis_badge(claim.basis)}"
    else:
        place += f" {basis_badge(claim.basis)}"
    leads = {"chapter": _links.to_chapter(claim) * is_home, "code": _links.to_code(claim)}
    note += "".join(f'<span class="to-{to}"> · {lead}</span>' for to, lead in leads.items() if lead)
    cells = {
        "Printed": escape(_with_unit(claim.printed, claim.unit)),
        "Ours": escape(_our_value(claim)),
        "Verdict": f'<b class="verdict verdict-{claim.verdict}">{claim.verdict}</b>',
    }
    values = "".join(f'<td data-label="{label}">{cell}</td>' for label, cell in cells.items())
    address = f' id="{escape(claim.id)}"' * is_home
    return (
        f'<tbody{address} data-claim="{escape(claim.id)}" data-paper="{escape(claim.paper)}" '
        f'data-kind="{claim.kind}" data-verdict="{claim.verdict}">'
        f"<tr><td {_LEFT}>{_links.to_report(claim, claim.result)}</td>{values}</tr>"
        f'<tr><td class="note" colspan="4" {_LEFT}><small>{place} {note}</small></td></tr></tbody>'
    )


def _table(records: Sequence[Claim], is_home: bool) -> str:
    if not records:
        return ""
    head = "".join(f"<th>{name}</th>" for name in ("Result", "Printed", "Ours", "Verdict"))
    rows = "".join(_row(claim, is_home) for claim in records)
    html = f"<table><thead><tr>{head}</tr></thead>{rows}</table>"
    if any(isinstance(c.ours, Estimate) and "(" in _our_value(c) for c in records):
        legend = "Brackets after our value show how far the rounding of its inputs could move it."
        html += f"<p><small>{legend}</small></p>"
    return f'<div class="claims-group">{html}</div>'


def _folded(label: str, records: Sequence[Claim], is_home: bool) -> str:
    if not records:
        return ""
    count = f"{len(records)} record{'s' * (len(records) > 1)}"
    table = _table(records, is_home)
    return f"<details><summary>{escape(label)} ({count})</summary>{table}</details>"


def _tally(records: Sequence[Claim]) -> str:
    counts = Counter(claim.verdict for claim in records if claim.kind == "result")
    tally = ", ".join(f"{verdict} {counts[verdict]}" for verdict in VERDICTS if counts[verdict])
    sentences = [f"Results, by verdict: {tally}."] if tally else []
    if others := sum(claim.matters and claim.kind != "result" for claim in records):
        sentences.append(f"Differences of other kinds that matter: {others}.")
    return f'<p class="claims-tally">{" ".join(sentences)}</p>' if sentences else ""


def claims(records: Iterable[Claim], chapter: int | None = None) -> Shown:
    """Show the paper's results beside ours: all of ``records``, or those of one chapter.

    In view are the differences that matter and, unless a chapter is named, every result that we
    could check. The rest are folded, with one line for each set of data that we lack.
    """
    chosen = [claim for claim in records if chapter in (None, claim.chapter)]
    if not chosen:
        raise ValueError(f"there are no claims to show for chapter {chapter}")
    checked = [claim for claim in chosen if not claim.needs]
    in_view = [c for c in checked if c.matters]
    is_home = chapter is None  # where each record has its id as its address
    if is_home:
        in_view += [c for c in checked if c.kind == "result" and not c.matters]
    rest = [claim for claim in checked if claim not in in_view]
    label = "The paper's numbers beside ours" if chapter else "Arithmetic and other checks"
    parts = [_tally(chosen), _table(in_view, is_home), _folded(label, rest, is_home)]
    for needs in dict.fromkeys(claim.needs for claim in chosen if claim.needs):
        waiting = [claim for claim in chosen if claim.needs == needs]
        parts.append(_folded(f"Needs {needs.rstrip('.')}", waiting, is_home))
    html = f'<div class="claims {NO_MATHS}">{"".join(parts)}</div>'
    return Shown(html, to_frame(chosen).to_string(index=False))
