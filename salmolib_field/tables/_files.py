"""From the bytes of a file to grids of cells, whatever the file is called."""

import codecs
import csv
import datetime
import io
import os
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

from salmolib.progress import working

from ._columns import Cell, TableError

Source = str | os.PathLike[str] | BinaryIO

MAX_BYTES = 50_000_000
MAX_LINES = 500_000
_TOO_LARGE = "Split it, or delete the columns and sheets that are not needed."
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Under its header, an RDB file of the US Geological Survey gives each column's width and type.
_RDB_FORMATS = re.compile(r"^\d+[sdn](?:[\t,;]\d+[sdn])+[ \t]*(?=\r?$)", re.M | re.I)
_COPY = "Type or copy the table into a spreadsheet, and save that as .xlsx or CSV."
_NOT_READ = {
    rb"%PDF": f"a PDF, not a table. {_COPY}",
    rb"\xff\xd8\xff|\x89PNG|GIF8|II\*\0|MM\0\*|RIFF....WEBP|....ftyp": f"a picture. {_COPY}",
    rb"PK.*opendocument": "an OpenDocument (.ods) file. Use Save As, and choose .xlsx or CSV.",
    rb"\x1f\x8b|7z\xbc|Rar!": "compressed. Unpack it first.",
    rb"(?!PK|\xd0\xcf)(?>.*?[\x01-\x03\x0e-\x19]){6}": f"not text or an Excel workbook. {_COPY}",
}
_WINDOWS_LETTERS = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}


@dataclass(frozen=True)
class Grid:
    """One way to see a file: a sheet, or its text split at one separator."""

    rows: Iterable[list[Cell]]
    sheet: str = ""
    separator: str = ""
    guessed_encoding: bool = False


def name_of(source: Source) -> str:
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "the file")
    return Path(str(name)).name


def grids(source: Source, encoding: str | None) -> list[Grid]:
    content = _content(source)
    for start, kind in _NOT_READ.items():
        if re.match(start, content[:120], re.S) and not content.startswith(tuple(_MARKS)):
            raise TableError(f"it is {kind}")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook(content)
    text, guessed = _decode(content, encoding)
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise TableError(f"it has more than the limit of {MAX_LINES:,} lines. {_TOO_LARGE}")
    text = text.replace("\ufeff", "").replace("\0", "")
    if _RDB_FORMATS.search(text[:100_000]):  # blanked, so that rows keep their numbers
        text = re.sub(r"(?m)^#[^\r\n]*", "", _RDB_FORMATS.sub("", text))
    marks = [mark for mark in ",;\t|" if mark in text] or [","]
    found = [Grid(_split(text, mark), "", mark, guessed) for mark in marks]
    if re.search(r"^ *[\d.-]+ {2,}[\d.-]|\d {2,}[\d.-]+ *\r?$", text[:100_000], re.M):
        lines = (re.split(r" {2,}|(?<=\d) (?=-\d)", line.strip()) for line in text.splitlines())
        found.append(Grid(lines, "", " ", guessed))  # columns that are aligned with spaces
    return found


def _content(source: Source) -> bytes:
    if isinstance(source, str | os.PathLike):
        with Path(source).expanduser().open("rb") as file:
            return _content(file)
    if not isinstance(source, io.BufferedIOBase | io.RawIOBase):
        raise TableError(f"give a path or a file opened with 'rb', not a {type(source).__name__}.")
    if source.seekable():
        source.seek(0)  # an upload may be read more than once
    content = source.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise TableError(f"it is larger than the limit of {MAX_BYTES // 10**6} MB. {_TOO_LARGE}")
    return content


def _decode(content: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its encoding is a guess."""
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), encoding)
    head = content[:200]
    if not encoding and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if encoding:
        try:
            return content.decode(encoding), False
        except (UnicodeError, LookupError) as error:
            raise TableError(
                f"it cannot be read as {encoding} text ({error}). Save it as CSV UTF-8."
            ) from None
    # A byte that is not UTF-8 is taken from the Western Windows code page.
    text = content.decode("utf-8", "surrogateescape")
    if re.search("[\udc80-\udcff]", text):
        return text.translate(_WINDOWS_LETTERS), True
    return text, False


def _split(text: str, separator: str) -> Iterator[list[Cell]]:
    rows_read = 0
    try:
        for row in csv.reader(
            io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True
        ):
            rows_read += 1
            yield [cell if cell.strip() else "" for cell in row]
    except csv.Error:
        raise TableError(
            f"row {rows_read + 1} has a cell that does not end. Look for a stray quotation mark, "
            "and check that this is a CSV, TSV or Excel file."
        ) from None


def _workbook(content: bytes) -> list[Grid]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and other things that we do not read
            sheets = _xlsx(content) if content.startswith(b"PK") else _xls(content)
            return [Grid([list(map(_cell, row)) for row in rows], name) for name, rows in sheets]
    except ImportError as error:
        raise TableError(
            f"reading Excel files needs {error.name}: run 'python -m pip install {error.name}', "
            "or save the sheet as CSV."
        ) from None
    except TableError:
        raise
    except Exception as error:  # the Excel libraries raise many kinds for a damaged file
        raise TableError(
            f"it is damaged, locked with a password or not an Excel workbook ({error}). "
            "Save it again as .xlsx or CSV."
        ) from None


def _xlsx(content: bytes) -> Iterator[tuple[str, Iterable[Iterable[Any]]]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
            raise TableError(
                f"unpacked, it is larger than the limit of {MAX_BYTES // 10**6} MB. {_TOO_LARGE}"
            )
        if b"purl.oclc.org/ooxml" in archive.read("_rels/.rels"):
            raise TableError("it is a Strict Open XML file. Use Save As, and choose .xlsx or CSV.")

    @cache
    def book(computed: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed)

    def rows_of(title: str, computed: bool) -> Iterator[tuple[Any, ...]]:
        sheet = book(computed)[title]
        sheet.reset_dimensions()  # some programs record too few rows
        with working("Reading the workbook") as step:
            for row in sheet.iter_rows():
                step()
                yield row

    for title in [sheet.title for sheet in book(False).worksheets]:
        rows: list[Iterable[Any]] = list(rows_of(title, False))
        if any(cell.data_type == "f" for row in rows for cell in row):
            # A formula that was never computed stays as typed, and is not taken for a blank.
            rows = [
                [
                    cell if result.value is None and result.data_type == "n" else result
                    for cell, result in zip(row, result_row, strict=True)
                ]
                for row, result_row in zip(rows, rows_of(title, True), strict=True)
            ]
        yield title, ([cell.value for cell in row] for row in rows)


def _xls(content: bytes) -> Iterator[tuple[str, Iterable[Iterable[Any]]]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        yield sheet.name, (map(value, row) for row in sheet.get_rows())


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()
