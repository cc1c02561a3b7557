"""Save a table so that a spreadsheet shows its text as text."""

import io
import os
import re
from pathlib import Path

import pandas as pd

from salmolib import checks
from salmolib.files import write_whole

from ._cells import FORMULA_STARTS


def save_table(table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Save a table as .csv or .xlsx. An existing file is never replaced: FileExistsError is raised.

    A spreadsheet would run text that starts with ``=``, ``+``, ``-`` or ``@`` as a formula. In a
    CSV file such text gains an apostrophe, which the library's readers remove. In a workbook it is
    marked as text, which also keeps a name such as 007 or 1-2 from turning into a number or a date.
    The index is saved if it has a name or is text.
    """
    path = Path(path).expanduser()
    write_whole(path, table_bytes(table, path.suffix.lower()))


def table_bytes(table: pd.DataFrame, ending: str) -> bytes:
    checks.one_of("the file's ending", ending, [".csv", ".xlsx"])
    if any(table.index.names) or not pd.api.types.is_integer_dtype(table.index):
        table = table.reset_index()
    return _csv(table) if ending == ".csv" else _xlsx(table)


def _csv(table: pd.DataFrame) -> bytes:
    def guarded(value: object) -> object:
        risky = isinstance(value, str) and value.lstrip().startswith(FORMULA_STARTS)
        return f"'{value}" if risky else value

    text = table.map(guarded).rename(columns=guarded).to_csv(index=False, lineterminator="\r\n")
    return text.encode("utf-8-sig")  # the mark tells Excel the encoding


def _xlsx(table: pd.DataFrame) -> bytes:
    def storable(value: object) -> object:
        return re.sub(r"[\0-\x08\x0b\x0c\x0e-\x1f]", "", value) if isinstance(value, str) else value

    content = io.BytesIO()
    with pd.ExcelWriter(content, engine="openpyxl") as writer:
        table.map(storable).rename(columns=storable).to_excel(writer, index=False)
        for row in writer.book.active.iter_rows():
            for cell in row:
                if cell.data_type in ("f", "e"):
                    cell.data_type = "s"
    return content.getvalue()
