"""Figures by id, loaded from the chapters that declare them.

Only the book that ships with the package is read, never a reader's copy. A chapter's cells tagged
``figure`` run in order, and they need no other cell.
"""

import ast
import json
import linecache
from functools import cache
from pathlib import Path
from typing import Any

from salmolib import checks
from salmolib.explorer import Explorer
from salmolib_book._chapters import paths


def declared_ids(code: str) -> list[str]:
    """The ids that some code gives to ``Explorer(...)`` or ``@explorer(...)``, without running it.

    >>> declared_ids('Explorer(title="A", id="a")  # not Explorer(id="b")')
    ['a']
    """
    return [
        str(keyword.value.value)
        for call in ast.walk(ast.parse(code))
        if isinstance(call, ast.Call)
        and ast.unparse(call.func).rpartition(".")[2] in ("Explorer", "explorer")
        for keyword in call.keywords
        if keyword.arg == "id" and isinstance(keyword.value, ast.Constant)
    ]


def _figure_cells(notebook: Path) -> list[str]:
    cells = json.loads(notebook.read_bytes())["cells"]
    return ["".join(c["source"]) for c in cells if "figure" in c["metadata"].get("tags", [])]


@cache
def homes() -> dict[str, Path]:
    """The notebook that declares each figure."""
    return {
        name: notebook
        for notebook in paths.files_under(paths.sources() / "book")
        if notebook.suffix == ".ipynb"
        for cell in _figure_cells(notebook)
        for name in declared_ids(cell)
    }


@cache
def _declared_in(notebook: Path) -> dict[str, Explorer]:
    names: dict[str, Any] = {"__name__": notebook.stem}
    for place, cell in enumerate(_figure_cells(notebook), start=1):
        label = f"{notebook.name}, figure cell {place}"
        # Lets a traceback, and inspect.getsource, show the lines.
        linecache.cache[label] = (len(cell), None, cell.splitlines(keepends=True), label)
        exec(compile(cell, label, "exec"), names)
    return {value.id: value for value in names.values() if isinstance(value, Explorer)}


def load(figure_id: str) -> Explorer:
    checks.one_of("the figure's id", figure_id, homes())
    return _declared_in(homes()[figure_id])[figure_id]
