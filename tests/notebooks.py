"""Reads the book's notebooks, and runs their cells in this process."""

import ast
import json
import re

from salmolib_book._chapters import paths

BOOK = paths.sources() / "book"
NOTEBOOKS = [path for path in paths.files_under(BOOK) if path.suffix == ".ipynb"]


def cells(path):
    """Each cell's type, tags and text."""
    return [
        (cell["cell_type"], cell["metadata"].get("tags", []), "".join(cell["source"]))
        for cell in json.loads(path.read_bytes())["cells"]
    ]


def code_in(markdown):
    return "\n".join(re.findall(r"```python\n(.*?)```", markdown, re.S))


def run(code, names):
    """Run a cell, and give the value of its last line as Jupyter would."""
    module = ast.parse(code)
    last = module.body.pop() if module.body and isinstance(module.body[-1], ast.Expr) else None
    exec(compile(module, "<cell>", "exec"), names)
    return last and eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)
