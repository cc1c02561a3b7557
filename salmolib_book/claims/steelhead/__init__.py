"""Every result that Arriaza et al. (2017) print, with ours beside it, and their conclusions."""

from salmolib_book.claims.ledger import Conclusion, pick
from salmolib_book.claims.steelhead import _adults, _counts, _juveniles, _translocations

__all__ = ["CLAIMS", "CONCLUSIONS"]

CLAIMS = (*_counts.CLAIMS, *_juveniles.CLAIMS, *_adults.CLAIMS, *_translocations.CLAIMS)


def _conclusion(name: str, statement: str, reason: str, *records: str) -> Conclusion:
    return Conclusion(
        id=f"steelhead-{name}",
        statement=statement,
        reason=reason,
        records=pick(CLAIMS, *(f"steelhead-{record}" for record in records)),
    )


CONCLUSIONS = (
    _conclusion(
        "run-declined",
        "The adult run recovered after the drought, and has declined since 2001.",
        "The public counts show both.",
        "recovery",
        "decline",
    ),
    _conclusion(
        "growth-slowed",
        "Young fish in the lower river grew more slowly, probably for lack of food.",
        "We have neither the authors' survey nor their temperatures.",
        "length-trend",
        "declining-sites",
        "declining-slope",
        "food",
        "cooling",
    ),
    _conclusion(
        "size-matters",
        "A model that allows for the size of young fish beats one that only counts them.",
        "The printed scores give odds of 4 to 1, but we lack the data to fit either model.",
        "aicc-size",
        "aicc-fixed",
        "table-4-evidence-ratios",
    ),
    _conclusion(
        "run-explained",
        "That model explains 85% of the variation in the run.",
        "We infer 18 to 31%, since the 85% seems to be measured from zero, not the average run.",
        "variance-explained",
        "r-squared-size",
    ),
    _conclusion(
        "mostly-captive",
        "Since 2005, most returning adults were reared in captivity.",
        "This rests on the size model, which we cannot fit without the authors' data.",
        "captive-majority",
        "q3",
        "q4",
    ),
    _conclusion(
        "more-young",
        "Moving stranded fish probably raised autumn numbers, and most of them survived.",
        "The printed tables support the rise, but we think the 73% survival is corrected the "
        "wrong way.",
        "s",
        "table-7-likelihoods",
        "translocation-weight",
        "fixed-production-aicc",
        "true-survival",
    ),
    _conclusion(
        "slight-harm",
        "Moving fish may have cut the run slightly, by slowing growth.",
        "If the printed loss of length is real, we estimate 13 to 26% fewer wild adults for "
        "10,000 fish moved.",
        "translocation-slope",
        "length-lost",
        "run-reduced",
    ),
)
