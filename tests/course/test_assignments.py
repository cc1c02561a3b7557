"""Invented classes, from the roster to the marks."""

import json
import shutil
import warnings
from collections import Counter
from functools import partial
from unittest import mock

import nbformat
import pandas as pd
import pytest

from salmolib_book import cli, course
from tests.course import sound_methods
from tests.tables.ways import workbook

CLASS = [f"s{number:02}" for number in range(40)]
HOSTILE = "=1+1 <script>alert(1)</script>"


def assigned(folder, paper, students=CLASS):
    """With a fixed secret, so that every run has the same class."""
    rows = "".join(f"\n{student},{HOSTILE}" for student in students)
    (folder / "class.csv").write_text(f"Student ID,Name{rows}")
    with mock.patch("secrets.token_hex", lambda size: "5a" * size):
        assert cli.main(["assign", paper, str(folder / "class.csv"), str(folder / "set")]) == 0
    return folder / "set"


def handed_in(path, folder, change=lambda answers: answers, method=None):
    """Run a notebook as a student would who answers it soundly, and then changes their answers."""
    notebook, names, shown = nbformat.read(path, 4), {}, []
    *cells, last = (cell for cell in notebook.cells if cell.cell_type == "code")
    with mock.patch("IPython.display.display", lambda data, raw: shown.append(data)):
        for cell in cells:
            exec(cell.source, names)
        method = method or getattr(sound_methods, f"on_{names['STUDENT']['paper']}")
        with warnings.catch_warnings(action="ignore"):
            answers = change(method(names["data"], path.read_text("utf-8")))
        exec(last.source, names | answers)
    last.outputs = [nbformat.v4.new_output("display_data", shown[0])]
    folder.mkdir(exist_ok=True)
    nbformat.write(notebook, folder / path.name)
    return answers, shown[0]["text/plain"]


def marks(folder):
    return pd.read_csv(folder / "marks.csv", keep_default_na=False).set_index("student")


@pytest.mark.parametrize(
    ("paper", "decision"),
    [
        pytest.param("trout", "plan", marks=pytest.mark.slow),
        pytest.param("bullhead", "bricks", marks=pytest.mark.slow),
        ("steelhead", "advice"),
    ],
)
def test_a_sound_method_earns_full_marks_and_decisions_differ(tmp_path, paper, decision):
    folder = assigned(tmp_path, paper, CLASS[12:24] if paper == "bullhead" else CLASS)
    paths = sorted(folder.glob("students/*"))
    decisions = Counter(handed_in(path, tmp_path / "in")[0][decision] for path in paths)
    assert len(course.mark(folder, tmp_path / "in")) == 1
    assert set(marks(folder).total) == {20}
    assert max(decisions.values()) < 0.7 * len(paths)


def bare_catch(data, text):
    catch = data[["pass_1", "pass_2", "pass_3"]].sum(axis=1) / data.area_m2
    return sound_methods.on_trout(data, text) | {"densities": catch[data.pool == 0.5]}


@pytest.mark.parametrize(
    ("paper", "slip", "question"),
    [
        ("trout", bare_catch, "densities"),
        ("trout", partial(sound_methods.on_trout, ratio=5), "prey_ratio"),
        ("steelhead", partial(sound_methods.on_steelhead, first_sd_mm=0.1), "expected"),
    ],
)
def test_an_early_slip_costs_its_own_marks_and_no_others(tmp_path, paper, slip, question):
    folder = assigned(tmp_path, paper, CLASS[:4])
    for path in folder.glob("students/*"):
        handed_in(path, tmp_path / "in", method=slip)
    assert len(course.mark(folder, tmp_path / "in")) == 1
    lost = (marks(folder) == 0).any()
    assert list(lost[lost].index) == [question]
    assert not marks(folder)[question].any()


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    root = tmp_path_factory.mktemp("class")
    folder, inbox = assigned(root, "steelhead"), root / "in"
    path = {student: folder / f"students/steelhead-{student}.ipynb" for student in CLASS}

    def slip(answers):
        ratio = answers["run_ratio"] * (6 + 2 * answers["added"]) / (6 + answers["added"])
        advice = "move" if ratio > 1 else "leave"
        return answers | {"added": 2 * answers["added"], "run_ratio": ratio, "advice": advice}

    perfect, _ = handed_in(path["s00"], inbox, lambda answers: answers | {"memo": HOSTILE})
    _, said = handed_in(path["s01"], inbox, lambda _: {})
    assert "Missing, or not a number, a list or text: expected, delta_aicc" in said
    handed_in(path["s02"], inbox, slip)
    handed_in(path["s03"], inbox, lambda _: perfect)
    for student in CLASS[4:8]:
        handed_in(path[student], inbox)
    (inbox / path["s04"].name).rename(inbox / "final version.ipynb")
    shutil.copy(path["s05"], inbox / "steelhead-s05 (1).ipynb")
    (inbox / path["s06"].name).write_text('{"cells": [')
    trap = json.loads((inbox / path["s07"].name).read_bytes())
    trap["cells"][1]["source"] = f"open({str(root / 'ran')!r}, 'w')"
    (inbox / path["s07"].name).write_text(json.dumps(trap), encoding="utf-8-sig")
    shutil.copy(path["s08"], inbox)
    (inbox / "photo.jpg").write_bytes(b"\xff\xd8")
    return folder, "\n".join(course.mark(folder, inbox))


@pytest.mark.parametrize(
    ("student", "total", "note"),
    [
        ("s00", 20, ""),
        ("s01", 0, "'steelhead-s01.ipynb' records no answers"),
        ("s02", 17, ""),
        ("s04", 20, "'final version.ipynb' was renamed"),
        ("s05", 20, "'steelhead-s05 (1).ipynb' is a duplicate"),
        ("s06", 0, "'steelhead-s06.ipynb' is damaged"),
        ("s07", 20, ""),
        ("s08", 0, "'steelhead-s08.ipynb' records no answers"),
        ("s09", 0, "missing"),
    ],
)
def test_each_kind_of_script(marked, student, total, note):
    row = marks(marked[0]).loc[student]
    assert (row.total, row.note[: len(note) or None]) == (total, note)
    assert note in marked[1]


def test_a_copy_is_pointed_out_to_the_teacher_alone(marked):
    folder, said = marked
    assert "s03: the answers fit the data of 's00'" in said
    assert marks(folder).total["s03"] <= 6
    assert "s00" not in (folder / "feedback/s03.txt").read_text()
    assert "follows from your earlier answers" in (folder / "feedback/s02.txt").read_text()


def test_nothing_is_run_and_text_stays_text(marked):
    folder, said = marked
    assert not (folder.parent / "ran").exists()
    assert "Not marked: 'photo.jpg'" in said
    assert marks(folder).name["s00"] == f"'{HOSTILE}"
    page = (folder / "memos.html").read_text()
    assert ("<script" in page, page.count("&lt;script&gt;alert")) == (False, 42)


def test_no_notebook_holds_the_key(marked):
    key = json.loads((marked[0] / "key.json").read_bytes())
    for student, entry in key["students"].items():
        text = (marked[0] / f"students/steelhead-{student}.ipynb").read_text("utf-8")
        nbformat.validate(nbformat.reads(text, 4))
        assert "simulated" in text
        assert not any(str(x) in text for x in (key["secret"], entry["truth"]["loss"]))


def test_running_again_destroys_nothing(tmp_path):
    folder = assigned(tmp_path, "steelhead", CLASS[:2])
    handed_in(first := folder / "students/steelhead-s00.ipynb", tmp_path / "in")
    course.mark(folder, tmp_path / "in")
    first.write_text("edited")
    (folder / "marks.csv").write_text("with the memos added")
    (tmp_path / "late.csv").write_text("id\ns00\ns02")
    course.assign("steelhead", tmp_path / "late.csv", folder)
    course.mark(folder, tmp_path / "in")
    assert first.read_text() == "edited"
    assert (folder / "earlier/1-marks.csv").read_text() == "with the memos added"
    assert marks(folder).total.to_dict() == {"s00": 20, "s01": 0, "s02": 0}
    with pytest.raises(ValueError, match="holds an assignment on steelhead"):
        course.assign("trout", tmp_path / "late.csv", folder)
    course.assign("steelhead", tmp_path / "late.csv", tmp_path / "next year")
    assert "from another assignment" in course.mark(tmp_path / "next year", tmp_path / "in")[0]
    (folder / "key.json").unlink()
    with pytest.raises(ValueError, match="is not a key"):
        course.assign("steelhead", tmp_path / "late.csv", folder)


@pytest.mark.parametrize(
    "content",
    [
        "Student,ID,SIS User ID,SIS Login ID\n  Points Possible,,,\nZoë Ash,007,a,b\nNA,../x,c,d",
        "First name;Surname;ID number;Email address\nZoë;Ash;007;z@x\nNA;;../x;n@x".encode(
            "utf-16"
        ),
        "Class list\n\nCourse ID,student_id,full name\nBIO,007,Zoë Ash\nBIO,../x,NA",
    ],
)
def test_rosters_as_they_are_exported(tmp_path, content):
    (tmp_path / "class.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    course.assign("steelhead", tmp_path / "class.csv", tmp_path / "set")
    students = json.loads((tmp_path / "set/key.json").read_bytes())["students"]
    assert {id: entry["name"] for id, entry in students.items()} == {"007": "Zoë Ash", "../x": "NA"}
    assert len(list(tmp_path.glob("set/students/*.ipynb"))) == 2


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["ID", "Name"], ["a", "A"], ["A", "B"]], "row 3.*a row above has this student"),
        ([["ID", "Name"], ["1", "A"], ["", "B"]], "row 3.*blank"),
        ([["Wer"], ["A"]], "needs a column headed"),
    ],
)
def test_a_bad_roster_is_refused_and_nothing_is_written(tmp_path, rows, cause):
    (tmp_path / "class.xlsx").write_bytes(workbook(Class=rows))
    with pytest.raises(ValueError, match=cause):
        course.assign("trout", tmp_path / "class.xlsx", tmp_path / "set")
    assert not (tmp_path / "set").exists()
