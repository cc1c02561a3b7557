"""The numbers of chapter 16 and its model report, from the chapter's own cells."""

from types import SimpleNamespace

import numpy as np

from tests.notebooks import BOOK, cells, run
from tests.prose import says


def test_the_report_quotes_the_study():
    names = {}
    for kind, _, text in cells(BOOK / "study/16-a-study-of-your-own.ipynb"):
        if kind == "code":
            run(text, names)
    study = SimpleNamespace(**names)
    best, at_40 = study.best, study.kept[:, study.shares == 40]
    says(
        16,
        "draws in ten gave from {:.0f}% to {:.0f}%".format(*best.quantile([0.05, 0.95])),
        f"median best share was {best.median():.0f}%, and {best.between(30, 50).mean():.0%}",
        f"held {at_40.mean():.0%} on average, and under {np.quantile(at_40, 0.05):.0%}",
        f"It is {study.shares[np.quantile(study.kept, 0.05, axis=0).argmax()]}%, since",
    )
    assert all(study.slope(each, -1) > study.slope(each, 0) for each in study.runs)
    assert study.ranked.index[:2].tolist() == ["survival_multiplier", "production_ratio"]
    assert study.ranked.max() < 0.25
    middle = best[study.groups_of("survival_multiplier").cat.codes == 2]
    says(16, f"Still about {round(np.ptp(middle.quantile([0.05, 0.95])), -1):.0f} points")
