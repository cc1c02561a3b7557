"""Mark recorded answers against each student's own data."""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from salmolib.files import write_whole
from salmolib_book.course._collecting import collect
from salmolib_book.course._questions import Facts, Question, assignment
from salmolib_book.course._roster import file_stem
from salmolib_book.course._setting import read_key
from salmolib_field.tables import table_bytes


def _verdicts(questions: list[Question], answers: Facts, facts: Facts) -> Iterator[str]:
    theirs = dict(facts)
    for question in questions:
        answer = answers.get(question.name)
        verdict = "missing" if answer is None else "wrong"
        # An earlier answer of the wrong form may raise anything, and then nothing follows from it.
        with suppress(Exception):
            if question.accepts(answer, facts[question.name]):
                verdict = "right"
            elif question.work and question.accepts(answer, question.work(theirs)):
                verdict = "follows from your earlier answers"
        if answer is not None:
            theirs[question.name] = answer.strip().lower() if isinstance(answer, str) else answer
            with suppress(TypeError, ValueError):
                theirs[question.name] = np.asarray(answer, float)[()]
        yield verdict


def _better_fit(questions: list[Question], answers: Facts, earned: int, key: Any) -> str:
    """Another student whose data give most of these answers, and two more than their own do."""
    fits = {
        other: sum(q.accepts(answers.get(q.name), entry["facts"][q.name]) for q in questions)
        for other, entry in key["students"].items()
    }
    closest = max(fits, key=fits.__getitem__)
    return closest if fits[closest] >= max(0.75 * len(questions), earned + 2) else ""


def _short(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_short, value))}]"
    return f"{value:.5g}" if isinstance(value, float) else " ".join(str(value).split())[:200]


def _write(folder: Path, name: str, content: bytes) -> None:
    """A teacher may have edited what is there, so it moves to ``earlier`` and is never replaced."""
    path = folder / name
    if path.exists() and path.read_bytes() != content:
        (folder / "earlier").mkdir(exist_ok=True)
        places = (folder / "earlier" / f"{n}-{path.name}" for n in itertools.count(1))
        write_whole(next(place for place in places if not place.exists()), path.read_bytes())
    path.parent.mkdir(exist_ok=True)
    write_whole(path, content, replace=True)


def mark(folder: str | Path, handed_in: str | Path) -> list[str]:
    """Write ``marks.csv``, ``feedback/`` and ``memos.html`` beside the key, running no code.

    Returns lines that name every file or student that needs a look.
    """
    folder = Path(folder)
    key = read_key(folder)
    questions = assignment(key["paper"]).QUESTIONS
    scripts, notes = collect(Path(handed_in), key)
    rows, memos, out_of = [], [], sum(question.marks for question in questions)
    for student, entry in key["students"].items():
        answers, facts = scripts[student], entry["facts"]
        verdicts = list(_verdicts(questions, answers, facts))
        earned = sum(verdict not in ("wrong", "missing") for verdict in verdicts)
        if other := _better_fit(questions, answers, earned, key):
            notes[student].append(f"the answers fit the data of {other!r}, so none follows through")
            verdicts = ["wrong" if v.startswith("follows") else v for v in verdicts]
        marks, lines = {}, []
        for question, verdict in zip(questions, verdicts, strict=True):
            name = question.name
            marks[name] = question.marks * (verdict not in ("wrong", "missing"))
            values = f"Yours: {_short(answers.get(name))}. From your data: {_short(facts[name])}."
            lines.append(f"{name}: {marks[name]} of {question.marks}, {verdict}.\n    {values}")
        who, total = f"{student} {entry['name']}".strip(), sum(marks.values())
        planted = "; ".join(f"{name} {_short(value)}" for name, value in entry["truth"].items())
        lines = [f"{who}: {total} of {out_of}, before the memo.\n", *lines]
        lines.append(f"\nSimulated with {planted}. Even a sound estimate can miss widely.\n")
        _write(folder, f"feedback/{file_stem(student)}.txt", "\n".join(lines).encode())
        row = {"student": student, "name": entry["name"], "total": total, "out_of": out_of}
        rows.append(row | marks | {"note": "; ".join(notes[student])})
        decision = questions[-1].name
        summary = f"{decision}: {_short(answers.get(decision))}; the data give {facts[decision]}."
        parts = map(escape, (who, summary, str(answers.get("memo") or "No memo.").strip()))
        memos.append("<h2>{}</h2><p><i>{}</i></p><pre>{}</pre>".format(*parts))
    page = Path(__file__).with_name("memos.html").read_text(encoding="utf-8")
    _write(folder, "memos.html", page.replace("$memos", "\n".join(memos)).encode())
    _write(folder, "marks.csv", table_bytes(pd.DataFrame(rows), ".csv"))
    amiss = [f"{student or 'Not marked'}: {note}." for student in notes for note in notes[student]]
    return [*amiss, f"Marked {sum(map(bool, scripts.values()))} of {len(rows)}, in {folder}."]
