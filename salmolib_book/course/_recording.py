"""The last cell of an assignment, which stores the answers in its output."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from salmolib_book.course._questions import VERSION, assignment

MIME = "application/vnd.salmolib.answers+json"


def _plain(answer: Any) -> Any:
    """Text, a number or a list of numbers, and None for anything else."""
    if isinstance(answer, str):
        return answer if answer.strip(" .\n") else None
    try:
        return json.loads(json.dumps(np.asarray(answer, float).squeeze().tolist(), allow_nan=False))
    except (TypeError, ValueError):
        return None


def record(student: Mapping[str, str], names: Mapping[str, Any]) -> None:
    """Store the answers among ``names`` in the notebook. Says only which are missing."""
    from IPython.display import display

    asked = [question.name for question in assignment(student["paper"]).QUESTIONS]
    answers = {name: _plain(names.get(name)) for name in [*asked, "memo"]}
    missing = ", ".join(name for name, answer in answers.items() if answer is None)
    gaps = f"Missing, or not a number, a list or text: {missing}" if missing else "None is missing"
    text = f"The answers of {student['id']} are recorded. {gaps}.\nNow save the notebook."
    stored = {"version": VERSION, **student, "answers": answers}
    display({MIME: stored, "text/plain": text}, raw=True)
