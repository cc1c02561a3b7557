"""How an exercise is declared, and how an answer is compared with ours."""

import copy
import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, Literal

import numpy as np

from salmolib.display import NO_MATHS
from salmolib.explorer import is_static

_COLOURS = {"right": "#009e73", "not yet": "#d55e00", "not tried yet": "#707070"}


@dataclass(frozen=True, repr=False)
class Feedback:
    """What a check says. It never holds the answer."""

    verdict: Literal["right", "not yet", "not tried yet"]
    hint: str = ""

    def __repr__(self) -> str:
        return f"{self.verdict.capitalize()}. {self.hint}".strip()

    def _ipython_display_(self) -> None:
        from IPython.display import display

        # On the site nobody could have answered.
        if not is_static():
            html = (
                f'<p class="{NO_MATHS}" role="status" style="padding:0.3em 0.6em;border-left:4px '
                f'solid {_COLOURS[self.verdict]}"><b>{self.verdict.capitalize()}.</b> '
                f"{escape(self.hint)}</p>"
            )
            display({"text/html": html, "text/plain": repr(self)}, raw=True)


_NOT_TRIED = Feedback("not tried yet", "Replace each ... with your answer, and run the cell again.")


def _is_blank(value: Any) -> bool:
    if isinstance(value, Mapping):
        return any(map(_is_blank, value.values()))
    if isinstance(value, list | tuple):
        return any(map(_is_blank, value))
    return value is ...


def _has_blanks(function: Callable[..., Any]) -> bool:
    code = getattr(function, "__code__", None)
    return code is not None and any(constant is ... for constant in code.co_consts)


def _scaled(value: Any, factor: float) -> Any:
    if isinstance(value, Mapping):
        return {name: _scaled(part, factor) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return [_scaled(part, factor) for part in value]
    return factor * value if np.asarray(value).dtype == float else value


def _plain(words: str) -> str:
    return " ".join(words.casefold().replace("-", " ").split()).strip(".")


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """One exercise that has a right answer.

    Attributes:
        id: Begins with the part of the book, as in ``trout-best-weight``.
        solution: Computes the right value, or a dict of them for an answer in parts. With
            ``inputs``, it is the function that the reader must write.
        hint: Shown for a wrong answer that is none of ``mistakes``.
        mistakes: Maps a hint to a likely wrong solution, of the same form as ``solution``.
        inputs: Gives the tuples of arguments on which the reader's function is tried.
        rtol, atol: How close a number must be, as in ``numpy.allclose``. For a value that is read
            off a figure, allow the rounding of the readout.
        tidy: Applied to both answers before they are compared, where several forms are right.
    """

    id: str
    solution: Callable[..., Any]
    hint: str
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    inputs: Callable[[], Iterable[Sequence[Any]]] | None = None
    rtol: float = 1e-3
    atol: float = 1e-12
    tidy: Callable[[Any], Any] = lambda answer: answer

    def judge(self, answer: Any) -> Feedback:
        """Compare an answer with ours. Nothing that the answer does raises an error."""
        if _is_blank(answer):
            return _NOT_TRIED
        if self.inputs and not callable(answer):
            return Feedback("not yet", "Give the function itself: its name, with no brackets.")
        try:
            results = self._results(answer) if self.inputs else [answer]
        except Exception as error:
            if _has_blanks(answer):
                return _NOT_TRIED
            return Feedback("not yet", self._failure(error))
        if _is_blank(results):
            return _NOT_TRIED
        if self.inputs and all(result is None for result in results):
            return Feedback("not yet", "Your function gives nothing back. End it with return.")
        expected = self._results(self.solution)
        if self._matches(results, expected):
            return Feedback("right")
        for hint, mistake in self.mistakes.items():
            if self._matches(results, self._results(mistake)):
                return Feedback("not yet", hint)
        if _has_blanks(answer):
            return Feedback("not yet", "Your function still has ... in it. Replace that first.")
        if not self.inputs and self._is_rounded(answer, expected[0]):
            return Feedback("not yet", "That is close, but rounded too far. Give more digits.")
        return Feedback("not yet", self._near_miss(results, expected) + self.hint)

    def _results(self, function: Callable[..., Any]) -> list[Any]:
        # Copies, since a reader's function may change its arguments.
        with warnings.catch_warnings(action="ignore"):
            return (
                [function(*copy.deepcopy(some)) for some in self.inputs()]
                if self.inputs
                else [function()]
            )

    def _failure(self, error: Exception) -> str:
        if "ellipsis" in str(error):
            return "It uses a step that still has ... in it. Finish that step first."
        arguments = ", ".join(inspect.signature(self.solution).parameters)
        return (
            f"We called your function with ({arguments}), and it stopped with "
            f"{type(error).__name__}: {str(error).rstrip('.')}. {self.hint}"
        )

    def _matches(self, results: Sequence[Any], expected: Sequence[Any]) -> bool:
        try:
            return self._same(list(map(self.tidy, results)), list(map(self.tidy, expected)))
        except Exception:
            return False

    def _same(self, theirs: Any, ours: Any) -> bool:
        if isinstance(ours, str):
            return _plain(str(theirs)) == _plain(ours)
        if isinstance(ours, bool | np.bool_) and isinstance(theirs, str):
            return _plain(theirs) in (("yes", "true") if ours else ("no", "false"))
        if isinstance(ours, Mapping):
            return all(self._same(theirs[name], value) for name, value in ours.items())
        if isinstance(ours, list | tuple):
            return len(theirs) == len(ours) and all(map(self._same, theirs, ours))
        theirs, ours = (np.squeeze(np.asarray(value, dtype=float)) for value in (theirs, ours))
        return theirs.shape == ours.shape and np.allclose(
            theirs, ours, rtol=self.rtol, atol=self.atol, equal_nan=True
        )

    def _is_rounded(self, theirs: Any, ours: Any) -> bool:
        if isinstance(ours, Mapping) and isinstance(theirs, Mapping):
            return all(self._is_rounded(theirs.get(name), value) for name, value in ours.items())
        if isinstance(ours, float) and isinstance(theirs, int | float) and theirs:
            ours = round(ours, len(f"{theirs:g}".partition(".")[2]))
        return self._matches([theirs], [ours])

    def _near_miss(self, results: Sequence[Any], expected: Sequence[Any]) -> str:
        """What can be said of any wrong answer without giving ours away."""
        if any(self._matches(results, _scaled(expected, factor)) for factor in (100, 0.01)):
            return "It is out by a factor of 100: check whether a percentage is wanted. "
        theirs, ours = results[0], expected[0]
        if isinstance(ours, Mapping) and isinstance(theirs, Mapping) and not self.inputs:
            wrong = [
                name
                for name in ours
                if not self._matches([{**ours, name: theirs.get(name)}], expected)
            ]
            return f"Look again at {' and '.join(wrong)}. " if wrong else ""
        if any(self._matches([one], [other]) for one, other in zip(results, expected, strict=True)):
            return "It matches on some of the inputs that we tried, but not all. "
        return ""
