"""How many fish each row stands for: counts, totals, batches of fry and fish caught twice."""

import re

import numpy as np
import pandas as pd

from salmolib_field.tables._cells import text_of
from salmolib_field.tables._columns import Cell, ReadOptions
from salmolib_field.tables._headers import holds
from salmolib_field.tables._readers.fields import doubt_limits, is_running
from salmolib_field.tables._reading import Table
from salmolib_field.tables._rows import says_total
from salmolib_field.tables._words import squash, vocabulary, words_of

# What may be written in place of a length.
NO_FISH = ("no fish", "no fish caught", "no fish captured", "no catch", "none caught", "nil")
FRY = ("fry", "yoy")

_LONGEST_FRY_MM = 100
_MOST_FISH = 5_000_000
_COUNT_WORDS = vocabulary(
    "count counts cnt tally catch caught qty quantity individuals abundance total batch bulk freq "
    "frequency"
)
_FURTHER = vocabulary("plus unmeasured extra additional")
_NUMBER_WORDS = vocabulary("n no num number fish of")
_DEAD = vocabulary("dead mort morts mortality mortalities")
_NOT_COUNTS = _DEAD | vocabulary(
    "length weight mass time effort seconds sec secs s area hz passes runs shelters volts anodes "
    "crew width depth scale scales parasite parasites lice"
)
_TAG_WORDS = vocabulary("tag pit pittag floy transponder rfid")
_NOT_TAGS = vocabulary("type colour color date status location size")
_RECAPTURE_WORDS = vocabulary("recap recaps recapture recaptured")
_ANSWERS = dict.fromkeys(["true", "t", "yes", "y", "1", "x"], True) | dict.fromkeys(
    ["false", "f", "no", "n", "0"], False
)
_BATCH = re.compile(r"\b([2-9]|\d\d+) (more |other |small )?(fry|fish|yoy|parr|trout)\b", re.I)
_CODE = r"\d{6,}|(?=.*[A-Za-z])(?=.*\d)[\w.-]{3,}"
_YOUNG = re.compile(r"\b(fry|yoy|young.of.(the.)?year|alevins?|subyearlings?|age.?0)\b|^0\+?$")
_OLDER = re.compile(r"\b(parr|smolts?|(sub.?)?adults?|yearlings?|older|age.?[1-9])\b|^>?[1-9]\+*$")


def is_young(label: str) -> bool | None:
    """Whether a life stage means this year's young. "Juvenile" does not say."""
    young, older = (bool(pattern.search(label.casefold())) for pattern in (_YOUNG, _OLDER))
    return young if young != older else None


def _groups(fish: pd.DataFrame, *names: str) -> pd.Series:
    """A number for each combination of those of these columns that there are."""
    return fish.groupby([name for name in names if name in fish], dropna=False).ngroup()


def _passes(fish: pd.DataFrame) -> pd.Series:
    return _groups(fish, "site", "year", "date", "pass")


def doubt_counts(table: Table, options: ReadOptions) -> None:
    """Set aside a column of counts that holds something else, and name one that was not read."""
    if "count" in options.get("columns", {}):
        return
    fish = table.frame
    if "count" in fish and (instead := _not_a_count(fish, fish["count"])):
        header = table._account.used.pop("count")[0]
        del fish["count"]
        table.warn(
            f"{header!r} looks like {instead}, so each row was counted as one fish. If it is the "
            f"number of fish in the row, give columns={{'count': {header!r}}}."
        )
    for header, cells in table.unread.items():
        are_dead = holds(header, _DEAD) and pd.to_numeric(cells, errors="coerce").sum() > 0
        if are_dead and holds(table.headers.get("count", ""), vocabulary("live alive released")):
            table.warn(
                f"{header!r} was not added to the catch. If it should be, add it in the file."
            )
        elif are_dead and "count" in fish:
            table._account.steps.append(f"The dead under {header!r} were not added to the count.")
        if table._origins is not None or holds(header, _NOT_COUNTS):
            continue
        _doubt_remark(table, header)
        numbers = pd.to_numeric(cells, errors="coerce")
        whole = numbers.dropna()
        if whole.empty or (whole % 1 != 0).any() or whole.max() <= 1:
            continue
        beside = whole[fish["length_mm"].notna()]
        if holds(header, _FURTHER) and (len(beside) or "count" in fish):
            table.warn(
                f"{header!r} was not added to the catch. If these are more fish, give each number "
                "a row with no length, in a column headed count."
            )
            continue
        if (beside == 0).mean() > 0.1 or _is_of_each_fish(fish, header, beside):
            continue
        is_vague = not holds(header, _COUNT_WORDS | _FURTHER)
        if is_vague and not (_NUMBER_WORDS.issuperset(words_of(header)) or _tallies(fish, whole)):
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


def _is_of_each_fish(fish: pd.DataFrame, header: str, beside: pd.Series) -> bool:
    """Whether it counts something else, as "Spot count" does, on rows that are single fish."""
    if (_COUNT_WORDS | _NUMBER_WORDS).issuperset(words_of(header)) or (beside == 1).mean() > 0.5:
        return False
    rows = _groups(fish.loc[beside.index], "site", "year", "date", "pass", "species", "length_mm")
    return bool(rows.duplicated().any())  # a tally would have put these in one row


def _tallies(fish: pd.DataFrame, numbers: pd.Series) -> bool:
    """Whether whole numbers behave as counts, whatever their header."""
    lengths = fish["length_mm"]
    beside = numbers[lengths[numbers.index].notna()]
    if numbers.min() < 0 or (beside == 0).any():
        return False
    if beside.empty or (beside == 1).all():
        return lengths.notna().any()  # only the rows with no length have more than one
    # In a tally a length comes again in the next pass, but never within one.
    rows = pd.DataFrame({"pass": _passes(fish), "length": lengths}).dropna()
    is_tally = rows["length"].duplicated().mean() > 0.3 and not rows.duplicated().any()
    if is_tally and len(rows) >= 10 and beside.min() == 1:
        return True
    return len(beside) > len(fish) / 2 and (beside == 1).mean() >= 0.8 and beside.max() >= 5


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
    runs = _groups(rows, "site", "year", "date", "pass", "species")
    visits = _groups(rows, "site", "year", "date")
    # Sorting a sheet hides the order of a running number, but not that each is used once.
    once_each = beside.groupby(runs).nunique().sum() >= 0.95 * len(beside)
    gapless = (beside.groupby(visits).diff().notna() & beside.isin(beside + 1)).mean() >= 0.8
    if is_running(beside.to_numpy()) or (
        once_each and gapless and len(beside) >= 3 * runs.nunique() + 7
    ):
        return "a running number"
    for keys in (("pass", "species"), ("pass",), ("species",), ()):
        groups = _groups(fish, "site", "year", "date", *keys)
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


def drop_sums_of_species(table: Table, wanted: str | None) -> None:
    """Leave out a species such as "All trout", if in most passes some others add up to it."""
    fish = table.frame
    sums = table._says("species", r"(.*\W)?(all|total|combined)(\W.*)?")
    if not (sums.any() and "count" in fish):
        return
    catch = fish["count"].fillna(fish["length_mm"].notna() * 1).astype(int)
    catch = catch.groupby([_passes(fish), fish["species"]]).sum().unstack(fill_value=0)
    names = fish["species"][sums].unique()
    for name in (name for name in names if name.casefold() != str(wanted).casefold()):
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
        others = (~labelled).groupby(_passes(fish)).transform("sum")
        totals = labelled & (fish["length_mm"].isna() | (fish["length_mm"] == others))
        table._leave_out(totals, "of totals", "is called a total, and was left out.")
        return
    counts, unmeasured = fish["count"].fillna(1), fish["length_mm"].isna()
    parts = counts.mask(labelled, 0)
    adds_up = pd.Series(False, fish.index)
    for keys in (("pass", "species"), ("pass",), ("species",), ()):
        sums = parts.groupby(_groups(fish, "site", "year", "date", *keys)).transform("sum")
        adds_up |= counts == sums
    has_parts = (~labelled).groupby(_passes(fish)).transform("any")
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
    fish = table.frame
    counts = fish["count"].fillna(1)
    for keys in (("pass", "species", "stage"), ("pass", "species"), ("pass",), ()):
        batches = fish["length_mm"].isna() & (counts > 1)
        if "stage" in fish and "stage" not in keys:  # a row of fry is no total of fry and parr
            batches &= fish["stage"].isna()
        groups = _groups(fish, "site", "year", "date", *keys)
        rows = groups.map(groups.value_counts())
        suspects = batches & (rows > 2) & (2 * counts == counts.groupby(groups).transform("sum"))
        # Among many batches, one will equal the rest of its pass by chance.
        if suspects.any() and 2 * suspects.sum() >= groups[batches & (rows > 2)].nunique():
            remedy = "If these are more fish, split each such row in two."
            why = "has no length, and its count is the sum of the rows beside it"
            if suspects.sum() > 1:
                table._leave_out(suspects, "of totals", f"{why}, so it was left out. {remedy}")
            elif counts[suspects].iloc[0] >= 5:
                table.warn(f"{table._named(suspects)} {why}. If it is a total, delete it.")
            return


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
    keys = [name for name in ("site", "year", "date", "pass", "species") if name in fish]
    classes = fish.dropna(subset="length_mm")
    return (classes["count"] > 1).any() and not classes.duplicated([*keys, "length_mm"]).any()


def label_young(table: Table) -> None:
    """Pass on what the crew called the fish that it counted without measuring."""
    fish = table.frame
    unmeasured = fish["length_mm"].isna() & (fish.get("count", 1) > 0)
    labels = fish.pop("stage") if "stage" in fish else None
    if not unmeasured.any():
        table._account.used.pop("stage", None)
        return
    for header, cells in list(table.unread.items()):
        if holds(header, vocabulary("young yoy fry")) and set(cells.map(_answer)) <= {
            *_ANSWERS,
            "",
        }:
            fish["young"] = table._use("young", header).map(_answer).map(_ANSWERS).astype("boolean")
            return
    for header, cells in list(table.unread.items()):  # as in a column of comments
        said = (cell for cell in cells[unmeasured].unique() if isinstance(cell, str))
        if labels is None and any(re.search("[a-z+]", s, re.I) and is_young(s) for s in said):
            labels = table._use("stage", header).replace(r"^\d*$", np.nan, regex=True)
    if labels is not None:
        young = labels.map({label: is_young(label) for label in labels.dropna().unique()})
        fish["young"] = young.astype("boolean")
        unmeasured &= young.isna()
    if fish["length_mm"].notna().any() and (number := (unmeasured * fish.get("count", 1)).sum()):
        table._account.steps.append(f"Fish with no length ({number:,}) are aged like the rest.")


def _answer(cell: Cell) -> str:
    return text_of(cell).casefold()


def drop_recaptures(table: Table, stretches: pd.Series | None) -> None:
    """Count a tagged fish once in a visit. A removal estimate assumes that none went back.

    ``stretches`` names the part of the site, if each was netted off and fished by itself.
    """
    visits = _groups(table.frame, "site", "year")
    if stretches is not None:
        visits = visits.astype(str) + " " + stretches.astype(str)
    has_tags = False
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
                    f"{table._named(later.reindex(fish.index, fill_value=False))} repeats a "
                    f"{header!r} from an earlier pass, and was counted. If that is a fish's tag, "
                    "head the column Tag."
                )
            continue
        has_tags = True
        table._account.used.setdefault("tag", []).append(header)
        same = (again & ~differs).reindex(fish.index, fill_value=False)
        unsure = again & differs & (tagged["pass"] > first["pass"])
        if unsure.any():
            table.warn(
                f"{table._named(unsure.reindex(fish.index, fill_value=False))} repeats a "
                f"{header!r} within a visit, with another length, and was counted. If it is the "
                "same fish, delete the row."
            )
        table._leave_out(
            same,
            "of fish caught twice",
            f"repeats a {header!r} within a visit, so that fish was counted once. If it is another "
            "fish, correct its tag.",
        )
    for header, cells in table.unread.items():
        yes = _ANSWERS | {"r": True} if holds(header, _RECAPTURE_WORDS) else {}
        marks = [c for c in cells.unique() if str(c).lower()[:5] == "recap" or yes.get(_answer(c))]
        marked = cells.isin(marks)
        if marks and not has_tags and (table.frame["pass"][marked] > 1).all():
            table.warn(
                f"{header!r} marks {table._named(marked)}, none in a first pass, and they were "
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
    return holds(header, _TAG_WORDS, _NOT_TAGS) or squash(header) in ("fishid", "individualid")


def _tags(cells: pd.Series) -> pd.Series:
    texts = {cell: text_of(cell).casefold() for cell in cells.unique()}
    real = {c: t for c, t in texts.items() if re.search(r"\d", t) and t.strip("0.-")}
    return cells.map(real)
