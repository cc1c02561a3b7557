"""Find each student's recorded answers. Notebooks are read as data, and never run."""

import json
import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from salmolib_book.course._questions import VERSION
from salmolib_book.course._recording import MIME
from salmolib_book.course._roster import file_stem


def _script(path: Path, key: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """Whose a notebook is, and its answers. Raises ValueError, with what is wrong with it."""
    try:
        notebook = json.loads(path.read_bytes())
        outputs = (output for cell in notebook["cells"] for output in cell.get("outputs", []))
        recorded = [output["data"][MIME] for output in outputs if MIME in output.get("data", {})]
        label = recorded[-1] if recorded else notebook["metadata"]["salmolib"]
        is_ours = label["set"] == key["set"] and label["id"] in key["students"]
        is_later, answers = label["version"] > VERSION, dict(label.get("answers", {}))
    except (AttributeError, LookupError, OSError, RecursionError, TypeError, ValueError):
        raise ValueError("is damaged, or is not an assignment's notebook") from None
    if is_later or not is_ours:
        raise ValueError("needs a later salmolib" if is_later else "is from another assignment")
    return label["id"], {name: answer for name, answer in answers.items() if answer is not None}


def collect(
    handed_in: Path, key: dict[str, Any]
) -> tuple[dict[str, dict[str, Any]], dict[str, list[str]]]:
    """The answers by student, and what is amiss by student. Files of nobody's go under ""."""
    if not handed_in.is_dir():
        raise ValueError(f"{handed_in} is not a folder; if it is a zip file, unpack it first")
    scripts, notes = defaultdict(list), defaultdict(list)
    for path in sorted(filter(Path.is_file, handed_in.rglob("*"))):
        name = path.relative_to(handed_in).as_posix()
        if re.search(r"(^|/)(\.|__MACOSX)", name):
            continue
        pattern = rf"{key['paper']}-{{}}(?![A-Za-z0-9])".format
        named = [s for s in key["students"] if re.search(pattern(file_stem(s)), name, re.I)]
        try:
            student, answers = _script(path, key)
        except ValueError as fault:
            notes[max(named, key=len, default="")].append(f"{name!r} {fault}")
            continue
        if student not in named:
            for each in (student, *named):
                notes[each].append(f"{name!r} was renamed, and holds the work of {student!r}")
        rank = bool(answers), student in named, path.stat().st_mtime
        scripts[student].append((rank, name, answers))
    found = {}
    for student in key["students"]:
        ranked = sorted(scripts[student], key=lambda script: script[0], reverse=True)
        name, found[student] = ranked[0][1:] if ranked else ("", {})
        notes[student] += [f"{s[1]!r} is a duplicate; {name!r} was marked" for s in ranked[1:]]
        if not found[student]:
            unrun = f"{name!r} records no answers: it is blank, or its last cell's output was lost"
            notes[student].append(unrun if ranked else "missing: nothing to mark")
    return found, notes
