from types import SimpleNamespace

import IPython
import IPython.display
import pytest

from salmolib import progress
from salmolib.progress import counted, working


@pytest.fixture
def screen(monkeypatch):
    """A kernel that records what it shows, and a clock that the test moves."""
    screen = SimpleNamespace(shown=[], seconds=0.0)

    def display(content, **_):
        screen.shown.append(content.get("text/plain"))
        return SimpleNamespace(update=display)

    monkeypatch.setattr(IPython, "get_ipython", lambda: SimpleNamespace(kernel=None))
    monkeypatch.setattr(IPython.display, "display", display)
    monkeypatch.setattr(progress, "monotonic", lambda: screen.seconds)
    monkeypatch.delenv("SALMOLIB_STATIC", raising=False)
    return screen


def work(screen, seconds_each):
    items = []
    for item in counted("abc", "Fitting"):
        screen.seconds += seconds_each
        items.append(item)
    assert items == ["a", "b", "c"]
    return screen.shown


def test_slow_work_shows_a_line_and_clears_it(screen):
    assert work(screen, 0.7) == ["Fitting … 2 of 3, 1 s", "Fitting … 3 of 3, 2 s", None]


def test_quick_work_shows_nothing(screen):
    assert work(screen, 0.3) == []


def test_the_site_build_shows_nothing(screen, monkeypatch):
    monkeypatch.setenv("SALMOLIB_STATIC", "1")
    assert work(screen, 5) == []


def test_a_script_shows_nothing(screen, monkeypatch):
    monkeypatch.setattr(IPython, "get_ipython", lambda: None)
    assert work(screen, 5) == []


def test_inner_work_moves_the_outer_line_and_an_error_clears_it(screen):
    with pytest.raises(ZeroDivisionError), working("Comparing"), working("Fitting") as step:
        screen.seconds = 2
        step([0.1, 0.2])
        raise ZeroDivisionError
    assert screen.shown == ["Comparing … 2 s", None]
