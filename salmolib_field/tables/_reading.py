"""The one reader: from a file and the wanted columns to a typed table, in four steps.

``_layout`` finds the table, ``_headers`` says which column is which, ``_rows`` sets aside what is
not data or not chosen, and ``_values`` reads the cells. Each reader then adds its own doubts.
"""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Unpack

import numpy as np
import pandas as pd

from salmolib import checks
from salmolib.progress import counted, working

from . import _cells, _choosing, _files, _headers, _rows
from . import units as known_units
from ._account import Account, open_account
from ._columns import Column, Field, Form, ReadOptions, TableError, TableWarning
from ._files import Source
from ._layout import Layout, find_table
from ._values import BLANK, Values
from ._words import squash

_PROBLEMS_SHOWN = 5


@dataclass(eq=False)
class Table:
    """What ``read_table`` found.

    ``frame`` is indexed by the row numbers of the file. ``headers`` says where each of its columns
    came from, and ``unread`` holds the cells of the file's other columns, by header.
    """

    frame: pd.DataFrame
    file_name: str
    headers: dict[str, str]
    unread: dict[str, pd.Series]
    _account: Account = field(default_factory=lambda: Account(""), repr=False)
    # A row with a column for each pass becomes several, so they are numbered afresh.
    _origins: pd.Series | None = field(default=None, repr=False)
    # The cells behind each column of the frame, as the file has them.
    _written: dict[str, pd.Series] = field(default_factory=dict, repr=False)

    def refuse(self, bad_rows: pd.Series, column: str, problem: str) -> None:
        """Raise TableError if any row is marked bad, naming the rows and the column."""
        if bad_rows.any():
            problems = [(row, self.headers[column], problem) for row in self._numbers(bad_rows)]
            raise TableError(f"{self.file_name}: {_listed(problems)}")

    def warn(self, assumption: str) -> None:
        """Raise a TableWarning about this file."""
        warnings.warn(f"{self.file_name}: {assumption}", TableWarning, stacklevel=3)

    def _refuse_mixed(self, divides: Callable[[str, pd.Series], bool], also: str = "") -> None:
        """Refuse a file of several series, if an unread column of labels ``divides`` it."""
        for header, cells in self.unread.items():
            labels = [*map(_cells.text_of, cells[cells != ""].unique())]
            if 1 < len(labels) < len(cells) and divides(header, cells):
                where = self._account.chosen | {header: labels[0]}
                raise TableError(
                    f"{self.file_name}: it mixes several series, with {labels[:8]} under "
                    f"{header!r}. Choose one, as in where={where}.{also.format(header)}"
                )

    def _numbers(self, marked: pd.Series) -> list[int]:
        """The file's numbers for the marked rows."""
        rows = marked.index[marked.to_numpy(bool)].sort_values()
        return list(rows if self._origins is None else self._origins[rows].unique())

    def _named(self, marked: pd.Series) -> str:
        return _rows.rows_named(self._numbers(marked))

    def _says(self, name: str, pattern: str) -> pd.Series:
        """Which rows have a cell in this column, ours or unread, that is wholly this pattern."""
        cells = self._written.get(name, self.unread.get(name, pd.Series()))
        found = [c for c in cells.unique() if re.fullmatch(pattern, _cells.text_of(c), re.I)]
        return cells.isin(found).reindex(self.frame.index, fill_value=False)

    def _drop(self, marked: pd.Series) -> None:
        rows = self.frame.index[marked]
        self.frame = self.frame.drop(rows)
        self.unread = {header: cells.drop(rows) for header, cells in self.unread.items()}

    def _leave_out(self, marked: pd.Series, what: str, why: str) -> None:
        """Drop rows, and say so. ``why`` follows their numbers."""
        if marked.any():
            assumption = f"{self._named(marked)} {why}"
            self._account.leave_out(len(self._numbers(marked)), what, assumption)
            self.warn(assumption)
            self._drop(marked)

    def _use(self, name: str, header: str) -> pd.Series:
        """The text of a column that turns out to matter."""
        self._account.used.setdefault(name, []).append(header)
        cells = self.unread.pop(header)
        return cells.map({cell: _cells.text_of(cell) for cell in cells.unique()})


def read_table(source: Source, wanted: Sequence[Column], **options: Unpack[ReadOptions]) -> Table:
    """Read the wanted columns of a CSV, TSV or Excel file, as the library's readers do.

    An optional column that is absent or wholly blank is left out. A column of whole numbers is of
    floats if it may have blanks. ``frame.attrs["simulated"]`` says whether any row has "simulated"
    in a column headed ``origin``, as the book's templates do.

    >>> import io
    >>> file = io.BytesIO(b"Autumn catch\\nFish;Length (cm)\\n007;5,2\\n")
    >>> wanted = [Column("fish", "text"), Column("length_mm", "number", "length", unit="mm")]
    >>> read_table(file, wanted).frame.to_dict("index")
    {3: {'fish': '007', 'length_mm': 52.0}}
    """
    columns = [Field(**{f.name: getattr(c, f.name) for f in fields(Column)}) for c in wanted]
    return read_form(source, Form(columns, leaves_totals=False), options)


def read_form(
    source: Source,
    form: Form,
    options: ReadOptions,
    narrow: Callable[[Layout, Account], None] = lambda *_: None,
) -> Table:
    """Read one kind of field sheet. ``narrow`` may set aside rows that hold other quantities."""
    _check_options(form, options)
    account = open_account(_files.name_of(source), source, form.columns)
    try:
        with working(f"Reading {account.file_name}"):
            layout = _lay_out(source, form, options, account)
            narrow(layout, account)
            table = _table(layout, form, options, account)
    except TableError as error:
        raise type(error)(f"{account.file_name}: {error}") from None
    for assumption in dict.fromkeys(account.assumptions):
        table.warn(assumption)
    return table


def _check_options(form: Form, options: ReadOptions) -> None:
    for option in options:
        checks.one_of("an option", option, ReadOptions.__annotations__)
    for option in ("columns", "units", "where"):
        if not isinstance(pairs := options.get(option, {}), Mapping):
            raise ValueError(f"{option} must be like {{our name: yours}}, not {pairs!r}")
    checks.one_of("decimal", options.get("decimal", "."), ".,")
    for option in ("day_first", "year_first"):
        checks.one_of(option, options.get(option, True), [True, False])
    names = [column.name for column in form.columns]
    for name, given in options.get("columns", {}).items():
        checks.one_of("each key of columns={our name: your header}", name, names)
        takes_several = form[name].kind in ("text", "name") or name in form.wide
        if given and not isinstance(given, str) and not takes_several:
            raise ValueError(f"{name} must come from one column, not {given!r}")
    for name, unit in options.get("units", {}).items():
        checks.one_of("each key of units", name, [c.name for c in form.columns if c.unit])
        if not known_units.named(str(unit), form[name].unit):
            known = known_units.kindred(form[name].unit)
            checks.one_of(f"the unit of {name}", unit, map(str, known))


def _lay_out(source: Source, form: Form, options: ReadOptions, account: Account) -> Layout:
    """Find the table, and the headers that could serve for each column."""
    grids = _files.grids(source, options.get("encoding"))
    account.sheets = [grid.sheet for grid in grids if grid.sheet]
    layout = find_table(grids, form, options)
    found, header = layout.found, layout.header
    account.sheet, account.header, account.rows = layout.grid.sheet, header, len(layout.rows)
    if not found.is_enough:
        account.used = {name: [header[i] for i in at] for name, at in found.places.items()}
        absent, remedy = _headers.what_is_missing(found, layout.filled())
        raise TableError(
            f"there is no column for {absent}. The likeliest header is row "
            f"{layout.header_rows[0]}: {[text[:40] for text in header if text][:30]}. {remedy}"
        )
    if not layout.rows:
        raise TableError("it has a header but no rows of data.")
    return layout


def _data(layout: Layout, account: Account) -> tuple[pd.DataFrame, dict[int, known_units.Unit]]:
    """Settle which header is which. Gives the rows to be read, and any units stated above them."""
    found, header, form = layout.found, layout.header, layout.found.form
    account.assumptions += _headers.settle(found, [*layout.rows.values()])
    account.assumptions += [
        f"{label!r} is {value!r} above the header, and that was taken for every row."
        for label, value in layout.titles.items()
    ]
    cells = pd.DataFrame(list(layout.rows.values()), list(layout.rows), dtype=object)
    units: dict[int, known_units.Unit] = {}
    while len(cells) and (stated := _rows.row_of_units(cells, found)) is not None:
        cells, units = cells[1:], units | stated
    cells = _rows.without_totals(cells, found, account)
    cells = _rows.filled_down(cells, found, account)
    if cells.empty:
        raise TableError("it has a header but no rows of data.")
    cells = _choosing.chosen_rows(cells, found, account)
    places = {c.name: found.places[c.name] for c in form.columns if c.name in found.places}
    if found.spread:
        places[found.spread.value] = list(found.spread.keys)
        if labels := found.spread.names[1:]:
            account.steps.append(f"Their headers gave the {' and '.join(labels)}.")
        account.assumptions += filter(None, [found.spread.assumption])
    account.used = {name: [header[i] for i in at] for name, at in places.items()}
    return _rows.with_units(cells, found, account), units


def _table(layout: Layout, form: Form, options: ReadOptions, account: Account) -> Table:
    found, header, spread = layout.found, layout.header, layout.found.spread
    cells, units = _data(layout, account)

    def under(index: int) -> pd.Series:
        return cells[index].rename(header[index])

    read = found.read
    for i in spread.keys if spread else ():
        read[i] = replace(read[i], may_be_blank=True, codes_from=min(read[i].codes_from, 999))
    values = Values(layout.grid, options, account, [(c, under(i)) for i, c in read.items()])
    frame = pd.DataFrame(
        {
            column.name: values.read(column, *map(under, at), unit=units.get(at[0]))
            for column in counted(form.columns, "Reading the columns")
            if (at := found.places.get(column.name))
        },
        cells.index,
    )
    unread = {text: under(i) for i, text in enumerate(header) if i not in read and text}
    headers = {name: " / ".join(used) for name, used in account.used.items()}
    written = {name: cells[at[0]] for name, at in found.places.items()}
    origins = None
    if spread:  # a row for each of its cells
        side_by_side = [values.read(read[i], under(i), unit=units.get(i)) for i in spread.keys]
        origins = pd.Series(cells.index.repeat(len(spread.keys)))
        frame = frame.loc[origins].reset_index(drop=True)
        frame[spread.value] = np.column_stack(side_by_side).ravel()
        written = {name: column[origins].reset_index(drop=True) for name, column in written.items()}
        written[spread.value] = pd.Series(cells[list(spread.keys)].to_numpy().ravel())
        for name in spread.names[1:]:
            labels = [key.get(name, "") for key in spread.keys.values()]
            row = [layout.header_rows[-1]] * len(labels)
            keys = values.read(form[name], pd.Series(labels, row, object, headers[spread.value]))
            frame[name] = np.tile(keys.to_numpy(), len(cells))
            written[name] = pd.Series(labels * len(cells))
            headers[name] = headers[spread.value]
        unread = {text: column[origins].reset_index(drop=True) for text, column in unread.items()}
    _refuse_bad_values(values, frame, layout)

    for column in (column for column in form.columns if column.name in frame):
        blank = frame[column.name].isna()
        if blank.all() and not column.required and not (spread and column.name == spread.value):
            del frame[column.name]
        elif column.kind == "whole" and not column.may_be_blank and not blank.any():
            frame[column.name] = frame[column.name].astype("int64")
    frame.attrs["simulated"] = _has_simulated_rows(unread, account)
    return Table(frame, account.file_name, headers, unread, account, origins, written)


def _has_simulated_rows(unread: dict[str, pd.Series], account: Account) -> bool:
    origins = [header for header in unread if squash(header) == "origin"]
    marks = {squash(cell) == "simulated" for header in origins for cell in unread[header].unique()}
    if True in marks:
        account.used["origin"] = origins
    if len(marks) > 1:
        account.assumptions.append(
            "rows whose origin is 'simulated' are mixed with others. Delete them."
        )
    return True in marks


def _refuse_bad_values(values: Values, frame: pd.DataFrame, layout: Layout) -> None:
    """Ask about every doubtful unit and the first bad cells, all in one message."""
    lines = []
    if values.questions:
        doubts = "; ".join(f"the column {doubt}" for doubt, _ in values.questions.values())
        example = {name: guess for name, (_, guess) in values.questions.items()}
        lines.append(
            f"{doubts}. Say which unit is right, even if it is ours, as in units={example}."
        )
    if values.problems:
        lines += [_listed(values.problems), _remedy(min(values.problems), layout)]
        if "pass" in frame and (others := frame["pass"].isna()).any() and not others.all():
            where = values.account.chosen | {"pass": sorted({*map(int, frame["pass"].dropna())})}
            lines.append(f"If rows that are not passes should be left out, give where={where}.")
    if lines:
        raise TableError("\n".join(lines).strip())


def _listed(problems: list[tuple[int, str, str]]) -> str:
    shown = sorted(problems)[:_PROBLEMS_SHOWN]
    lines = [f"row {row}, column {header!r}: {problem}." for row, header, problem in shown]
    if len(problems) > len(shown):
        lines[-1] += f" There are {len(problems) - len(shown):,} more bad cells."
    return "\n".join(lines)


def _remedy(first: tuple[int, str, str], layout: Layout) -> str:
    """The likeliest cure for the first bad cell."""
    number, header, problem = first
    row = layout.rows.get(number, [0.0])
    if not any(_cells.number_readings(cell)[0] or _cells.date_readings(cell) for cell in row):
        return f"If row {number} is a note, a second header or a row of units, delete it."
    if problem == BLANK:
        return "Fill it in or, if the row is a total or a summary, delete it."
    if re.search(r"[.:] [A-Za-z]", problem):  # it gives its own advice
        return ""
    for name, indices in layout.found.places.items():
        if layout.header[indices[0]] == header and layout.found.can_spare(name):
            return f"Correct it. If this column is not {name}, give columns={{{name!r}: None}}."
    return "Correct it in the file."
