"""The workbook, worked through as a reader would: with the solutions, or with borrowed steps."""

import re
from functools import cache

import numpy as np
import pytest

from salmolib import bullhead
from salmolib.bullhead import PAPER_ONE_SIZE
from salmolib_book.exercises import _bullhead, _bullhead_workbook
from tests.notebooks import BOOK, cells, code_in, run

CELLS = cells(BOOK / "bullhead" / "replicate-it.ipynb")


@cache
def library_estimates():
    return bullhead.fit(bullhead.simulate_experiment(PAPER_ONE_SIZE)).estimates


def work_through(monkeypatch, borrowed=(), blank=()):
    """Run every cell in order. Give the names left, the verdicts, and the lines of each figure."""
    names, verdicts, figures = {}, [], []

    def show():
        figures.append([line.get_ydata() for line in names["plt"].gca().lines])
        names["plt"].close()

    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setattr("matplotlib.pyplot.show", show)
    step = 0
    for kind, tags, text in CELLS:
        step += "exercise" in tags and "-challenge" not in text
        if kind == "code":
            run(text, names)
        elif "hint" in tags and step in borrowed and "our_step" in text:
            run(re.search(r"`(\w+ = our_step.*?)`", text)[1], names)
        elif "solution" in tags and step not in (*borrowed, *blank):
            verdicts.append(run(code_in(text), names))
    return names, [each for each in verdicts if hasattr(each, "verdict")], figures


@pytest.mark.slow
@pytest.mark.parametrize("borrowed", [(1, 3, 5, 7, 9, 11, 13), (2, 4, 6, 8, 12, 14)])
def test_it_reaches_the_printed_count_the_lines_and_the_librarys_fit(borrowed, monkeypatch, capsys):
    _, verdicts, figures = work_through(monkeypatch, borrowed)
    printed = capsys.readouterr().out
    assert {each.verdict for each in verdicts} == {"right"}
    assert "136 states" in printed
    shares = [bullhead.share_in_shelter(PAPER_ONE_SIZE, e) for e in bullhead.paper_design()[:10]]
    np.testing.assert_allclose(np.ravel(figures[0]), shares)
    assert len(figures) > 2, "the sliders drew nothing"
    estimates = list(map(float, re.findall(r"your estimate ([\d.]+)", printed)))
    np.testing.assert_allclose(estimates, library_estimates(), atol=0.006)


def test_a_fresh_copy_gives_nothing_away(monkeypatch, capsys):
    assert not work_through(monkeypatch, blank=range(15))[2]
    printed = capsys.readouterr().out
    assert printed.count("here once step") == 5
    assert "136" not in printed
    assert "your estimate" not in printed


def test_what_the_last_solution_says_of_the_sliders():
    def shares(**changes):
        rules = bullhead.OneSize(**vars(PAPER_ONE_SIZE) | changes)
        return np.array(
            [bullhead.share_in_shelter(rules, bullhead.Enclosure(4, k)) for k in (2, 10)]
        )

    for changes in ({"a": 0}, {"f": 0}):
        pair, crowd = shares(**changes) - shares()
        assert abs(pair) < 0.01
        assert crowd > 0.05
    assert shares()[0] - shares(m=0)[0] > 0.1


@pytest.mark.parametrize(
    "exercise", _bullhead.EXERCISES + _bullhead_workbook.EXERCISES, ids=lambda each: each.id
)
def test_each_mistake_gets_its_own_hint(exercise):
    for hint, mistake in exercise.mistakes.items():
        assert exercise.judge(mistake if exercise.inputs else mistake()).hint == hint
