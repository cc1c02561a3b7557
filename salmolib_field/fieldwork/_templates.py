"""Example files, and telling their simulated rows from real ones."""

import os
import warnings
from pathlib import Path

import pandas as pd

from salmolib import checks, files
from salmolib.basis import Basis


def _all_templates() -> dict[str, Path]:
    folder = files.sources() / "book/fieldwork/templates"
    return {path.stem: path for path in sorted(folder.glob("*.csv"))}


def template(name: str) -> Path:
    """The path of a small simulated file, in the layout that a workflow takes.

    The names are ``survey``, ``shelters``, ``cross-section``, and for ``steelhead_tables``
    ``river-survey``, ``river-annual``, ``river-captives`` and ``river-temperatures``. Every row has
    "simulated" in its ``origin`` column, and results from a file with such a row are marked so.

    >>> template("survey").name
    'survey.csv'
    """
    templates = _all_templates()
    checks.one_of("the template's name", name, templates)
    return templates[name]


def copy_templates(folder: str | os.PathLike[str] = "templates") -> list[Path]:
    """Copy the templates into a folder, and list those written. No file is replaced."""
    target = Path(folder).expanduser()
    target.mkdir(parents=True, exist_ok=True)
    absent = [path for path in _all_templates().values() if not (target / path.name).exists()]
    for path in absent:
        files.write_whole(target / path.name, path.read_bytes())
    return [target / path.name for path in absent]


def basis_of(*tables: pd.DataFrame) -> Basis:
    """One simulated row in any table, as a reader gave it, makes the whole result simulated."""
    marks = {table.attrs["simulated"] for table in tables}
    if len(marks) > 1:
        warnings.warn(
            "Some of these files are simulated and some are not, so the result means nothing.",
            stacklevel=2,
        )
    return "simulated" if True in marks else "own-data"
