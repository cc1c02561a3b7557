"""Read a river's annual series, and the lengths of its captives."""

from dataclasses import replace
from typing import Any, Unpack

import pandas as pd

from salmolib_field.tables._columns import DateOrderError, Field, Form, ReadOptions, optional
from salmolib_field.tables._files import Source
from salmolib_field.tables._headers import strength
from salmolib_field.tables._readers import catches
from salmolib_field.tables._readers.fields import (
    COUNT,
    DATE,
    FISH_LENGTH,
    SPECIES,
    YEAR,
    read_dated,
)
from salmolib_field.tables._readers.visits import looks_like_species
from salmolib_field.tables._reading import read_form

_AMOUNT: dict[str, Any] = {
    "limits": (0, 1e9),
    "words": {"nil": 0, "none": "is ambiguous: write 0, or leave it blank if it is not known"},
    "codes_from": 9999,
}
_ANNUAL = Form(
    [
        YEAR,
        Field(
            "adults",
            "number",
            "adult count, adult abundance, spawners",
            hints="adult, escapement, adult returns, adults counted, adult total, adult steelhead",
            unless="percent per mean length",
            may_be_blank=True,
            **_AMOUNT,
        ),
        optional(
            Field(
                "captives_released",
                "whole",
                "captives, released",
                hints="captive",
                only="reared total count n juveniles",
                **_AMOUNT,
            )
        ),
        optional(
            Field(
                "translocated",
                "whole",
                "translocations, fish translocated",
                hints="relocated, translocation",
                only="total count n juveniles",
                **_AMOUNT,
            )
        ),
        optional(
            Field(
                "flow_cfs",
                "number",
                "flow, streamflow, discharge",
                only="river stream sep sept september 30",
                unit="cfs",
                needs_unit=True,
                **_AMOUNT,
            )
        ),
    ]
)
_CAPTIVES = Form(
    [optional(YEAR), optional(DATE), replace(FISH_LENGTH, may_be_blank=False), COUNT],
    either=[("year", "date")],
    written_once={"year": (), "date": ("year",)},
)


def read_annual_series(source: Source, **options: Unpack[ReadOptions]) -> pd.DataFrame:
    """Read the annual counts and flows, a row a ``year``.

    ``adults`` and ``captives_released`` belong to that year's winter and spring, ``translocated``
    to its summer, and ``flow_cfs`` to 30 September. A blank is not known, so write 0 for none. Any
    of the last three columns may be absent, and is then not known in any year.
    """
    table = read_form(source, _ANNUAL, options)
    table.refuse(table.frame["year"].duplicated(), "year", "this year already has a row")
    names = [column.name for column in _ANNUAL.columns]
    if absent := [name for name in names if name not in table.frame]:
        example = dict.fromkeys(absent, "its header")
        table.warn(f"it has no values for {absent}. If it should, give columns={example}.")
    table._account.contents = (
        f"the years {table.frame['year'].min()} to {table.frame['year'].max()}"
    )
    return table.frame.reindex(columns=names).sort_values("year", ignore_index=True)


def read_captive_lengths(source: Source, **options: Unpack[ReadOptions]) -> pd.DataFrame:
    """Read a row a captive fish: ``year`` (or ``date``) of release, and ``length_mm`` then.

    A row with a ``count`` stands for that many fish.
    """
    try:
        table = read_dated(source, _CAPTIVES, options)
    except DateOrderError:  # the year is the same either way
        table = read_dated(source, _CAPTIVES, {**options, "day_first": True})
    blank = table.frame["length_mm"].isna()
    table._leave_out(blank, "with no length", "has no length, and was left out.")
    fish = table.frame
    catches.doubt_counts(table, options)
    catches.settle_counts(table)
    for header, cells in table.unread.items():
        if looks_like_species(cells) or (strength(SPECIES, header) > 0 and cells.nunique() > 1):
            table.warn(f"{header!r} names several species, and all were read. Delete the others.")
    rows = fish.index.repeat(fish.get("count", 1))
    table._account.contents = f"{len(rows):,} fish"
    return fish.loc[rows, ["year", "length_mm"]].reset_index(drop=True)
