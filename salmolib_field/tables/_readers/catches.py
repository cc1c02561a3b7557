"""How many fish each row stands for: counts, totals and batches of fry."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._columns import ReadOptions, as_list
from .._headers import holds
from .._reading import Table
from .._rows import says_total
from .._words import WORDS, squash, vocabulary, words_of
from .fields import answers, doubt_limits, group_of, is_running

# What may be written in place of a length.
NO_FISH = ("no fish", "no fish caught", "no fish captured", "no catch", "none caught", "nil")
FRY = ("fry", "yoy")

_LONGEST_FRY_MM = 100
_TOO_MANY_FOR_CHANCE = 8  # rows of a true tally that all follow such a pattern
_MOST_FISH = 5_000_000
_BATCH = re.compile(r"\b([2-9]|\d\d+) (more |other |small )?(fry|fish|yoy|parr|trout)\b", re.I)
_YOUNG = re.compile(r"\b(fry|yoy|young.of.(the.)?year|alevins?|subyearlings?|age.?0)\b|^0\+?$")
_OLDER = re.compile(r"\b(parr|smolts?|(sub.?)?adults?|yearlings?|older|age.?[1-9])\b|^>?[1-9]\+*$")


def is_young(label: str) -> bool | None:
    """Whether a life stage means this year's young. "Juvenile" does not say."""
    young, older = (bool(pattern.search(label.casefold())) for pattern in (_YOUNG, _OLDER))
    return young if young != older else None


def doubt_counts(table: Table, options: ReadOptions) -> None:
    """Set aside a column of counts that holds something else, and name one that was not read."""
    if "count" in options.get("columns", {}):
        return
    fish = table.frame
    if "count" in fish and (instead := _not_a_count(fish, fish["count"])):
        header = table._account.used["count"][0]
        if len(fish) < _TOO_MANY_FOR_CHANCE:
            table.warn(f"{header!r} may be {instead}. If so, give columns={ {'count': None} }.")
        else:
            del fish["count"], table._account.used["count"]
            table.warn(
                f"{header!r} looks like {instead}, so each row was counted as one fish. If it is "
                f"the number of fish in the row, give columns={ {'count': header} }."
            )
    for header, cells in table.unread.items():
        are_dead = holds(header, WORDS.dead) and pd.to_numeric(cells, errors="coerce").sum() > 0
        if are_dead and holds(table.headers.get("count", ""), vocabulary("live alive released")):
            table.warn(
                f"{header!r} was not added to the catch. If it should be, add it in the file."
            )
        elif are_dead and "count" in fish:
            table._account.steps.append(f"The dead under {header!r} were not added to the count.")
        if table._origins is not None or holds(header, WORDS.dead | WORDS.not_counts):
            continue
        _doubt_remark(table, header)
        numbers = pd.to_numeric(cells, errors="coerce")
        whole = numbers.dropna()
        if whole.empty or (whole % 1 != 0).any() or whole.max() <= 1:
            continue
        beside = whole[fish["length_mm"].notna()]
        if holds(header, WORDS.further) and (len(beside) or "count" in fish):
            table.warn(
                f"{header!r} was not added to the catch. If these are more fish, give each number "
                "a row with no length, in a column headed count."
            )
            continue
        is_vague = not holds(header, WORDS.counts | WORDS.further)
        is_plain = (WORDS.counts | WORDS.numbers).issuperset(words_of(header))
        if (beside == 0).mean() > 0.1 or not (is_plain or _could_tally(fish, whole, is_vague)):
            continue
        is_setting = len(whole) == len(numbers) > 2 and whole.nunique() <= 3 and whole.min() >= 10
        is_serial = (numbers.diff() == 1).mean() >= 0.5 or _not_a_count(fish, numbers)
        if is_setting or is_serial or numbers.equals(fish.get("count")):
            continue
        if "count" not in fish:
            table.warn(
                f"each row was counted as one fish. If {header!r} is a number of fish, give "
                f"columns={{'count': {header!r}}}."
            )
        elif not is_vague:
            table.warn(
                f"fish were counted from {table.headers['count']!r}, and not from {header!r}. For "
                f"the other, give columns={{'count': {header!r}}}; for both, add them in the file."
            )


def _could_tally(fish: pd.DataFrame, numbers: pd.Series, is_vague: bool) -> bool:
    """Whether whole numbers could be counts: most are 1, or no length has two rows in a pass."""
    rows = fish.loc[numbers.index].dropna(subset="length_mm")
    beside, passes = numbers[rows.index], group_of(rows, "pass", "species")
    if numbers.min() < 0 or (is_vague and fish["length_mm"].isna().all()):
        return False
    if beside.empty or (beside == 1).mean() >= (0.8 if is_vague else 0.5):
        return True
    varies = not is_vague or beside.groupby(passes).nunique().max() > 1
    return varies and not group_of(rows, "pass", "species", "length_mm").duplicated().any()


def _doubt_remark(table: Table, header: str) -> None:
    """Name a remark such as "25 fry, not measured" on a row that counts as one fish."""
    fish = table.frame
    cells = table.unread[header][fish["length_mm"].isna()]
    said = [cell for cell in cells.unique() if _BATCH.search(str(cell))]
    if said and "count" not in fish:
        table.warn(
            f"{table._named(table.unread[header] == said[0])} says {said[0]!r}, and was counted as "
            "one fish. If it is more, put the number in a column headed count."
        )


def _not_a_count(fish: pd.DataFrame, counts: pd.Series) -> str:
    """What else numbers beside single fish could be, or an empty string."""
    beside = counts[fish["length_mm"].notna()].dropna()
    if len(beside) < 5 or beside.max() <= 1:
        return ""
    rows = fish.loc[beside.index]
    runs = group_of(rows, "pass", "species")
    visits = group_of(rows)
    # Sorting a sheet hides the order of a running number, but not that each is used once.
    once_each = beside.groupby(runs).nunique().sum() >= 0.95 * len(beside)
    gapless = (beside.groupby(visits).diff().notna() & beside.isin(beside + 1)).mean() >= 0.8
    is_long = len(beside) >= 3 * runs.nunique() + 7
    if is_running(beside.to_numpy()) or (once_each and gapless and is_long):
        return "a running number"
    for keys in (("pass", "species"), ("pass",), ("species",), ()):
        groups = group_of(fish, *keys)
        if (counts == groups.map(groups.value_counts()))[beside.index].mean() >= 0.9:
            return "a total of the rows"
    return ""


def find_fry(table: Table) -> None:
    """Take a length of "fry", or a batch of "<70" among measured fish, for unmeasured young."""
    fish = table.frame
    below = table._says("length_mm", "[<≤].*") & (fish["length_mm"] <= _LONGEST_FRY_MM)
    is_binned = table._says("length_mm", r".*\d ?([-–—;]|to|, ).*|[\[(].*")
    below &= (below & (fish.get("count", 1) > 1)).any() and is_binned.mean() < 0.25
    if below.any():
        table.warn(
            f"{table._named(below)} has only an upper limit of length, and was counted as "
            "unmeasured young of the year. If some are older, write both limits, as in 50-70."
        )
    if (fry := below | table._says("length_mm", "|".join(FRY))).any():
        fish["length_mm"] = fish["length_mm"].mask(fry)
        fish["stage"] = fish.get("stage", pd.Series(None, fish.index, object)).mask(fry, "fry")


def drop_sums_of_species(table: Table, wanted: str | Sequence[str] | None) -> None:
    """Leave out a species such as "All trout", if in most passes some others add up to it."""
    fish = table.frame
    sums = table._says("species", r"(.*\W)?(all|total|combined)(\W.*)?")
    if not (sums.any() and "count" in fish):
        return
    catch = fish["count"].fillna(fish["length_mm"].notna() * 1).astype(int)
    catch = catch.groupby([group_of(fish, "pass"), fish["species"]]).sum().unstack(fill_value=0)
    names = fish["species"][sums].unique()
    for name in (name for name in names if squash(name) not in map(squash, as_list(wanted))):
        passes = zip(catch[name], catch.drop(columns=names).to_numpy(), strict=True)
        if np.mean([_some_add_up(parts, total) for total, parts in passes if total] or 1) >= 0.8:
            marked = table.frame["species"] == name
            table._leave_out(marked, "of totals", f"has {name!r}, a total, which was left out.")


def _some_add_up(parts: np.ndarray, total: int) -> bool:
    sums = {0}
    for part in parts:
        sums |= {so_far + part for so_far in sums if so_far + part <= total}
    return total in sums


def drop_subtotals(table: Table) -> None:
    """Leave out rows that add up the others, as a label or the arithmetic shows."""
    fish = table.frame
    if table._origins is not None:
        _drop_row_of_sums(table)
        return
    labelled = pd.Series(False, fish.index)
    for header, cells in table.unread.items():
        labelled |= says_total(cells, header)
    if "count" not in fish:
        others = (~labelled).groupby(group_of(fish, "pass")).transform("sum")
        totals = labelled & (fish["length_mm"].isna() | (fish["length_mm"] == others))
        table._leave_out(totals, "of totals", "is called a total, and was left out.")
        return
    counts, unmeasured = fish["count"].fillna(1), fish["length_mm"].isna()
    parts = counts.mask(labelled, 0)
    adds_up = pd.Series(False, fish.index)
    for keys in (("pass", "species"), ("pass",), ("species",), ()):
        sums = parts.groupby(group_of(fish, *keys)).transform("sum")
        adds_up |= counts == sums
    has_parts = (~labelled).groupby(group_of(fish, "pass")).transform("any")
    table.refuse(
        labelled & unmeasured & has_parts & ~adds_up & (counts != parts.sum()),
        "count",
        "this is called a total, but the other rows do not add up to it. Delete the row or, if "
        "some fish have no row, put their number here and remove the word",
    )
    table._leave_out(
        labelled & unmeasured & has_parts,
        "of totals",
        "is a total of other rows, and was left out.",
    )
    _drop_unlabelled_totals(table)


def _drop_unlabelled_totals(table: Table) -> None:
    """A row that says less than its neighbours may be their total. Only a habit can prove that."""
    fish = table.frame
    counts = fish["count"].fillna(1)
    kinds = [name for name in ("species", "stage") if name in fish and fish[name].nunique() > 1]
    detail = fish[["length_mm", *kinds]].notna().sum(axis=1)
    for keys in (("pass", "species", "stage"), ("pass", "species"), ("pass",), ()):
        groups = group_of(fish, *keys)
        unsaid = ["length_mm", *(name for name in kinds if name not in keys)]
        says_less = detail < detail.groupby(groups).transform("max")
        is_bare = says_less & fish[unsaid].isna().all(axis=1)
        has_parts = groups.map(groups.value_counts()) > 2
        sums = is_bare & has_parts & (2 * counts == counts.groupby(groups).transform("sum"))
        why = "has no length, and its count is the sum of the rows beside it"
        if sums.sum() >= max(2, groups[has_parts].nunique()):
            remedy = "If these are more fish, split each such row in two."
            return table._leave_out(sums, "of totals", f"{why}, so it was left out. {remedy}")
        # Among many batches, one will equal the rest of its pass by chance.
        if (counts[sums] >= 5).any() and 2 * sums.sum() >= groups[is_bare & has_parts].nunique():
            return table.warn(f"{table._named(sums)} {why}. If it is a total, delete it.")


def _drop_row_of_sums(table: Table) -> None:
    """Under a column for each pass, the last row may add up the others with no label."""
    fish, origins = table.frame, table._origins
    if origins is None or "count" not in fish or origins.nunique() < 3:
        return
    last = origins[fish.index] == origins[fish.index[-1]]
    counts = fish["count"].fillna(0).to_numpy().reshape(-1, last.sum())
    if counts[-1].sum() >= 5 and (counts[-1] == counts[:-1].sum(axis=0)).all():
        table.warn(
            f"{table._named(last)} is the sum of the rows above. If it is a total, delete it."
        )


def settle_counts(table: Table) -> None:
    """Give each row its number of fish, or say why it may not be one."""
    fish = table.frame
    measured, empty = fish["length_mm"].notna(), _says_no_fish(table)
    doubt_limits(table)
    if "count" in fish:
        counts = fish["count"].mask(empty, 0)
        table.refuse(counts.isna() & ~measured, "count", "a row with no length needs a count")
        if "length_mm" in table.headers and _is_tally(fish):
            fish["length_mm"] = fish["length_mm"].mask(counts == 0)
        else:
            table.refuse((counts == 0) & measured, "count", "a count of 0 needs a blank length")
        fish["count"] = counts.fillna(1).astype("int64")
        too_many = fish["count"].cumsum() > _MOST_FISH
        table.refuse(too_many, "count", f"the file passes {_MOST_FISH:,} fish here: split it")
        nines = counts.isin([999, 9999, 99999])
        if nines.any() and counts[nines].min() > 3 * counts[~nines].max():
            table.warn(
                f"{table._named(nines)} counts {counts[nines].iloc[0]:g} fish. If that means not "
                "known, delete the rows of that visit."
            )
    elif "pass" in fish:
        alone = ~measured & ~empty & ~fish.duplicated(["site", "year", "pass"], keep=False)
        if alone.any():
            table.warn(
                f"{table._named(alone)} has no length and is alone in its pass. It was counted "
                "as one fish. If the pass caught nothing, write 'no fish' as its length."
            )
        if empty.any():
            fish["count"] = (~empty).astype("int64")


def _says_no_fish(table: Table) -> pd.Series:
    """The rows that record an empty pass in words: as a length, a species or a remark."""
    fish, phrases = table.frame, "|".join(NO_FISH)
    unmeasured = fish["length_mm"].isna()
    has_fish = fish.get("count", pd.Series(0, fish.index)) > 0
    empty = unmeasured & (table._says("length_mm", phrases) | table._says("species", phrases))
    table.refuse(empty & has_fish, "count", "the row says that there were no fish: write 0")
    if "species" in fish:
        fish["species"] = fish["species"].mask(empty & table._says("species", phrases))
    for header in table.unread if (unsaid := unmeasured & ~has_fish).any() else ():
        empty |= unsaid & table._says(header, r"no (fish|catch)( caught| captured)?\W*")
    if empty.any():
        table._account.steps.append(f"No fish were counted for {table._named(empty)}, as it says.")
    return empty


def _is_tally(fish: pd.DataFrame) -> bool:
    """Whether the rows are classes of length, of which some may be empty, and not single fish."""
    classes = fish.dropna(subset="length_mm")
    is_repeated = group_of(classes, "pass", "species", "length_mm").duplicated().any()
    return (classes["count"] > 1).any() and not is_repeated


def label_young(table: Table) -> None:
    """Pass on what the crew called its fish."""
    fish = table.frame
    unmeasured = fish["length_mm"].isna() & (fish.get("count", 1) > 0)
    labels = fish.pop("stage") if "stage" in fish else pd.Series(np.nan, fish.index, object)
    for header, cells in list(table.unread.items()):
        if holds(header, WORDS.young) and answers(cells[cells != ""]).notna().all():
            fish["young"] = answers(table._use("young", header))
            return
    for header, cells in list(table.unread.items()):  # as in a column of comments
        said = (cell for cell in cells[unmeasured].unique() if isinstance(cell, str))
        if labels.isna().all() and any(re.search("[a-z+]", s, re.I) and is_young(s) for s in said):
            labels = table._use("stage", header).replace(r"^\d*$", np.nan, regex=True)
    meanings = {label: is_young(label) for label in labels.dropna().unique()}
    if any(meanings.values()):  # beside a word for the young, "juvenile" means older
        meanings |= {label: False for label in meanings if re.fullmatch(r"juv\w*\.?", label, re.I)}
    # Alone, "parr" or "1" may be a fish of this year, but "1+" is not.
    elif not any("+" in label for label in meanings):
        labels = labels.where(unmeasured)
    if (young := labels.map(meanings).astype("boolean")).notna().any():
        fish["young"] = young
    else:
        table._account.used.pop("stage", None)
    unaged = (unmeasured & young.isna()) * fish.get("count", 1)
    if fish["length_mm"].notna().any() and unaged.any():
        table._account.steps.append(
            f"Fish with no length ({unaged.sum():,}) are aged like the rest."
        )
