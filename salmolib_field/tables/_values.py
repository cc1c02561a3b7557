"""From cells to values, gathering every bad cell and every assumption on the way."""

import math
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _cells, _dates, _headers
from . import units as known_units
from ._account import Account
from ._cells import number_readings, readings_as, text_of, without_time
from ._columns import Cell, Field, ReadOptions, TableError, as_list
from ._files import Grid
from ._rows import DITTOS, rows_named
from ._words import parts, squash
from .units import Unit

_Written = dict[float, float]  # each value, and the number that the file has for it

BLANK = "the value is missing, and every row needs one"

# What values that are too small, or too large, for one of our units are likely to be in.
_IF_SMALL = {"mm": ["cm", "in"], "cm": ["m", "ft"], "cm/s": ["m/s", "ft/s"]}
_IF_LARGE = {"C": ["F"], "cm": ["mm"], "cm/s": ["mm/s"]}
_CODE = re.compile(r"-9|-?(88[8.]*|99[9.]*|99+[78])")
# How many times the next largest. A catch can well be several times that of another pass.
_STANDS_APART = {"number": 1.5, "whole": 5}


@dataclass
class Values:
    """Reads columns of cells. Each is a Series of the file's rows, named by its header.

    Attributes:
        problems: The row, header and fault of each bad cell.
        questions: What must be said about the units, by our name for the column.
    """

    grid: Grid
    options: ReadOptions
    account: Account
    columns: list[tuple[Field, pd.Series]]

    def __post_init__(self) -> None:
        self.codes = _codes(self.columns, self.options)
        self.decimal = self.options.get("decimal") or _decimal_mark(self.columns)
        self.problems: list[tuple[int, str, str]] = []
        self.questions: dict[str, tuple[str, str]] = {}

    def read(self, column: Field, *cells: pd.Series, unit: Unit | None = None) -> pd.Series:
        """The values of one column. Only a name can come from several."""
        if column.kind in ("text", "name"):
            return self._text(column, *cells)
        if column.kind == "date":
            return self._dates(column, *cells)
        return self._numbers(column, cells[0], unit)

    def _parse(self, column: Field, cells: pd.Series, parse: Callable[[Cell], Any]) -> pd.Series:
        """Parse each distinct cell once. ``parse`` gives None for a missing value."""
        codes, distinct = pd.factorize(cells.to_numpy())
        unused = not column.required and list(distinct) == [""]
        values = np.full(len(distinct), None)
        faults = {}
        for code, cell in enumerate(distinct):
            try:
                values[code] = parse(cell)
            except ValueError as error:
                faults[code] = f"{text_of(cell)[:40]!r} {error}"
            else:
                if values[code] is None and not (column.may_be_blank or unused):
                    faults[code] = BLANK
        bad = np.flatnonzero(np.isin(codes, list(faults)))
        self.problems += [(cells.index[i], str(cells.name), faults[codes[i]]) for i in bad]
        return pd.Series(values[codes], cells.index, dtype=object)

    def _is_missing(self, cell: Cell, header: str) -> bool:
        text = text_of(cell).casefold()
        return text in _cells.MISSING or text in self.codes.get(header, ())

    def _advice(self, column: Field, code: object) -> str:
        given = self.options.get("missing")
        others = dict(given) if isinstance(given, Mapping) else {}
        codes = [*as_list(others.get(column.name, [])), code]
        return f". If it means missing, give missing={others | {column.name: codes}}"

    def _text(self, column: Field, *columns: pd.Series) -> pd.Series:
        def parse(cell: Cell) -> str | None:
            if text_of(cell).casefold() in DITTOS:
                raise ValueError("stands for the name above: write that name in full")
            return text_of(cell) or None  # only a blank is missing: "NA" may be a site

        first, *others = (self._parse(column, cells, parse) for cells in columns)
        text = first.str.cat(others, sep=" / ") if others else first
        counts = Counter(text.dropna())
        assumptions = self.account.assumptions
        accented = [name for name in counts if not name.isascii()]
        if accented and self.grid.guessed_encoding:
            doubt = (
                f"it is not UTF-8, and in the Western Windows code page it has {accented[0]!r}. "
                "If that is wrong, give its code page, as in encoding='cp1251', or save it as "
                "CSV UTF-8."
            )
            if re.search(r"[^\0-\x7f]{4}|\ufffd", " ".join(accented)):  # no Western word has this
                raise TableError(doubt)
            assumptions.append(doubt)
        if column.kind == "name":
            usual: dict[str, str] = {}
            spelling = {n: usual.setdefault(n.casefold(), n) for n, _ in counts.most_common()}
            if changed := {old: new for old, new in spelling.items() if old != new}:
                assumptions.append(f"names that differ only in case were merged: {changed}.")
                text = text.map(spelling)
        alike: dict[str, str] = {}
        for name in text.dropna().unique():
            # Marks between digits matter: 1-11 is not 11-1.
            twin = alike.setdefault(squash(re.sub(r"(?<=\d)\W+(?=\d)", "x", name)), name)
            if twin != name:
                assumptions.append(
                    f"{twin!r} and {name!r} were kept apart. If they are one {column.name}, spell "
                    "them alike."
                )
        return text.infer_objects()

    def _numbers(self, column: Field, cells: pd.Series, stated: Unit | None) -> pd.Series:
        header = str(cells.name)
        ours = known_units.named(column.unit, column.unit)
        chosen = known_units.named(self.options.get("units", {}).get(column.name, ""), column.unit)
        unit = chosen or stated or column._unit_in(header)
        times = 1 if column.unit else known_units.multiple_in(header)
        as_written: _Written = {}
        units_seen = set()
        codes = {n for c in self.codes.get(header, ()) for n in number_readings(c)[0].values()}

        def parse(cell: Cell) -> float | None:
            meaning = column.words.get(text_of(cell).casefold())
            is_missing = self._is_missing(cell, header)
            if isinstance(meaning, str) and (not is_missing or squash(cell) == "none"):
                raise ValueError(meaning)
            if isinstance(meaning, float | int):
                return meaning
            if is_missing:
                return None
            number, own_unit = self._number(column, cell, header)
            if number in codes:
                return None
            theirs = own_unit or unit
            value = theirs.convert(number, ours) if theirs and ours else number * times
            as_written[value] = number
            units_seen.add(theirs)
            return value

        values = self._parse(column, cells, parse).astype(float).rename(header)
        if column.unit or times != 1:
            theirs = (
                " and ".join(sorted({str(u or column.unit) for u in units_seen})) or column.unit
            )
            self.account.units[column.name] = theirs or f"{times:g}s", column.unit
        values = self._plausible(column, values, as_written)
        if not chosen:
            self._doubt_unit(column, values, unit, None in units_seen)
        if column.name not in self.questions:
            self._check_limits(column, values, as_written)
        return values

    def _number(self, column: Field, cell: Cell, header: str) -> tuple[float, Unit | None]:
        readings, suffix = _possible(column, cell, header)
        if "decimal" in self.options:
            readings = {mark: value for mark, value in readings.items() if mark == self.decimal}
        unit = known_units.named(suffix, column.unit) if suffix else None
        if not readings or (suffix and not unit):
            is_a_word = re.fullmatch(r"[^\d=]{1,20}", text_of(cell)) and column.may_be_blank
            hint = self._advice(column, text_of(cell)) * bool(is_a_word)
            raise ValueError(f"is not a {'whole ' * (column.kind == 'whole')}number{hint}")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values())), unit
        # Only where semicolons part the cells is a lone point likely to mark thousands.
        if not self.decimal and ("," in str(cell) or self.grid.separator == ";"):
            raise ValueError(
                f"could be {readings['.']:g} or {readings[',']:g}: "
                "give the decimal mark, as decimal='.' or decimal=','"
            )
        return readings[self.decimal or "."], unit

    def _plausible(self, column: Field, values: pd.Series, as_written: _Written) -> pd.Series:
        """Name the values that stand apart and are not plausible. Blank those that are codes."""
        header, (least, most), (low, high) = str(values.name), column.limits, column.plausible
        like_codes = {v for v, number in as_written.items() if _CODE.fullmatch(f"{number:g}")}
        apart, beyond = {value for value in as_written if value < low}, high
        for value in sorted(as_written.keys() - apart):
            is_odd = value > high or (value in like_codes and value >= column.codes_from)
            if is_odd and value > beyond:
                apart.add(value)
            else:
                beyond = _STANDS_APART[column.kind] * value
        if column.codes_from < math.inf and self.codes.get(header) != []:
            for code in sorted(v for v in like_codes if v < least or (v in apart and v > low)):
                remedy = f" If it is real, give missing={ {column.name: []} }."
                self.account.assumptions.append(
                    f"in {rows_named(values.index[values == code])}, {as_written[code]:g} under "
                    f"{header!r} was taken to mean missing.{remedy * (least <= code <= most)}"
                )
                values = values.mask(values == code)
        if (doubted := values.isin(apart) & values.between(least, most)).any() and column.unit:
            first = as_written[value := values[doubted].iloc[0]]
            doubt = (
                f"in {rows_named(values.index[doubted])}, {first:g} under {header!r} was read as "
                f"{value:g} {column.unit}, which is unlikely. Check it, and its unit"
            )
            advice = self._advice(column, _plain(first)) * column.may_be_blank
            self.account.assumptions += [f"{doubt}{advice}."] * (self.codes.get(header) != [])
        return values

    def _doubt_unit(self, column: Field, values: pd.Series, unit: Unit | None, bare: bool) -> None:
        """``bare`` says that some numbers were written with no unit."""
        header = str(values.name)
        median = values[values != 0].median() if values.any() else math.nan
        is_small = median < column.typical[0]
        known = {str(each): each for each in known_units.kindred(column.unit)}
        if column.needs_unit and bare:
            doubt = f"{header!r} has no unit ({', '.join(known)})"
            self.questions[column.name] = doubt, column.unit
        elif unit and unit.times != 1 and column.unit not in ("m2", "cfs"):
            doubt = f"{header!r} could be in units of {unit}, or only rounded to the nearest {unit}"
            self.questions[column.name] = doubt, str(unit)
        elif is_small or median > column.typical[1]:
            guesses = (_IF_SMALL if is_small else _IF_LARGE).get(column.unit, [])
            quarters = [number % 0.125 == 0 for number in values.dropna() if number % 0.5]
            if "in" in guesses and (median < 4 or (quarters and all(quarters))):
                guesses = guesses[::-1]
            like = " or ".join(f"{known[g].word or g} ({g!r})" for g in guesses)
            doubt = (
                f"{header!r} has a median of {median:g} {column.unit}, so it looks like "
                f"{like or 'another unit'}"
            )
            self.questions[column.name] = doubt, [*guesses, column.unit][0]
        elif column.unit == "mm" and bare and values.max() < 100:
            self.account.assumptions.append(
                f"the column {header!r} has no unit, and was read as millimetres. If it is in "
                f"centimetres, give units={{{column.name!r}: 'cm'}}."
            )
        elif column.unit and bare and parts(header)[1] and _headers.strength(column, header) < 1:
            self.account.assumptions.append(
                f"{header!r} names no unit that is known, and was read as {column.unit}. If it is "
                f"in another, say which, as in units={{{column.name!r}: {column.unit!r}}}."
            )

    def _check_limits(self, column: Field, values: pd.Series, as_written: _Written) -> None:
        header, (low, high) = str(values.name), column.limits
        rule = f"from {low:g} to {high:g}" if high < math.inf else f"{low:g} or more"
        could_be_missing = column.may_be_blank and column.kind == "number"
        bad = values[(values < low) | (values > high)]
        is_mixed = column.unit and bad.nunique() > 3
        for row, value in bad.items():
            hint = self._advice(column, _plain(as_written.get(value, value)))
            if is_mixed:
                hint = ". If these rows are in another unit, convert them in the file"
            fault = f"{value:g} is not {rule} {column.unit}".strip() + hint * could_be_missing
            self.problems.append((row, header, fault))

    def _dates(self, column: Field, cells: pd.Series) -> pd.Series:
        header = str(cells.name)
        days = {c: without_time(c) * (not self._is_missing(c, header)) for c in cells.unique()}
        months = {} if column.daily else {c: _dates.mid_month(day) for c, day in days.items()}
        if months := {cell: day for cell, day in months.items() if day}:
            days |= months
            self.account.steps.append("A date with no day was put at the 15th of its month.")
            if all(re.fullmatch(r"\D+[0-2]\d|\D+3[01]", text_of(cell)) for cell in months):
                cell, day = months.popitem()
                doubt = f"{cell!r} was read as the month {day[:7]}. If it is a day, add its year."
                self.account.assumptions.append(doubt)
        readings = {day: _cells.date_readings(day) for day in dict.fromkeys(days.values())}
        order = _dates.order_of(readings, header, column.daily, self.options)
        self.account.assumptions += _dates.doubts(readings, order, self.options)

        def parse(cell: Cell) -> object:
            if not days[cell]:
                return None
            if not (dates := readings[days[cell]]):
                raise ValueError("is not a date such as 2024-10-03")
            if order not in dates:
                raise ValueError(f"is not a date with the {order} first, as the others are read")
            return dates[order]

        return self._parse(column, cells, parse).astype("datetime64[ns]")


def _plain(number: float) -> float:
    return int(number) if number.is_integer() else number


def _decimal_mark(columns: list[tuple[Field, pd.Series]]) -> str | None:
    """The mark in those numbers that can be read only one way, if they agree."""
    marks: set[str] = set()
    for column, cells in columns:
        for cell in cells.unique() if column.kind in ("number", "whole") else ():
            readings = _possible(column, cell, str(cells.name))[0]
            marks.update(readings if len(readings) == 1 else ())
    return marks.pop() if len(marks) == 1 else None


def _codes(columns: list[tuple[Field, pd.Series]], options: ReadOptions) -> dict[str, list[str]]:
    """The user's codes for a missing value, by header."""
    given, keys = options.get("missing", {}), {str(cells.name): c.name for c, cells in columns}
    if isinstance(given, Mapping):
        for key in given.keys() - {*keys, *keys.values()}:
            raise TableError(f"missing names {key!r}, but the columns read are {[*keys.values()]}.")
        codes = {h: as_list(given[k]) for h in keys for k in (keys[h], h) if k in given}
    else:
        # A zero is data wherever it can be, if there is a column in which it cannot.
        strict = [str(s.name) for c, s in columns if c.limits[0] > 0 and s.isin([0.0, "0"]).any()]
        others = [code for code in as_list(given) if str(code) != "0" or not strict]
        codes = {h: as_list(given) if h in strict else others or [""] * len(strict) for h in keys}
    return {h: [text_of(str(code)).casefold() for code in codes[h]] for h in codes}


def _possible(column: Field, cell: Cell, header: str) -> tuple[dict[str, float], str]:
    readings, unit = readings_as(column, cell)
    if column.kind == "whole":
        times = known_units.multiple_in(header)
        readings = {m: v for m, v in readings.items() if round(v * times, 9).is_integer()}
    return readings, unit
