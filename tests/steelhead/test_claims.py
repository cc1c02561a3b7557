"""Every verdict is pinned, so that a known difference stays a live test."""

from collections import Counter

import pytest

from salmolib_book.claims.steelhead import CLAIMS, CONCLUSIONS

DIFFERS = {
    "closed-years",
    "evenness-mean",
    "evenness-error",
    "evenness-p",
    "evenness-normality",
    "unsurveyed-share",
    "growth-band",
    "r-squared-size",
    "r-squared-fixed",
    "variance-explained",
    "q4-p",
    "table-5-evidence-ratios",
    "table-5-r-squared",
    "fixed-production-aicc",
    "plateau",
    "bias-ratio",
    "true-production",
    "true-survival",
}


@pytest.mark.parametrize("claim", [c for c in CLAIMS if c.compute], ids=lambda claim: claim.id)
def test_verdict(claim):
    if claim.id.removeprefix("steelhead-") in DIFFERS:
        assert claim.verdict == "differs"
        assert claim.explanation
    else:
        assert claim.verdict == "agrees"


def test_totals():
    assert Counter((claim.kind, claim.verdict) for claim in CLAIMS) == {
        ("result", "agrees"): 5,
        ("result", "differs"): 8,
        ("result", "needs-data"): 39,
        ("arithmetic", "agrees"): 35,
        ("arithmetic", "differs"): 9,
        ("restatement", "agrees"): 1,
        ("calibration", "differs"): 1,
        ("extension", "agrees"): 1,
    }
    assert len({claim.id for claim in CLAIMS}) == len(CLAIMS)
    assert len({claim.needs for claim in CLAIMS if claim.needs}) == 5


def test_the_differences_that_matter():
    assert {claim.id.removeprefix("steelhead-") for claim in CLAIMS if claim.matters} == {
        "variance-explained",
        "fixed-production-aicc",
        "plateau",
        "true-production",
        "true-survival",
    }


def test_each_conclusion_has_its_status():
    assert {item.id.removeprefix("steelhead-"): item.status for item in CONCLUSIONS} == {
        "run-declined": "reproduced",
        "growth-slowed": "untested",
        "size-matters": "untested",
        "run-explained": "not-reproduced",
        "mostly-captive": "untested",
        "more-young": "qualified",
        "slight-harm": "untested",
        "density-regulated": "qualified",
        "growth-drove-decline": "untested",
        "rival-model": "untested",
    }
