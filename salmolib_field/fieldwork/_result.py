"""What every workflow ends in: a figure, tables and notes."""

import inspect
import os
import shutil
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import wraps
from html import escape
from pathlib import Path
from typing import ParamSpec

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from salmolib import checks
from salmolib.basis import Basis
from salmolib.display import NO_MATHS, Shown
from salmolib.display import table as show_table
from salmolib.explorer import Explorer
from salmolib.files import write_whole
from salmolib_field.tables import accounts, table_bytes

_ROWS_SHOWN = 20
_NOTES_SHOWN = 8
_P = ParamSpec("_P")


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The outcome of a workflow. Put it last in a notebook cell to show it.

    Attributes:
        figure: The picture.
        tables: Every table in full, by name.
        headline: The few columns that are shown under the figure, with their ``caption`` and
            number ``formats``.
        notes: Whatever was assumed, doubted or left out. Read them before the numbers.
        reading: How each file was read: which column served for what, and what was left out.
        choices: The settings and options that gave this result.
    """

    figure: Explorer
    tables: Mapping[str, pd.DataFrame]
    headline: pd.DataFrame
    caption: str
    formats: Mapping[str, str]
    notes: tuple[str, ...] = ()
    reading: tuple[str, ...] = ()
    choices: str = ""

    @property
    def basis(self) -> Basis:
        """``"own-data"``, or ``"simulated"`` if any row came from a template."""
        return self.figure.basis

    def save(self, folder: str | os.PathLike[str], ending: str = ".csv") -> Path:
        """Save the figure, the notes and each table (``.csv`` or ``.xlsx``) in a new folder.

        Nothing is ever replaced: if the folder exists, a number is added to the name. Returns the
        folder that was made. Every table gains a ``basis`` column.
        """
        checks.one_of("ending", ending, [".csv", ".xlsx"])
        contents = self._contents(ending)
        target = first = Path(folder).expanduser().resolve()
        number = 1
        while target.exists():
            number += 1
            target = first.with_name(f"{first.name}-{number}")
        target.mkdir(parents=True)
        try:
            for name, content in contents.items():
                write_whole(target / name, content)
        except BaseException:
            shutil.rmtree(target, ignore_errors=True)
            raise
        return target

    def _contents(self, ending: str) -> dict[str, bytes]:
        lines = [f"Basis: {self.basis}", *self.reading, self.choices, self.figure.caption]
        notes = "".join(f"{line}\n" for line in [*lines, self.caption, *self.notes])
        return {"figure.png": self.figure.png(), "notes.txt": notes.encode()} | {
            f"{name}{ending}": table_bytes(table.assign(basis=self.basis), ending)
            for name, table in self.tables.items()
        }

    def _reading(self) -> Shown:
        paragraphs = (escape(account).split("\n") for account in self.reading)
        html = "".join(
            f"<p><b>{first}</b><br>{'<br>'.join(rest)}</p>" for first, *rest in paragraphs
        )
        html += f"<p>{escape(self.choices)}</p>"
        return Shown(as_plain_text(html), "\n".join([*self.reading, self.choices]))

    def _summary(self) -> Shown:
        caption = self.caption
        if len(self.headline) > _ROWS_SHOWN:
            caption += (
                f" These are the first {_ROWS_SHOWN} of {len(self.headline)} rows; save the result "
                "to get them all."
            )
        shown = self.headline.head(_ROWS_SHOWN)
        table = show_table(shown, caption=caption, basis=self.basis, formats=self.formats)
        items = [f"<li>{escape(note)}</li>" for note in self.notes]
        listed = f"<b>Notes</b><ul>{''.join(items[:_NOTES_SHOWN])}</ul>"
        if rest := items[_NOTES_SHOWN:]:
            listed += (
                f"<details><summary>{len(rest)} more</summary><ul>{''.join(rest)}</ul></details>"
            )
        html = table.html + as_plain_text(listed) * bool(items)
        return Shown(html, "\n".join([table.text, *self.notes]))

    def __repr__(self) -> str:
        return f"{self._reading()}\n{self._summary()}".strip()

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display(self._reading(), self.figure, self._summary())


def as_plain_text(html: str) -> str:
    """Keep MathJax from reading the dollar signs in a name as mathematics."""
    return f'<div class="{NO_MATHS}">{html}</div>'


def with_notes(workflow: Callable[_P, Result]) -> Callable[_P, Result]:
    """Put a workflow's warnings and accounts of reading in its result, to be shown and saved."""

    @wraps(workflow)
    def noted(*args: _P.args, **kwargs: _P.kwargs) -> Result:
        with warnings.catch_warnings(record=True) as caught, accounts() as read:
            warnings.simplefilter("always", UserWarning)
            result = workflow(*args, **kwargs)
        notes = [str(warning.message) for warning in caught] + list(result.notes)
        reading = tuple(str(account) for account in read if account.contents)
        call = inspect.signature(workflow).bind(*args, **kwargs)
        call.apply_defaults()
        chosen = [
            f"{name}={value!r}"
            for name, value in (call.arguments | call.kwargs).items()
            if value is not None and (name != "options" or call.kwargs.get(name))
            if not any(value is account.source for account in read)
        ]
        choices = f"Chosen: {', '.join(chosen)}."
        return replace(result, notes=tuple(dict.fromkeys(notes)), reading=reading, choices=choices)

    return noted


def visit_notes(sites: pd.DataFrame) -> list[str]:
    """Each flag once, with the visits that have it, so that a common one does not bury the rest."""
    notes = []
    for flag, rows in sites[sites["flag"] != ""].groupby("flag", sort=False):
        visits = [f"{r.site}, {r.year}".removesuffix(", 0") for r in rows.head(3).itertuples()]
        more = f" and {len(rows) - len(visits)} more" * (len(rows) > len(visits))
        notes.append(f"{'; '.join(visits)}{more}: {flag}")
    return notes


def from_zero(*values: ArrayLike) -> tuple[float, float]:
    """Axis limits that hold zero and every finite value."""
    numbers = np.concatenate([np.ravel(np.asarray(part, float)) for part in (*values, 0)])
    numbers = numbers[np.isfinite(numbers)]
    return 1.08 * float(numbers.min()), 1.08 * float(numbers.max()) or 1.0
