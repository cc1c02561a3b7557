"""The columns that several kinds of sheet share, and reading a sheet that needs a year."""

import re
from typing import Any

import numpy as np
import pandas as pd

from .._cells import date_readings, number_readings, text_of
from .._columns import Cell, Field, Form, ReadOptions
from .._files import Source
from .._headers import holds
from .._reading import Table, read_form
from .._words import WORDS, declarations, vocabulary, words_of

NO_YEAR = 0

FISH_NAMES = re.compile("|".join(WORDS.fish_names), re.IGNORECASE)
_ANSWERS = dict.fromkeys(WORDS.yes, True) | dict.fromkeys(WORDS.no, False)
_OPEN_CLASS = re.compile(r"[<>≤≥]=? ?([\d.,]+ ?[a-z]*)|([\d.,]+) ?\+")
_BIN = re.compile(r"[\[(]?([\d.,]+?) ?(?:[-–—;]|to|, ) ?<?([\d.,]+)[\])]? ?([a-z]*)")
_CUT = re.compile(r"[\[(][\d.]+,[\d.]+[\])]")  # as R writes a class


def middle_of_bin(text: str) -> str | None:
    """The middle of a class such as "60-69" or "6-7 cm", or the one limit of ">200"."""
    if found := _OPEN_CLASS.fullmatch(text):
        return found[1] or found[2]
    if found := _BIN.fullmatch(text.replace(",", "-", 1) if _CUT.fullmatch(text) else text):
        low, high = (
            next(iter(number_readings(end)[0].values()), np.nan) for end in found.groups()[:2]
        )
        if low < high:
            return f"{(low + high) / 2:.4f} {found[3]}".strip()
    return None


def doubt_limits(table: Table) -> None:
    """Warn of a length such as ">200"."""
    lengths = table.frame.get("length_mm", pd.Series())
    if (limits := table._says("length_mm", _OPEN_CLASS.pattern) & lengths.notna()).any():
        table.warn(
            f"{table._written['length_mm'][limits.idxmax()]!r} under "
            f"{table.headers['length_mm']!r} has only one limit, and was read as that. For a "
            "better guess, write both limits."
        )


def answers(cells: pd.Series) -> pd.Series:
    """True where a cell says yes, False where it says no, and otherwise missing."""
    meanings = {cell: _ANSWERS.get(text_of(cell).casefold()) for cell in cells.unique()}
    return cells.map(meanings).astype("boolean")


def group_of(fish: pd.DataFrame, *names: str) -> pd.Series:
    """A number for each visit's every combination of those of these columns that there are."""
    keys = [name for name in ("site", "year", "date", *names) if name in fish]
    return fish.groupby(keys, dropna=False).ngroup()


def is_running(numbers: np.ndarray) -> bool:
    """Whether they mostly go up by one from each row to the next."""
    least = 0.6 if len(numbers) >= 8 else 1  # a short tally can rise by chance
    return len(numbers) >= 5 and (np.diff(numbers) == 1).mean() >= least


def _could_be_counts(header: str, numbers: list[float]) -> bool:
    values, found = np.array(numbers), set(words_of(header))
    if found & WORDS.tallies - {"total"}:
        return True
    if (len(values) > 2 and np.ptp(values) == 0 and values[0] > 1) or is_running(values):
        return False  # a setting of the shocker, or a numbering of the fish
    if found & {"frequency", "freq"}:
        return bool(values.min() <= 5)
    return "total" in found or len(values) > 3 or not (np.diff(values) == 1).all()


def _are_dates(header: str, cells: list[Cell]) -> bool:
    """A bare number such as 44000 could be a spreadsheet's date, but shows nothing."""
    written = (re.search(r"\D.*\D", str(cell)) and date_readings(cell) for cell in cells)
    return bool(cells) and all(written) and not holds(header, vocabulary(DATE.unless))


def declared(name: str, **changes: Any) -> Field:
    """A column as ``columns.toml`` describes it."""
    return Field(name, **declarations("columns")[name] | changes)


SITE, YEAR, SPECIES = map(declared, ["site", "year", "species"])
DATE = declared("date", evident=_are_dates)
FISH_LENGTH = declared("length_mm", read=middle_of_bin)
COUNT = declared(
    "count", suits=_could_be_counts, evident=lambda header, _: bool(FISH_NAMES.search(header))
)


def read_dated(source: Source, form: Form, options: ReadOptions) -> Table:
    """Read a table whose year may come from its date."""
    table = read_form(source, form, options)
    frame = table.frame
    if "year" not in table.headers and "date" not in table.headers:
        frame["year"] = NO_YEAR
    if "year" not in frame and "date" not in frame:
        blank = "year" if "year" in table.headers else "date"
        table.refuse(pd.Series(True, frame.index), blank, "it is blank: fill it in")
    year = frame.get("year", pd.Series(np.nan, frame.index))
    if "date" in frame:
        year = year.fillna(frame["date"].dt.year)
        if (odd := (year - frame["date"].dt.year).abs() > 0).any():
            table.warn(
                f"in {table._named(odd)} the date is in another year. The year column was used."
            )
    table.refuse(year.isna(), "year" if "year" in frame else "date", "it is blank: fill it in")
    frame["year"] = year.astype("int64")
    return table
