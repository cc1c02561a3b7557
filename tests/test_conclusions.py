"""The conclusions, wherever they are shown, are the ledger's."""

import io
import re

import pandas as pd
import pytest

from salmolib_book import catalogue, cli
from salmolib_book._chapters import paths
from salmolib_book.claims.ledger import PAPERS


@pytest.mark.parametrize("paper", PAPERS)
def test_only_a_difference_can_matter(paper):
    assert [c.id for c in catalogue.claims(paper) if c.matters and c.verdict != "differs"] == []


def test_the_command_prints_them(capsys):
    assert cli.main(["conclusions", "--csv"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    rows = table[["paper", "conclusion", "status"]].to_numpy().tolist()
    assert rows == [[c.paper, c.statement, c.status] for c in catalogue.conclusions()]

    assert cli.main(["conclusions", "--paper", "steelhead"]) == 0
    text = " ".join(capsys.readouterr().out.split())
    for conclusion in catalogue.conclusions():
        line = f"{conclusion.status} {conclusion.statement}"
        assert (line in text) == (conclusion.paper == "steelhead")


def test_the_readmes_figures_are_the_conclusions():
    readme = (paths.sources() / "README.md").read_text(encoding="utf-8")
    quoted = set(re.findall(r"\d+%", readme.partition("## What holds")[2].partition("##")[0]))
    reasons = " ".join(f"{c.statement} {c.reason}" for c in catalogue.conclusions())
    assert len(quoted) >= 4
    assert quoted <= set(re.findall(r"\d+%", reasons))
