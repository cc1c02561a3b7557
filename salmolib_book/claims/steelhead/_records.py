"""Short ways to write the steelhead records, and the arithmetic that several of them share."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import scipy

from salmolib.stats import rank_models
from salmolib.steelhead import printed_table
from salmolib_book.claims.ledger import Claim, Estimate, Finding, from_printed

N_YEARS = 18
N_ADULT_YEARS = 15

# What a record can lack. Chapter 14 lists the columns of each table.
SURVEY = "the authors' October survey"
TEMPERATURES = "the river's daily temperatures"
RESCUES = "the records of fish moved and reared"
SURVEY_AND_RESCUES = "the October survey and the records of fish moved and reared"
EVERYTHING = "the authors' data and the appendix that gives their growth model"


def recorder(chapter: int, **shared: Any) -> Callable[..., Claim]:
    """A maker of one chapter's records, which all have the ``shared`` fields.

    A record computed from printed numbers alone is arithmetic, unless it says otherwise.
    """

    def record(
        name: str, where: str, result: str, printed: str, compute: Any = None, **details: Any
    ) -> Claim:
        fields = shared | details
        fields.setdefault("basis", "recomputed" if compute else "simulated")
        fields.setdefault("kind", "arithmetic" if fields["basis"] == "recomputed" else "result")
        return Claim(
            id=f"steelhead-{name}",
            chapter=chapter,
            where=where,
            result=result,
            printed=printed,
            compute=compute,
            **fields,
        )

    return record


def lacking(chapter: int, where: str, needs: str, *rows: tuple[str, ...]) -> list[Claim]:
    """Records that need the same data. A row is a name, a result, its printed value and a unit."""
    return [
        recorder(chapter)(name, where, result, printed, needs=needs, unit="".join(unit))
        for name, result, printed, *unit in rows
    ]


def t_test(t: float, degrees_of_freedom: int) -> float:
    return float(2 * scipy.stats.t.sf(abs(t), degrees_of_freedom))


def coefficient_p(estimate: str, std_error: str, df: int, null: float = 0) -> Estimate:
    return from_printed(lambda b, se: t_test((b - null) / se, df), estimate, std_error)


def correlation_p(r: str) -> Estimate:
    df = N_YEARS - 2
    return from_printed(lambda r: t_test(r * np.sqrt(df / (1 - r**2)), df), r)


@cache
def _ranked(models: tuple[str, ...], scores: tuple[float, ...]) -> pd.DataFrame:
    return rank_models(dict(zip(models, scores, strict=True)))


def from_scores(number: int, function: Callable[[Any], float]) -> Estimate:
    """A function of a table's ranking, recomputed from its printed AICc."""
    scores = printed_table(number)["aicc"]
    return from_printed(
        lambda *values: function(_ranked(tuple(scores.index), values)),
        *(f"{score:.2f}" for score in scores),
    )


def all_agree(cells: list[tuple[str, Estimate]], rounded_to: int | None = None) -> Finding:
    """One record for a column of printed cells, each judged by the ledger's own rule."""

    def agrees(text: str, ours: Estimate) -> bool:
        rounding = rounded_to if text.endswith("00") and "." not in text else None
        cell = recorder(0)("cell", "", "", text, lambda: ours, rounded_to=rounding)
        return cell.verdict == "agrees"

    count = sum(agrees(*cell) for cell in cells)
    return Finding(count == len(cells), f"{count} of {len(cells)} within rounding")


def ranking_records(chapter: int, number: int, ratio_explanation: str = "") -> list[Claim]:
    """Records for the three columns of a table that follow from its AICc."""

    def check(column: str, spec: str) -> Finding:
        # The best model's difference is zero by definition, and it has no evidence ratio.
        printed = printed_table(number)[column].iloc[0 if column == "weight" else 1 :]

        def ours(model: str) -> Estimate:
            return from_scores(number, lambda ranks: ranks[column][model])

        cells = [(format(value, spec), ours(model)) for model, value in printed.items()]
        return all_agree(cells, rounded_to=100)

    def record(name: str, words: str, column: str, spec: str, explanation: str = "") -> Claim:
        return recorder(chapter)(
            f"table-{number}-{name}",
            f"Table {number}",
            f"The {words} follow from the printed AICc",
            "as tabled",
            lambda: check(column, spec),
            explanation=explanation,
        )

    return [
        record("differences", "differences from the best model", "delta", ".2f"),
        record("weights", "Akaike weights", "weight", ".2f"),
        record("evidence-ratios", "evidence ratios", "evidence_ratio", "g", ratio_explanation),
    ]
