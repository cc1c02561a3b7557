"""Read a class list, as a spreadsheet or a learning platform exports it."""

import hashlib
import re
import warnings
from pathlib import Path

from salmolib_field import tables

# In order of preference.
_IDS = "student id, student number, student no, id number, id, username, email, email address"
_NAMES = "name, full name, student name, student"
_PARTS = "first name, given name, forename, last name, family name, surname"


def file_stem(student: str) -> str:
    """An id as part of a file's name. One that had to be changed gains a mark to keep it apart."""
    safe = re.sub(r"[^A-Za-z0-9@_-]", "_", student)[:60]
    return safe + f"-{hashlib.sha256(student.encode()).hexdigest()[:6]}" * (safe != student)


def read_roster(path: Path) -> dict[str, str]:
    """Each student's name, by their id. With no column of ids, the names serve."""
    ids, names, parts = (text.split(", ") for text in (_IDS, _NAMES, _PARTS))
    wanted = [
        tables.Column(h, "text", required=False, may_be_blank=True) for h in ids + names + parts
    ]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(could each be|were kept apart)")
        table = tables.read_table(path, wanted)
    exact = [
        h
        for h in table.frame
        if re.sub(r"[\W_]", "", table.headers[h].lower()) == h.replace(" ", "")
    ]
    rows = table.frame[exact].fillna("")
    rows = rows[~rows.eq("Points Possible").any(axis=1)]  # as Canvas writes under its header
    name_from = [h for h in names if h in rows][:1] or [h for h in parts if h in rows]
    id_from = [h for h in ids if h in rows][:1] or name_from
    if not id_from:
        raise ValueError(f"{path.name} needs a column headed one of these: {_IDS}, {_NAMES}")
    students = rows[id_from].agg(" ".join, axis=1).str.strip()
    table.refuse(students == "", id_from[0], "it is blank: fill it in, or delete the row")
    table.refuse(students.str.casefold().duplicated(), id_from[0], "a row above has this student")
    return {
        student: " ".join(rows.loc[row, name_from]).strip() for row, student in students.items()
    }
