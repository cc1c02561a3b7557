"""Fish that were caught twice in one visit: by accident, or in a mark–recapture study."""

import re

import pandas as pd

from .._cells import text_of
from .._headers import holds
from .._reading import Table
from .._words import WORDS, squash
from .fields import answers, group_of

_CODE = r"\d{6,}|(?=.*[A-Za-z])(?=.*\d)[\w.-]{3,}"
_METHOD = r".*(mark\W*(and\W*)?recap|petersen|schnabel).*|m\W?r|cmr"


def drop_tags(table: Table, stretches: pd.Series | None) -> None:
    """Count a tagged fish once in a visit. A removal estimate assumes that none went back.

    ``stretches`` names the part of the site, if each was netted off and fished by itself.
    """
    visits = table.frame.groupby(["site", "year"]).ngroup()
    if stretches is not None:
        visits = visits.astype(str) + " " + stretches.astype(str)
    for header in [h for h, cells in table.unread.items() if _may_be_tags(h, cells)]:
        fish, tags = table.frame, _tags(table.unread[header])
        tagged = fish.assign(visit=visits, tag=tags).dropna(subset="tag")
        tagged = tagged.sort_values("pass", kind="stable")
        again = tagged.duplicated(["visit", "tag"])
        if (
            tagged.empty
            or again.mean() > 0.5
            or tags.value_counts().iloc[0] > max(len(tags) / 10, 5)
        ):
            continue  # a batch mark, or numbers that a spreadsheet has rounded
        first = tagged.groupby(["visit", "tag"])[["pass", "length_mm"]].transform("first")
        differs = (tagged["length_mm"] / first["length_mm"] - 1).abs() > 0.1
        if (again & differs).sum() > max(2, again.sum() / 3) or _restart_each_pass(tagged):
            continue  # a numbering of the fish, which names none of them
        if not _is_tag_header(header):
            later = again & ~differs & (tagged["pass"] > first["pass"])
            if later.any():
                table.warn(
                    f"{table._named(later)} repeats a "
                    f"{header!r} from an earlier pass, and was counted. If that is a fish's tag, "
                    "head the column Tag."
                )
            continue
        table._account.used.setdefault("tag", []).append(header)
        same = (again & ~differs).reindex(fish.index, fill_value=False)
        unsure = again & differs & (tagged["pass"] > first["pass"])
        if unsure.any():
            table.warn(
                f"{table._named(unsure)} repeats a "
                f"{header!r} within a visit, with another length, and was counted. If it is the "
                "same fish, delete the row."
            )
        table._leave_out(
            same,
            "of fish caught twice",
            f"repeats a {header!r} within a visit, so that fish was counted once. If it is another "
            "fish, correct its tag.",
        )


def find_marking(table: Table) -> None:
    """Mark the visits at which fish were put back between catches, as for mark and recapture."""
    fish = table.frame
    visit = fish.groupby(["site", "year"]).ngroup()
    catch, counts = group_of(fish, "pass"), fish.get("count", pd.Series(1, fish.index))
    is_first = catch == catch.groupby(visit).transform("min")
    is_large = counts.groupby(catch).transform("sum") >= 5  # or chance could fill it with old fish
    for header, cells in table.unread.items():
        again = table._says(header, "recap.*")
        if holds(header, WORDS.recaptures):
            again |= answers(cells).fillna(False) | table._says(header, "r")
        put_back = table._says(header, _METHOD) & holds(header, WORDS.designs)
        if again.any() and "tag" not in table._account.used:
            # Fish that were marked on an earlier visit would turn up in the first catch too.
            later = (counts * ~is_first).groupby(visit).sum() / counts.groupby(visit).sum()
            chance = later ** (counts * again).groupby(visit).sum()
            unlikely = chance.index[chance < 0.01].difference(visit[again & is_first].unique())
            put_back |= visit.isin(unlikely)
        marking = table._says(header, "mark(ing)?( run)?").groupby(catch).transform("all")
        put_back |= again.groupby(catch).transform("all") & is_large & marking.any()
        put_back = visit.isin(visit[put_back])
        if put_back.any():
            fish["put_back"] = put_back | fish.get("put_back", False)
            where = {header: cells[marking.idxmax()]}
            remedy = f" If they were kept out while marking, give where={where}."
            remedy *= bool((fish["pass"][marking] > 1).any())
            return table.warn(
                f"{header!r} shows mark and recapture, from {table._named(put_back)}. A removal "
                f"estimate needs the fish kept out between passes, so it gives none here.{remedy}"
            )
        if again.any() and "tag" not in table._account.used and not (again & is_first).any():
            table.warn(
                f"{header!r} marks {table._named(again)}, none in a first pass, and they were "
                "counted. If they were caught earlier in the same visit, delete them."
            )


def _restart_each_pass(tagged: pd.DataFrame) -> bool:
    numbers = pd.to_numeric(tagged["tag"].str.extract(r"(\d+)\D*$")[0])
    place = tagged.groupby(["visit", "pass"]).cumcount() + 1
    later = tagged["pass"] > 1
    return bool(later.sum() >= 3 and (numbers == place)[later].mean() > 0.9)


def _may_be_tags(header: str, cells: pd.Series) -> bool:
    """Whether its header says so, or its cells are codes that seldom repeat."""
    filled = cells[cells != ""]
    are_codes = (re.fullmatch(_CODE, text_of(cell)) for cell in filled.head(50))
    return _is_tag_header(header) or (all(are_codes) and filled.nunique() > 0.7 * len(filled) > 0)


def _is_tag_header(header: str) -> bool:
    return holds(header, WORDS.tags, WORDS.not_tags) or squash(header) in ("fishid", "individualid")


def _tags(cells: pd.Series) -> pd.Series:
    texts = {cell: text_of(cell).casefold() for cell in cells.unique()}
    real = {c: t for c, t in texts.items() if re.search(r"\d", t) and t.strip("0.-")}
    return cells.map(real)
