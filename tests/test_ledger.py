import itertools
import math

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup

from salmolib_book.claims import report
from salmolib_book.claims.ledger import (
    Claim,
    Conclusion,
    Estimate,
    Finding,
    Printed,
    from_printed,
    pick,
    to_frame,
)


def claim(printed, ours, **changes):
    fields = {"id": "trout-test", "chapter": 1, "where": "Table 1", "result": "A slope"}
    return Claim(
        **(fields | {"printed": printed, "basis": "recomputed", "compute": lambda: ours} | changes)
    )


def conclusion(*records, **changes):
    return Conclusion(id="trout-test", statement="So.", reason="Why.", records=records, **changes)


AGREES, DIFFERS, NEEDS = claim("1", 1), claim("1", 2), claim("1", 0, compute=None, needs="counts")


@pytest.mark.parametrize(
    ("printed", "ours", "verdict"),
    [
        ("−0.7", -0.65, "agrees"),
        ("−0.7", -0.649, "differs"),
        ("−0.70", -0.69, "differs"),
        ("43,758", 43_758, "agrees"),
        ("43,758", 43_759, "differs"),
        ("40 to 50", 50.4, "agrees"),
        ("40 to 50", 39, "differs"),
        ("< 0.0001", 0.00009, "agrees"),
        ("< 0.0001", 0.0001, "differs"),
        ("> 0.99", 0.989, "differs"),
        ("1.0", math.nan, "differs"),
        ("1.0", Estimate(1.2, 1.04, 1.3), "agrees"),
        ("1.0", Estimate(1.2, 1.06, 1.3), "differs"),
        ("steeper", Finding(True, "steeper"), "agrees"),
        ("steeper", Finding(False, "shallower"), "differs"),
    ],
)
def test_the_verdict_follows_the_printed_rounding(printed, ours, verdict):
    assert claim(printed, ours).verdict == verdict


def test_trailing_zeros_count_only_when_declared():
    assert claim("283,000", 282_676).verdict == "differs"
    assert claim("283,000", 282_676, rounded_to=1000).verdict == "agrees"


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Printed("40", rounded_to=20), "power of ten"),
        (lambda: Printed("45", rounded_to=10), "power of ten"),
        (lambda: claim("about 3", 3).verdict, "not a number as printed"),
        (lambda: claim("3", 3, basis="simulated"), "cannot settle"),
        (lambda: claim("3", 3, needs="Counts"), "either compute or needs"),
        (lambda: claim("3", 3, kind="guess"), "kind must be one of"),
        (lambda: conclusion(claim("3", 3, kind="arithmetic")), "at least one record"),
        (lambda: pick([claim("3", 3)], "trout-other"), "no claim with the id 'trout-other'"),
    ],
)
def test_a_bad_record_is_refused(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()


@pytest.mark.parametrize("seed", range(10))
def test_input_rounding_matches_a_search_of_every_corner(seed):
    rng = np.random.default_rng(seed)
    texts = [f"{value:.1f}" for value in rng.uniform(1, 9, 5)]
    powers = rng.normal(size=5)

    def function(*values):
        return np.prod(np.power(values, powers))

    corners = itertools.product(*([float(text) - 0.05, float(text) + 0.05] for text in texts))
    values = [function(*corner) for corner in corners]
    found = from_printed(function, *texts)
    assert (found.low, found.high) == pytest.approx((min(values), max(values)))


def test_the_table_of_claims_holds_plain_numbers():
    records = [claim("−2,500", -2500.25), claim("1", None, compute=None, needs="Counts")]
    rows = to_frame(records)[["printed", "ours", "verdict"]].to_numpy().tolist()
    assert rows == [["-2500", "-2500.25", "agrees"], ["1", "", "needs-data"]]


def test_a_range_is_shown_when_the_verdict_rests_on_it():
    assert "1.20 (1.04 to 1.30)" in report.claims([claim("1.0", Estimate(1.2, 1.04, 1.3))]).html
    assert " to " not in report.claims([claim("1.2", Estimate(1.2, 1.04, 1.3))]).html


def test_a_table_keeps_text_as_text_and_shows_its_basis():
    frame = pd.DataFrame({"<u>": ["<i>$a$</i>", None], "year": [2013, 2014], "x": [-0.12345, 2e4]})
    page = BeautifulSoup(report.table(frame, caption="<u>", basis="simulated").html, "html.parser")
    cells = [cell.text for cell in page.select("td")]
    assert cells == ["<i>$a$</i>", "2013", "−0.123", "–", "2014", "20,000"]
    assert page.u is None
    assert "simulated" in page.p.text


@pytest.mark.parametrize(
    ("records", "status"),
    [
        ([AGREES], "reproduced"),
        ([AGREES, DIFFERS], "qualified"),
        ([AGREES, NEEDS], "qualified"),
        ([AGREES, claim("1", 2, kind="arithmetic")], "qualified"),
        ([DIFFERS, claim("1", 1, kind="calibration")], "not-reproduced"),
        ([NEEDS, claim("1", 1, kind="arithmetic")], "untested"),
    ],
)
def test_only_results_count_for_a_conclusion_and_any_difference_against(records, status):
    assert conclusion(*records).status == status
    assert conclusion(*records, caveat=True).status == {"reproduced": "qualified"}.get(
        status, status
    )


def test_a_chapter_shows_what_matters_and_one_line_for_each_missing_dataset():
    records = [AGREES, DIFFERS, claim("7", 2, matters=True), NEEDS, NEEDS, NEEDS]
    page = BeautifulSoup(report.claims(records, chapter=1).html, "html.parser")
    rows = page.select("[data-claim]")
    assert len(rows) == len(records)
    assert [row.select("td")[1].text for row in rows if not row.find_parent("details")] == ["7"]
    assert [line.text for line in page.select("summary")][1:] == ["Needs counts (3 records)"]
