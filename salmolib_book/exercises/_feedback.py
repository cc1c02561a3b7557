"""What a check says."""

from dataclasses import dataclass, field
from html import escape
from typing import Literal

from salmolib.display import NO_MATHS
from salmolib.explorer import is_static

_COLOURS = {"Right": "#009e73", "Not yet": "#d55e00"}


@dataclass(frozen=True, repr=False)
class Feedback:
    """What a check says. It never holds the answer.

    ``borrowed`` marks an answer that came from ``our_step``.
    """

    verdict: Literal["right", "not yet", "not tried yet"]
    hint: str = ""
    borrowed: bool = field(default=False, compare=False)

    def _words(self) -> tuple[str, str]:
        if self.borrowed:
            return "Borrowed", "This step is ours. Go on, and come back to write your own."
        return self.verdict.capitalize(), self.hint

    def __repr__(self) -> str:
        return ". ".join(self._words()).strip()

    def _ipython_display_(self) -> None:
        from IPython.display import display

        # On the site nobody could have answered.
        if not is_static():
            verdict, hint = self._words()
            html = (
                f'<p class="{NO_MATHS}" role="status" style="padding:0.3em 0.6em;white-space:'
                f'pre-line;border-left:4px solid {_COLOURS.get(verdict, "#707070")}">'
                f"<b>{verdict}.</b> {escape(hint)}</p>"
            )
            display({"text/html": html, "text/plain": repr(self)}, raw=True)
