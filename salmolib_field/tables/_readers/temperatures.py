"""Read water temperatures: a logger's export, a gauge's record, or a column for each logger."""

import re
import statistics
import unicodedata
from dataclasses import replace
from typing import Unpack

import pandas as pd

from salmolib_field.tables._account import counted
from salmolib_field.tables._columns import Cell, Field, Filled, Form, ReadOptions, Spread
from salmolib_field.tables._files import Source
from salmolib_field.tables._headers import ALIAS, holds, numbers_in, sample, strength
from salmolib_field.tables._readers.fields import DATE, SITE
from salmolib_field.tables._reading import Table, read_form
from salmolib_field.tables._words import squash, vocabulary, words_of

_NOT_THE_WATER = "air soil dew sd std stdev se range flag qc qf internal"
_HIGHEST, _LOWEST = vocabulary("max maximum tmax high"), vocabulary("min minimum tmin low")
_PLAIN = vocabulary("daily water stream river mean avg average deg c f")
_TEMPERATURE = Field(
    "temperature_c",
    "number",
    "temperature, temp, water temperature, water temp, mean temperature, mean temp, "
    "average temperature, average temp, avg temp, mean water temperature, mean water temp",
    hints="wtemp, tmean, tavg, tw, wt, temperature mean, temp avg, temperature average",
    unless=" ".join([_NOT_THE_WATER, *_HIGHEST, *_LOWEST]),
    evident=lambda header, cells: _PLAIN.issuperset(words_of(header)) and _are_temperatures(cells),
    may_be_blank=True,
    limits=(-2, 40),
    unit="C",
    typical=(-2, 31),
    codes_from=88,
)
_AT_A_PLACE = replace(_TEMPERATURE, unless=f"{_NOT_THE_WATER} max maximum min minimum")
_OTHER_MEDIA = vocabulary("air soil")
_NOT_LOGGERS = vocabulary(
    f"{_NOT_THE_WATER} year month day hour time date week doy julian index record row count n mean "
    "average avg median flow discharge cfs depth level stage height ph oxygen do conductivity "
    "turbidity light lux intensity battery batt volts pressure rain rainfall precipitation "
    "humidity latitude longitude lat lon elevation salinity max maximum min minimum tmax tmin"
)
_TEMPERATURE_WORDS = re.compile(
    r"[(\[]\W*(?:deg\w*\W*|[oº])?[cf]\s*[)\]]|(?:[°º*]|deg[a-z]*)\W*[cf]\b|"
    r"(?:(?:mean|water|avg)[\W_]*)*temp(?:erature)?(?:[\W_]*(?-i:[CFcf])$)?",
    re.IGNORECASE,
)


def _logger(header: str) -> str:
    """A header without its words for temperature: "Mill" from "Mill temp (°C)"."""
    header = unicodedata.normalize("NFKC", header.replace("º", "°"))
    if labelled := re.search(r"LBL: *([^,)]+)", header) or re.search(r"SEN S/N: *(\w+)", header):
        return labelled[1].strip()
    if coded := re.fullmatch(r"(.+?)_0001[01](_\d+)?", header):
        return coded[1]
    name = re.sub(r"[_ ][CF]$", "", header) if re.search("temp.{4,}$", header, re.I) else header
    name = re.sub(r"[(\[]\W*[)\]]", "", _TEMPERATURE_WORDS.sub("", name))
    return re.sub(r"^\((.*)\)$", r"\1", " ".join(name.split()).strip(" ,:_-."))


def _spread(header: list[str], filled: Filled, named: set[str]) -> Spread | None:
    """A column for each logger, headed by its site."""
    numeric = [i for i, text in enumerate(header) if text and _are_temperatures(sample(filled(i)))]
    said = {i: set(words_of(_logger(header[i]))) for i in numeric}
    if not any(strength(_TEMPERATURE, header[i]) > 0 or said[i] <= _PLAIN for i in numeric):
        ends = [i for i in numeric if _is_extreme(header[i])]
        if len(ends) == 2 and sum(holds(header[i], _HIGHEST) for i in ends) == 1:
            both = " and ".join(repr(header[i]) for i in ends)
            doubt = f"it has no daily mean, so the middle of {both} was used."
            return Spread("temperature_c", {i: {} for i in ends}, doubt)
    # "High Bridge" is a place, but "Daily high" is not.
    numeric = [i for i in numeric if not (_is_extreme(header[i]) or said[i] & _OTHER_MEDIA)]
    labelled = [i for i in numeric if strength(_AT_A_PLACE, header[i]) != 0]
    loggers = labelled or [
        i
        for i in numeric
        if squash(header[i]) not in ("", "no", "id", "long") and not holds(header[i], _NOT_LOGGERS)
    ]
    names = [_logger(header[i]) for i in loggers]
    if len(set(names)) < max(len(names), 2) or "site" in named:
        return None
    if not all(names) and any(strength(_TEMPERATURE, header[i]) >= ALIAS for i in loggers):
        return None
    keys = {i: {"site": name or header[i]} for i, name in zip(loggers, names, strict=True)}
    if labelled or all(_TEMPERATURE._unit_in(header[i]) for i in loggers):
        return Spread("temperature_c", keys)
    return Spread(
        "temperature_c",
        keys,
        f"{names} were read as sites, and their numbers as water temperatures. If only one is "
        f"that, give columns={{'temperature_c': {header[loggers[0]]!r}}}.",
    )


def _is_extreme(header: str) -> bool:
    found = set(words_of(header)) - _PLAIN - {"temp", "temperature", "t"}
    return len(found) == 1 and found <= _HIGHEST | _LOWEST


def _are_temperatures(cells: list[Cell]) -> bool:
    numbers = numbers_in(_TEMPERATURE, cells)
    if not numbers or 2 * len(numbers) < len(cells):
        return False
    is_serial = len(numbers) > 3 and numbers[:4] == [1, 2, 3, 4]
    return not is_serial and -2 <= statistics.median(numbers) <= 100


_TEMPERATURES = Form(
    [
        replace(SITE, required=False, hints=f"{SITE.hints}, logger"),
        replace(DATE, aliases=f"{DATE.aliases}, day", daily=True),
        _TEMPERATURE,
    ],
    written_once={"site": ()},
    spread=_spread,
)


def _divider(table: Table) -> str:
    """The header of a column of labels, such as serial numbers, that every day has several of."""
    for header, cells in table.unread.items():
        is_label = cells.nunique() <= min(50, len(cells) / 2) and not holds(header, _NOT_LOGGERS)
        if is_label and cells.groupby(table.frame["date"]).nunique().median() > 1:
            return header
    return "its header"


def read_temperatures(source: Source, **options: Unpack[ReadOptions]) -> pd.DataFrame:
    """Read a row a day: ``date``, the water's ``temperature_c`` and optionally ``site``.

    Days may be absent or blank. Several readings on one day are averaged, with a warning. A HOBO
    logger's export, a USGS gauge's RDB file and a sheet with a column for each site are read as
    they are.
    """
    table = read_form(source, _TEMPERATURES, options)
    readings = table.frame
    if "agency_cd" in table.unread and "site" in readings and readings["site"].nunique() == 1:
        del readings["site"], table._account.used["site"]  # a lone gauge's number names no site
    rows = len(readings)
    if table._origins is not None and " / " not in table.headers.get("site", ""):
        # The day's two extremes are of no use singly.
        has_gap = readings["temperature_c"].isna().groupby(table._origins).transform("any")
        readings["temperature_c"], rows = readings["temperature_c"].mask(has_gap), rows // 2
    days = readings.groupby([c for c in ("site", "date") if c in readings], as_index=False)
    if days.ngroups < rows:
        remedy = (
            f"If they come from different places, give columns={{'site': {_divider(table)!r}}}."
        )
        table.warn(
            f"its {rows:,} readings were averaged into {counted(days.ngroups, 'day')}. "
            + remedy * ("site" not in readings)
        )
    daily = days["temperature_c"].mean()
    daily.attrs = readings.attrs
    sites = f" at {counted(daily['site'].nunique(), 'site')}" if "site" in daily else ""
    table._account.contents = (
        f"{counted(daily['date'].nunique(), 'day')}{sites}, from {daily['date'].min():%Y-%m-%d} "
        f"to {daily['date'].max():%Y-%m-%d}"
    )
    return daily
