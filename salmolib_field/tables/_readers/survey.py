"""Read an electrofishing survey: a row a fish, a row a pass or a column for each pass."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Unpack

import numpy as np
import pandas as pd

from .. import units as known_units
from .._account import counted
from .._columns import Cell, DateOrderError, Filled, Form, ReadOptions, Spread, TableError, optional
from .._files import Source
from .._headers import holds, numbered_sets, numbers_in, sample
from .._reading import Table
from .._words import WORDS, parts, unjoined, vocabulary, words, words_of
from . import catches, fields, recaptures, visits

_COUNTINGS = ["first second third fourth fifth sixth", "one two three four five six"]
_COUNTINGS += ["a b c d e f", "i ii iii iv v vi"]
_ORDINALS = {word: n for names in _COUNTINGS for n, word in enumerate(names.split(), start=1)}
_BESIDE_A_PASS = WORDS.passes | WORDS.fillers | vocabulary("st nd rd th")
_BARE_PASS = re.compile(rf"(ef ?)?\d+(st|nd|rd|th|\.)?|{'|'.join(_ORDINALS)}")
_NOT_PASSES = WORDS.places | WORDS.effort | WORDS.not_passes


def _pass_number(text: str) -> str | None:
    """The number in "2nd pass", "Run B", "second" or "2 of 3"."""
    text = re.sub(r"(?<=\d) ?(of|/) ?\d+$", "", text)
    rest = [word for word in words(text) if word not in _BESIDE_A_PASS]
    if len(rest) != 1 or text.startswith("-"):
        return None
    return rest[0] if rest[0].isdigit() else str(_ORDINALS.get(rest[0], "")) or None


def _is_of_a_reach(header: str, numbers: list[float]) -> bool:
    unit = known_units.in_header(header, "m")
    in_metres = bool(unit and unit.size > 0.3 and unit.size * min(numbers) >= 5)
    return in_metres or holds(header, WORDS.places | {"sampled", "surveyed"})


def _key_of(header: str) -> dict[str, Cell]:
    """What a header such as "Pass 2", "C2", "Trout run 1", "Fry" or "60-69" says of its cells."""
    stem = parts(header)[0]
    binned = re.sub(r"^(length|size|fl|tl)\W*|[(\[]|[)\]]$", "", header.casefold()).strip()
    if fields.middle_of_bin(binned) and not re.fullmatch(r">?\d\+?", binned):  # "1+" is an age
        return {"length_mm": binned}
    known = _BESIDE_A_PASS | WORDS.catches
    found = [part for word in words(stem) for part in unjoined(word, known | frozenset(_ORDINALS))]
    key: dict[str, Cell] = {}
    label = " ".join(parts(header)).strip(" )]")
    if numbered := re.search(r"\b(?:pass|run|p|r)\W*(\d+)(?!\+)", label):
        key["pass"], label = numbered[1], label.replace(numbered[0], " ")
    elif (WORDS.passes | WORDS.catches).intersection(found) or _BARE_PASS.fullmatch(stem):
        number = _pass_number(" ".join(word for word in found if word not in WORDS.catches))
        if number or found[-1] == "c":
            key["pass"], label = number or "3", parts(header)[1].strip(" )]")
    label = " ".join(word for word in label.split() if word not in known)
    if fields.FISH_NAMES.search(label):
        stages = [word for word in label.split() if catches.is_young(word) is not None]
        key["species"] = " ".join(word for word in label.split() if word not in stages)
        return key | ({"stage": stages[0]} if stages else {})
    if catches.is_young(label) is not None and not label.isdigit():
        return key | {"stage": label}
    if not set(words(label)) <= known | {"mm", "cm", "length", "lengths"}:
        return {}
    return key


def _spread(header: list[str], filled: Filled, named: set[str]) -> Spread | None:
    """A column of counts for each pass, species, stage or class of length."""
    if "pass" in named and named & {"count", "length_mm"}:
        return None
    keys = {index: key for index, text in enumerate(header) if text and (key := _key_of(text))}
    keys = {
        index: key
        for index, key in keys.items()
        if ("pass" in key) != ("pass" in named)
        and named.isdisjoint(key)
        and 2 * len(numbers_in(fields.COUNT, cells := sample(filled(index)))) >= len(cells)
    }
    if not keys and named.isdisjoint({"pass", "count", "length_mm"}):
        return _numbered(header, filled)
    # Beside "Pass 1 fry" and "Pass 1 parr", a plain "Pass 1" is their sum.
    most = max(map(len, keys.values()), default=0)
    keys = {index: key for index, key in keys.items() if len(key) == most}
    passes = sorted({int(key.get("pass", 1)) for key in keys.values()})
    is_repeated = len({tuple(key.items()) for key in keys.values()}) < len(keys)
    if len(keys) < 2 or is_repeated or passes != list(range(1, len(passes) + 1)):
        return None
    of_lengths = all({"mm", "cm", "length", "lengths"} & {*words_of(header[i])} for i in keys)
    if of_lengths and "pass" not in named:
        return Spread("length_mm", keys)
    return Spread("count", keys)


def _numbered(header: list[str], filled: Filled) -> Spread | None:
    """Columns such as "Fiske 1" to "Fiske 3" are passes, if no others fall as catches do."""
    spreads = []
    for at in numbered_sets(header):
        catch = [numbers_in(fields.COUNT, sample(filled(index))) for index in at]
        are_whole = all(numbers and not np.mod(numbers, 1).any() for numbers in catch)
        do_fall = (np.diff([*map(sum, catch)]) < 0).all()
        if are_whole and do_fall and not holds(header[at[0]], _NOT_PASSES):
            assumption = (
                f"{[header[index] for index in at]} were read as the catches of passes, as they "
                "fall. If they are something else, the estimates mean nothing."
            )
            keys = {index: {"pass": str(n)} for n, index in enumerate(at, start=1)}
            spreads.append(Spread("count", keys, assumption))
    return spreads[0] if len(spreads) == 1 else None


_SURVEY = Form(
    [
        fields.SITE,
        optional(fields.YEAR),
        optional(fields.DATE),
        fields.declared("pass", read=_pass_number),
        replace(fields.FISH_LENGTH, words=dict.fromkeys([*catches.NO_FISH, *catches.FRY], np.nan)),
        fields.declared("passes"),
        fields.declared("reach_length_m", suits=_is_of_a_reach),
        *map(fields.declared, ["area_m2", "stage"]),
        fields.SPECIES,
        fields.COUNT,
    ],
    either=[("year", "date"), ("length_mm", "count")],
    written_once={
        "site": (),
        "year": (),
        "date": ("year",),
        "pass": ("site", "year", "date"),
        "species": ("site", "year", "date"),
    },
    spread=_spread,
    wide=("pass", "count"),
    may_lack=("site", "year"),
    name="survey",
)
_RESULT = [
    *(column.name for column in _SURVEY.columns if column.name != "stage"),
    "young",
    "month",
    "put_back",
]


def read_survey(
    source: Source,
    passes: int | Mapping[Any, int] | None = None,
    species: str | Sequence[str] | None = None,
    **options: Unpack[ReadOptions],
) -> pd.DataFrame:
    """Read an electrofishing survey, one row a fish, for ``summarise_survey``.

    The file needs ``pass`` and ``length_mm``, which is blank for a fish that was not measured, and
    ``site`` and ``year`` (or ``date``) if it has several. With no year, the result has year 0. It
    may have ``passes``, ``reach_length_m``, ``area_m2``, ``species`` and ``count``: the number of
    fish that a row stands for, where 0 records an empty pass or site, and a blank beside a length
    is 1. A row that says "no fish" counts as 0.

    A sheet may instead have counts with no lengths, or a column for each pass, where a blank means
    that the pass was not made. A class such as 60-69 is read as its middle. A ``stage`` such as
    "fry" or "1+" says whether fish were ``young``, as does "fry" or "<70" for a batch's length.
    Totals, codes such as 999, a tag caught twice, and several reaches or visits under one name are
    dealt with, each with a warning. Visits of a mark–recapture study are marked ``put_back``.

    A pass that caught nothing leaves no rows, so say how many were made: in the file, or with
    ``passes``, which fills in wherever the file is silent. It is one number, or a mapping from a
    site or a (site, year) to a number. ``species`` counts the fish of one species, or of a list.
    """
    return read_visits(source, passes, species, options)[0]


def read_visits(
    source: Source,
    passes: int | Mapping[Any, int] | None,
    species: str | Sequence[str] | None,
    options: ReadOptions,
) -> tuple[pd.DataFrame, pd.Series]:
    """The survey, and which of its rows belong to a site that was visited twice in a year."""
    try:
        table = fields.read_dated(source, _SURVEY, options)
    except DateOrderError as error:
        # With one date to a visit only the year matters, and that is the same either way.
        table = fields.read_dated(source, _SURVEY, {**options, "day_first": True})
        visit = [name for name in ("site", "year") if name in table.frame]
        if (
            table.frame.groupby(visit)["date"].nunique().max() > 1
            or "date" in table._account.chosen
        ):
            raise error from None
        dates = table.frame.pop("date")
        table._account.steps.append("The day or the month could be first, so only years were used.")
        if (is_spring := (dates.dt.day <= 6) & (dates.dt.month <= 6)).any():
            table.frame["month"] = np.minimum(dates.dt.day, dates.dt.month).where(is_spring)
    if "length_mm" not in table.frame:
        table.frame["length_mm"] = np.nan
    visits.settle_lone_visit(table, options)
    catches.doubt_counts(table, options)
    catches.find_fry(table)
    catches.drop_sums_of_species(table, species)
    catches.drop_subtotals(table)
    visits.separate_places(table, options)
    stretches = visits.stretches_of(table)
    repeated = visits.separate_dates(table, stretches)
    if table._origins is not None:
        _settle_blanks(table)
    catches.settle_counts(table)
    recaptures.drop_tags(table, stretches)
    recaptures.find_marking(table)
    visits.settle_passes(table, passes)
    if species is None:
        visits.doubt_species(table)
    else:
        visits.keep_species(table, species)
    visits.doubt_visits(table, options)
    visits.find_season(table)
    catches.label_young(table)

    fish = table.frame
    caught = fish["count"].sum() if "count" in fish else len(fish)
    n_visits = fish.groupby(["site", "year"]).ngroups
    table._account.contents = f"{caught:,} fish in {counted(n_visits, 'visit')}"
    survey = fish[[name for name in _RESULT if name in fish]].reset_index(drop=True)
    return survey, repeated[fish.index].reset_index(drop=True)


def _settle_blanks(table: Table) -> None:
    """Say what each blank means in a sheet with a column for each pass, or for each class."""
    fish = table.frame
    value = "count" if "count" in fish else "length_mm"
    visit = [fish["site"], fish["year"]]
    by_pass = "pass" not in table._account.used
    if not by_pass:
        fish["count"] = fish["count"].fillna(0)
        return
    further = fish["pass"].max() + 1
    for header, cells in table.unread.items() if "pass" not in table._account.chosen else ():
        numbers = {
            _ORDINALS.get(word) or (word.isdigit() and int(word)) for word in words_of(header)
        }
        if (
            further in numbers
            and numbers_in(fields.COUNT, sample(cells))
            and not holds(header, WORDS.effort)
        ):
            table.warn(f"{header!r} was not read. If it is a catch, head it 'Pass {further}'.")
    blank = fish[value].isna()
    worded = table._says(value, "|".join([*catches.NO_FISH, *catches.FRY]))
    table.refuse(worded, value, "this is not a length: give each fish a row of its own")
    made = fish["pass"].mask(blank).groupby(visit).transform("max")
    unwritten = blank.groupby([*visit, fish["pass"]]).transform("all")
    if value == "count":
        table.refuse(
            unwritten & (fish["pass"] < made),
            value,
            "a pass is blank before one that is not: write 0 if it caught nothing",
        )
    stated = fish["passes"] if "passes" in fish else pd.Series(np.nan, fish.index)
    if (short := unwritten & made.notna() & stated.isna()).any():
        table.warn(
            f"in {table._named(short)} a blank pass was taken as not made. If it was made and "
            "caught nothing, write 0."
        )
    fish["passes"] = stated.fillna(made)
    table._leave_out(
        made.isna(),
        "with no catch written",
        "is blank for every pass, and was left out. If it caught nothing, write 0.",
    )
    fish = table.frame
    table._drop(fish[value].isna() | ((fish[value] == 0) & (fish["pass"] > fish["passes"])))
    if table.frame.empty:
        raise TableError(f"{table.file_name}: every pass is blank.")
