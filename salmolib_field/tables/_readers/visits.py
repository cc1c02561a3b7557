"""Which rows make one visit, how many passes it had, and which species is counted."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from salmolib import checks

from .._cells import date_readings, text_of
from .._columns import ReadOptions, TableError, as_list
from .._headers import holds, strength, suits
from .._reading import Table
from .._words import WORDS, squash, vocabulary
from .catches import is_young
from .fields import FISH_LENGTH, FISH_NAMES, NO_YEAR, SITE, SPECIES

_PLACE = replace(SITE, hints=f"{SITE.hints}, tributary, segment, subreach, zone")
_PLACE = replace(_PLACE, unless=f"{SITE.unless} capture habitat")
_SPECIES_CODES = re.compile("rb|rt|bn|bt|bk|ct|sh")
_OTHER_GEAR = r"trap|seine|fyke|gill.?net|snorkel|angl"
_WITHIN_A_CATCH = WORDS.stretches | WORDS.within_a_catch


def _text(cells: pd.Series) -> pd.Series:
    """The cells in one spelling, with NaN for a blank."""
    return cells.map({cell: squash(text_of(cell)) or np.nan for cell in cells.unique()})


def visit_name(site: str, year: int) -> str:
    return site if year == NO_YEAR else f"{site}, {year}"


def _split_visit(fish: pd.DataFrame, labels: pd.Series) -> str:
    """A visit that has more than one of these labels, or an empty string."""
    kinds = labels.groupby([fish["site"], fish["year"]]).nunique()
    return visit_name(*kinds.idxmax()) if kinds.max() > 1 else ""


def settle_lone_visit(table: Table, options: ReadOptions) -> None:
    """A sheet with no site or no year has only one, unless an unread column says otherwise."""
    fish, given = table.frame, options.get("columns", {})
    lacks = {"site": "site" not in fish, "year": (fish["year"] == NO_YEAR).all()}
    for header, cells in table.unread.items() if any(lacks.values()) else ():
        is_year = pd.to_numeric(cells, errors="coerce").between(1950, 2100).all()
        passes = fish["pass"].groupby(cells).agg(["min", "max"])
        has_runs = len(passes) > 1 and ((passes["min"] == 1) & (passes["max"] > 1)).all()
        is_place = has_runs and (cells != "").all() and not looks_like_species(cells)
        name = "year" if is_year else "site" if is_place else ""
        if lacks.get(name) and name not in given and not holds(header, _WITHIN_A_CATCH):
            raise TableError(
                f"{table.file_name}: there is no column for {name}. If it has only one, give "
                f"columns={ {name: None} }. If it is {header!r}, give columns={ {name: header} }."
            )
    if lacks["site"]:
        fish["site"], table._account.used["site"] = "Site", []
    if absent := [name for name in lacks if lacks[name]]:
        table._account.steps.append(f"It names no {' or '.join(absent)}, so it has one.")


def stretches_of(table: Table) -> pd.Series | None:
    """The pool or riffle of each row, where a site is fished one of them at a time."""
    headers = [h for h in table.unread if holds(h, WORDS.stretches, vocabulary("type length area"))]
    return table.unread[headers[0]].astype(str) if headers else None


def separate_places(table: Table, options: ReadOptions) -> None:
    """Add to the site's name any column that shows one visit to be of several places."""
    fish = table.frame
    if "site" in options.get("columns", {}) or "site" not in table.headers:
        return
    for header in [header for header in table.unread if strength(_PLACE, header) > 0]:
        labels = _text(table.unread[header])
        starts = fish["pass"].groupby([fish["site"], fish["year"], labels]).min()
        visit = _split_visit(fish, labels)
        if visit and labels.notna().all() and (starts == 1).mean() > 0.9:
            alone = table._account.used["site"][0]
            fish["site"] = fish["site"] + " / " + table._use("site", header)
            table.warn(
                f"{visit} has more than one {header!r}, so they were kept apart, as by columns="
                f"{{'site': {table._account.used['site']}}}. To pool them, give "
                f"columns={{'site': {alone!r}}}."
            )


def separate_dates(table: Table, stretches: pd.Series | None) -> pd.Series:
    """Give each of a site's visits in one year its own name. Returns the rows that were renamed.

    A visit may last several days. The next begins with a first pass, after a day or more off.
    """
    fish = table.frame
    began = pd.Series(pd.NaT, fish.index, "datetime64[ns]")
    if "date" in fish:
        days = fish.groupby(["site", "year"])["date"].transform("nunique")
        for _, rows in fish[days > 1].groupby(["site", "year"]):
            starts = _starts(table, rows, stretches)
            if len(starts) > 1:
                latest = starts.searchsorted(rows["date"].ffill().bfill(), "right") - 1
                began[rows.index] = starts[latest]
    if (renamed := began.notna()).any():
        site, year = fish.loc[renamed, ["site", "year"]].iloc[0]
        fish.loc[renamed, "site"] += " / " + began[renamed].dt.strftime("%Y-%m-%d")
        table.warn(
            f"{site}, {year} begins again with a first pass on another {table.headers['date']!r}, "
            f"so each visit was named by its date, as in {fish['site'][renamed].iloc[0]!r}. If "
            "they are one visit, give its rows one date."
        )
    return renamed


def _starts(table: Table, rows: pd.DataFrame, stretches: pd.Series | None) -> pd.DatetimeIndex:
    days = [day for _, day in rows.groupby("date")]
    starts = [days[0]["date"].iloc[0]]
    for before, day in pairwise(days):
        site, date = day["site"].iloc[0], day["date"].iloc[0]
        if day["pass"].min() > 1:
            continue
        if (date - before["date"].iloc[0]).days > 1:
            if stretches is None or set(stretches[day.index]) & set(stretches[before.index]):
                starts.append(date)
        elif stretches is None and before["pass"].max() > 1:
            pooled = f"{site} on {date:%Y-%m-%d} and the day before was taken as one visit."
            if rows["pass"].is_monotonic_increasing:  # written down as one run of passes
                table._account.steps.append(pooled)
            else:
                joined = [*table._account.used["site"], table.headers["date"]]
                table.warn(f"{pooled} To keep the days apart, give columns={{'site': {joined}}}.")
    return pd.DatetimeIndex(starts)


def doubt_visits(table: Table, options: ReadOptions) -> None:
    """Warn of a visit that may pool several, or that was measured in another unit."""
    fish = table.frame
    visits = [fish["site"], fish["year"]]
    is_chosen = "site" in options.get("columns", {})
    named = "put_back" in fish  # its runs are no visits of their own
    for header, cells in table.unread.items() if not named else ():
        by_name = strength(_PLACE, header) > 0 or holds(header, WORDS.occasions, vocabulary("time"))
        if not by_name and (is_chosen or looks_like_species(cells)):
            continue
        if not (by_name or cells.nunique() <= len(cells) / 2):
            continue
        labels = _text(cells)
        # A label that belongs to one later pass cannot name a visit.
        starts = fish["pass"].groupby([*visits, labels]).min()
        is_split = starts.groupby(level=[0, 1]).transform("size") > 1
        can_be_visits = (starts[is_split] == 1).mean() > 0.5
        visit = _split_visit(fish, labels)
        gears = [c for c in cells.unique() if not re.search(_OTHER_GEAR, str(c), re.I)]
        if visit and holds(header, vocabulary("gear method")) and len(gears) < cells.nunique():
            where = table._account.chosen | {header: (gears or [*cells])[0]}
            remedy = f"To keep one, give where={where}."
        elif visit and can_be_visits and (by_name or _restarts(fish, labels, header)):
            joined = [*table._account.used["site"], header]
            remedy = f"To keep them apart, give columns={ {'site': joined} }."
        else:
            continue
        named = True
        table.warn(f"{visit} has more than one {header!r}, and they were pooled. {remedy}")
    if not (named or is_chosen or table._origins is not None) and stretches_of(table) is None:
        _doubt_second_run(table)
    if fish["length_mm"].isna().all() and "count" in fish and not named:
        keys = [c for c in ("site", "year", "pass", "species", "stage") if c in fish]
        if (twice := fish.duplicated(keys)).any():
            remedy = "If the numbers are lengths, put (mm) in their headers."
            for header, cells in table.unread.items():
                if suits(FISH_LENGTH, header, list(cells[cells != ""])) and cells.nunique() > 3:
                    remedy = f"For lengths, give columns={{'length_mm': {header!r}}}."
                    break
            table.warn(
                f"{table._named(twice)} repeats a site and pass, and the counts were added. If it "
                f"is another visit or species, add a column that says so. {remedy}"
            )
    medians = fish["length_mm"].groupby(visits).median()
    if medians.min() < FISH_LENGTH.typical[0] and "length_mm" not in options.get("units", {}):
        table.warn(
            f"{visit_name(*medians.idxmin())} has a median length of {medians.min():g} mm. If that "
            "visit was measured in centimetres, convert it in the file."
        )


def _restarts(fish: pd.DataFrame, labels: pd.Series, header: str) -> bool:
    """Whether each label has a block of rows with its own run of passes, as a reach would."""
    visits = fish.groupby(["site", "year"]).ngroup()
    rows = pd.DataFrame({"visit": visits, "label": labels, "pass": fish["pass"]})
    rows = rows[labels.groupby(visits).transform("nunique") > 1]
    passes = rows.groupby(["visit", "label"])["pass"].agg(["min", "max"])
    most_are_whole = ((passes["min"] == 1) & (passes["max"] > 1)).mean() > 0.5
    if not most_are_whole:
        return False
    # "P1" is a place, but "pool" is a kind.
    if holds(header, WORDS.stretches | WORDS.samples, vocabulary("type")):
        are_places = rows["label"].astype(str).str.contains(r"\d").all()
        if are_places or (_in_blocks(rows) and "habitat" not in squash(header)):
            return True
    if _in_blocks(rows.drop(columns="pass")):
        return True
    # Or each pass lists one species or reach, and then the next. Labels that only follow from a
    # fish's size do so too in a sorted sheet, but their lengths do not overlap.
    if holds(header, _WITHIN_A_CATCH) or not _in_blocks(rows, least=3) or labels.isna().any():
        return False
    lengths = fish["length_mm"].groupby([rows["visit"], rows["label"]])
    overlap = lengths.min().groupby(level=0).max() < lengths.max().groupby(level=0).min()
    return bool(overlap.mean() > 0.5)


def _in_blocks(rows: pd.DataFrame, least: int = 1) -> bool:
    """Whether like rows stand together, in blocks of at least this mean size."""
    blocks = (rows != rows.shift()).any(axis=1).sum()
    return bool(blocks <= min(1.2 * len(rows.drop_duplicates()), len(rows) / least))


def _doubt_second_run(table: Table) -> None:
    """Warn where the passes start again, with fish of the same sizes and no column to say why."""
    fish = table.frame.dropna(subset="length_mm")
    keys = [name for name in ("site", "year", "date", "species", "stage") if name in fish]
    visit = fish.groupby(keys, dropna=False).ngroup()
    starts = fish["pass"].groupby(visit).diff() < 0
    if not starts.any():
        return
    runs = fish.groupby([visit, starts.groupby(visit).cumsum()])
    is_whole = (runs["pass"].nunique() > 1) & (runs["pass"].min() == 1) & (runs.size() >= 8)
    low, high = (runs["length_mm"].quantile(q).groupby(level=0) for q in (0.25, 0.75))
    alike = (low.max() < 1.2 * low.min()) & (high.max() < 1.2 * high.min())
    alike &= is_whole.groupby(level=0).all()
    if (again := starts & visit.map(alike)).any():
        table.warn(
            f"{table._named(again)} begins again at "
            "pass 1, and was pooled with the rows above. If it is another visit or reach, give it "
            "another site name; if a copy, delete it."
        )


def find_season(table: Table) -> None:
    """Without dates, a column of months or seasons can still show that a visit was in spring."""
    for header in [header for header in table.unread if "date" not in table.frame]:
        cells = _text(table.unread[header])
        if squash(header) == "month":
            first_days = {name: date_readings(f"2000-{name}-1") for name in cells.dropna().unique()}
            months = {name: day["year"].month for name, day in first_days.items() if day}
            if min(months.values(), default=12) <= 6:
                table._use("month", header)
                table.frame["month"] = cells.map(months).astype(float)
        elif holds(header, WORDS.occasions) and (cells == "spring").any():
            table.warn(
                f"{table._named(cells == 'spring')} is from spring, when this year's young may be "
                "unhatched or too small to catch. The shortest class may then be a year old."
            )


def looks_like_species(cells: pd.Series) -> bool:
    names = [cell for cell in cells.unique() if isinstance(cell, str) and cell]
    known = [n for n in names if FISH_NAMES.search(n) or _SPECIES_CODES.fullmatch(n.casefold())]
    return len(names) > 1 and cells.isin(known).mean() > 0.4 and (cells != "").mean() > 0.9


def doubt_species(table: Table) -> None:
    """Warn if several species are counted together."""
    if "species" in table.frame:
        present = table._account.species = sorted(table.frame["species"].dropna().unique())
        if len(present) > 1:
            table.warn(
                f"the species {present} are counted together. Choose one, as in "
                f"species={present[0]!r}."
            )
        return
    for header, cells in table.unread.items():
        is_named = holds(header, WORDS.species, vocabulary(SPECIES.unless))
        if looks_like_species(cells) or (is_named and _text(cells).nunique() > 1):
            table.warn(
                f"{header!r} seems to name several species, and they are counted together. Choose "
                f"one, as in columns={{'species': {header!r}}}, "
                f"species={text_of(cells[cells != ''].value_counts().index[0])!r}."
            )


def keep_species(table: Table, species: str | Sequence[str]) -> None:
    """Count other species as no fish, so that a site without ours is still seen to be empty."""
    fish, names = table.frame, [*map(str, as_list(species))]
    wanted = [name.casefold() for name in names]
    if "species" not in fish or not fish["species"].str.casefold().isin(wanted).any():
        # It may be under its other name, in a column that was not read.
        holding = [h for h, c in table.unread.items() if _text(c).isin(map(squash, names)).any()]
        if holding and ("species" in fish or FISH_NAMES.search(names[0])):
            table._account.used.pop("species", None)
            fish["species"] = table._use("species", holding[0]).replace("", np.nan)
            table.headers["species"] = holding[0]
        elif "species" not in fish:
            raise TableError(
                f"{table.file_name}: there is no column of species in which to find {species!r}. "
                f"Say which it is with columns={{'species': {[*holding, 'its header'][0]!r}}}."
            )
    present = table._account.species = sorted(fish["species"].dropna().unique())
    for name in wanted or [""]:
        checks.one_of("species", name, [each.casefold() for each in present])
    counts = fish.get("count", 1)
    table.refuse(fish["species"].isna() & (counts != 0), "species", "it is blank: fill it in")
    ours = fish["species"].str.casefold().isin(wanted)
    fish["count"] = counts * ours.astype("int64")
    rest = [name for name in present if name.casefold() not in wanted]
    if staged := [name for name in rest if any(_is_stage_of(name.casefold(), w) for w in wanted)]:
        table.warn(f"{staged} were left out. To count them, give species={names + staged}.")
    if others := int((counts * ~ours).sum()):
        table._account.left_out.append(f"{others:,} fish of other species")


def _is_stage_of(name: str, species: str) -> bool:
    return species in name != species and is_young(name.replace(species, "").strip()) is not None


def settle_passes(table: Table, passes: int | Mapping[Any, int] | None) -> None:
    """Give each row the number of passes of its visit, where the file or the caller says."""
    fish = table.frame
    stated = pd.Series(np.nan, fish.index)
    if "passes" in fish:  # it need only be written on one of a visit's rows
        stated = fish["passes"].fillna(fish.groupby(["site", "year"])["passes"].transform("first"))
    if passes is not None:
        given = _passes_by_row(table, passes)
        if stated.notna().all() and ((given - stated).abs() > 0).any():
            table.warn("the sheet shows how many passes were made, so your number was not used.")
        # One number for a whole file says little of a site that seems to have been fished once.
        if not hasattr(passes, "items") and stated.isna().any():
            fish.attrs["blanket_passes"] = True
        stated = stated.fillna(given)
    if "pass" in table._account.chosen:  # a pass that was left out is not an empty one
        stated = stated.clip(upper=fish["pass"].max())
    if stated.notna().any():
        fish["passes"] = stated.astype("int64") if stated.notna().all() else stated


def _passes_by_row(table: Table, passes: int | Mapping[Any, int]) -> pd.Series:
    fish = table.frame
    if not hasattr(passes, "items"):
        if np.ndim(passes):
            raise ValueError(f"passes must be one number or a mapping by site, not {passes!r}")
        checks.whole("passes", passes, 1)
        return pd.Series(passes, fish.index)
    by_key = {
        (str(key[0]), *key[1:]) if isinstance(key, tuple) else str(key): number
        for key, number in passes.items()
    }
    checks.whole("passes", list(by_key.values()), 1)
    visits = list(zip(fish["site"], fish["year"], strict=True))
    known = {*visits, *fish["site"]}
    # A key may name a site as the file does, before a reach or a date was added to it.
    for site, year in dict.fromkeys(visits):
        for short in (site.rsplit(" / ", cuts)[0] for cuts in range(1, site.count(" / ") + 1)):
            for key, longer in (((short, year), (site, year)), (short, site)):
                if key in by_key:
                    known.add(key)
                    by_key.setdefault(longer, by_key[key])
    unknown = [key for key in by_key if key not in known]
    if len(unknown) == len(by_key):
        raise ValueError(
            f"passes must be keyed by sites such as {visits[0][0]!r}, or by pairs such as "
            f"{visits[0]}, not {unknown[:3]}"
        )
    if unknown:
        table.warn(
            f"it has no rows for {unknown}, named in passes. If no fish were caught there, add a "
            "row with a count of 0."
        )
    return pd.Series([by_key.get(v, by_key.get(v[0], np.nan)) for v in visits], fish.index)
