"""What an assignment is. Each paper has a module with ``QUESTIONS`` and ``draw``, and its text."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from salmolib import checks
from salmolib_book.exercises import Exercise

VERSION = 1  # of the key, and of the answers that a notebook records
PAPERS = ("trout", "bullhead", "steelhead")

Facts = dict[str, Any]


@dataclass(frozen=True)
class Question:
    """One answer, named as in the notebook.

    ``work`` derives it from the facts of a stream and the earlier answers, which is what allows
    credit after a slip. Without ``work`` it is one of those facts.
    """

    name: str
    marks: int
    work: Callable[[Mapping[str, Any]], Any] | None = None
    rtol: float = 0.05
    atol: float = 0

    def accepts(self, answer: object, right: object) -> bool:
        exercise = Exercise(id="", solution=lambda: right, hint="", rtol=self.rtol, atol=self.atol)
        return answer is not None and exercise.judge(answer).verdict == "right"


def assignment(paper: str) -> Any:
    checks.one_of("paper", paper, PAPERS)
    return import_module(f"{__package__}._{paper}")


def worked(questions: list[Question], facts: Facts) -> Facts:
    """The facts, with the answers that follow from them."""
    for question in questions:
        facts = facts | {question.name: question.work(facts)} if question.work else facts
    return facts
