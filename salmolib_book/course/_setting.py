"""Make a notebook for each student, and the teacher's key."""

import hmac
import json
import re
import secrets
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from salmolib.files import write_whole
from salmolib.progress import counted
from salmolib_book.course._questions import VERSION, assignment
from salmolib_book.course._roster import file_stem, read_roster

KEY = "key.json"


def read_key(folder: Path) -> dict[str, Any]:
    try:
        key = json.loads((folder / KEY).read_bytes())
        if key["version"] > VERSION:
            raise ValueError("it needs a later version of salmolib")
        return {name: key[name] for name in ("version", "paper", "set", "secret", "students")}
    except (FileNotFoundError, KeyError, TypeError, ValueError) as error:
        raise ValueError(f"{folder / KEY} is not a key from salmolib assign: {error}") from None


def _notebook(student: dict[str, str], entry: dict[str, Any]) -> bytes:
    """The assignment's text is Markdown, whose blocks of Python become cells."""
    texts = (Path(__file__).with_name(f"{name}.md") for name in ("frame", student["paper"]))
    frame, tasks = (path.read_text(encoding="utf-8") for path in texts)
    cells = []
    for place, part in enumerate(re.split(r"^```.*\n", frame.replace("$tasks", tasks), flags=re.M)):
        words = entry["facts"] | {"student": student, "data": entry["data"]}
        source = Template(part.strip()).safe_substitute(words)
        kind: dict[str, Any] = {"cell_type": "code", "execution_count": None, "outputs": []}
        cell = {"id": f"cell-{place}", "metadata": {}, "source": source}
        cells += [cell | (kind if place % 2 else {"cell_type": "markdown"})] * bool(source)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata: Any = {"kernelspec": kernel, "language_info": {"name": "python"}}
    metadata["salmolib"] = {"version": VERSION, **student}
    notebook = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode()


def assign(paper: str, roster: str | Path, folder: str | Path) -> list[str]:
    """Write ``students/`` and ``key.json`` in a folder, and return lines that say what was done.

    Run again, it adds any new students, and replaces no notebook.
    """
    draw, names, folder = assignment(paper).draw, read_roster(Path(roster)), Path(folder)
    key: dict[str, Any] = {"version": VERSION, "paper": paper, "set": secrets.token_hex(4)}
    key |= {"secret": secrets.token_hex(32), "students": {}}
    if (folder / KEY).exists() or any(folder.glob("students/*")):
        key = read_key(folder)
    if key["paper"] != paper:
        raise ValueError(f"{folder} holds an assignment on {key['paper']}; choose another folder")
    (folder / "students").mkdir(parents=True, exist_ok=True)
    for student in counted([s for s in names if s not in key["students"]], "Simulating streams"):
        seed = hmac.digest(key["secret"].encode(), student.encode(), "sha256")
        data, facts, truth = draw(np.random.default_rng(int.from_bytes(seed)))
        table = data.to_csv(index=False, lineterminator="\n", float_format="%g")
        entry = {"name": names[student], "facts": facts, "truth": truth, "data": table}
        key["students"][student] = entry
    write_whole(folder / KEY, json.dumps(key, indent=1).encode(), replace=True)
    paths = {s: folder / "students" / f"{paper}-{file_stem(s)}.ipynb" for s in names}
    new = [student for student in names if not paths[student].exists()]
    for student in new:
        label = {"id": student, "paper": paper, "set": key["set"]}
        write_whole(paths[student], _notebook(label, key["students"][student]))
    return [
        f"Wrote {len(new)} notebooks in {folder / 'students'}, and kept {len(names) - len(new)}.",
        f"Keep {folder / KEY} safe and to yourself: marking needs it, and it holds the answers.",
    ]
