"""Choose rows with ``where=``."""

import pandas as pd

from . import _dates
from ._account import Account, counted
from ._cells import date_readings, readings_as, text_of
from ._columns import Field, ReadOptions, TableError, as_list
from ._headers import Match
from ._words import squash


def chosen_rows(cells: pd.DataFrame, found: Match, account: Account) -> pd.DataFrame:
    """The rows that are asked for. Where each pass or site has a column, choose among those."""
    header, form, options = found.header, found.form, found.options
    for key, wanted in options.get("where", {}).items():
        if found.spread and key in found.spread.names[1:]:
            keys = found.spread.keys
            labels = pd.Series({i: keys[i].get(key, "") for i in keys}, name=key)
            kept = labels.index[_any_of(labels, wanted, form[key], options, account)]
            found.spread.keys, account.chosen[key] = {i: keys[i] for i in kept}, wanted
            continue
        at = [i for i, text in enumerate(header) if text == key][:1] or found.places.get(key)
        at = at or [i for i, text in enumerate(header) if squash(text) == squash(key)][:1]
        if not (at := at or found.places.get("date" if key == "year" else "")):
            raise TableError(f"where names {key!r}, but its columns are {[*filter(None, header)]}.")
        labels = cells[at].map(text_of).agg(" / ".join, axis=1) if at[1:] else cells[at[0]]
        column = found.read.get(at[0], Field(key, "number"))
        keep = _any_of(labels.rename(key), wanted, column, options, account)
        if (blank := ~keep & (labels == "")).any():
            account.assumptions.append(
                f"{key!r} is blank in {counted(blank.sum(), 'row')}, from row {blank.idxmax()}, "
                "which were left out. If they belong, fill it in."
            )
        account.left_out.append(f"{counted((~keep).sum(), 'row')} with another {key!r}")
        is_ours = found.places.get(column.name) == at and key != "year"
        cells, account.chosen[column.name if is_ours else key] = cells[keep], wanted
    return cells


def _any_of(
    cells: pd.Series, wanted: object, column: Field, options: ReadOptions, account: Account
) -> pd.Series:
    """Which cells say one of the values or, failing that, mean it, as "Pass 2" means 2."""
    texts = {cell: text_of(cell) for cell in cells.unique()}
    chosen, absent = set(), []
    for value in as_list(wanted):
        text = text_of(value if isinstance(value, float) else str(value))
        same = {cell for cell in texts if texts[cell].casefold() == text.casefold()}
        numbers = set(readings_as(column, text)[0].values())
        if column.kind in ("number", "whole") and not (same and column.kind == "number"):
            same |= {c for c in texts if numbers & set(readings_as(column, c)[0].values())}
        if not same and (column.kind == "date" or date_readings(text)):
            dates = {texts[cell]: date_readings(cell) for cell in texts}
            order = _dates.order_of(dates, str(cells.name), column.daily, options)
            days = {cell: str(dates[texts[cell]].get(order)) for cell in texts}
            same = {cell for cell, day in days.items() if text[:10] in (day, day[:4])}
        chosen |= same
        absent += [value] * (not same and not numbers)
    problem = f"under {cells.name!r}, which has {[*dict.fromkeys(texts.values())][:12]}."
    if not chosen:
        raise TableError(f"no row has {wanted!r} {problem}")
    account.assumptions += [f"no row has {absent} {problem}"] * bool(absent)
    return cells.isin(chosen)
