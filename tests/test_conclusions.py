"""The conclusions, wherever they are shown, are the ledger's."""

import io

import pandas as pd
import pytest

from salmolib_book import catalogue, cli, rivers
from salmolib_book._chapters import paths
from salmolib_book.claims.ledger import PAPERS


@pytest.mark.parametrize("paper", PAPERS)
def test_a_paper_has_four_to_seven_and_only_a_difference_can_matter(paper):
    assert 4 <= len(catalogue.conclusions(paper)) <= 7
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


def test_the_readme_gives_each_with_its_status():
    readme = (paths.sources() / "README.md").read_text(encoding="utf-8")
    for c in catalogue.conclusions():
        assert f"| {c.status.replace('-', ' ')} | **{c.statement}** {c.reason} |" in readme
    for paper in PAPERS:
        assert rivers.IN_OTHER_RIVERS[paper] in readme
