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
        "We have neither their survey nor their temperatures. The printed tables imply that the "
        "fall in length remains when flow is allowed for.",
        "length-trend",
        "declining-sites",
        "declining-slope",
        "food",
        "cooling",
    ),
    _conclusion(
        "growth-drove-decline",
        "Slower growth is the likeliest cause of the decline, so recovery should aim at growth.",
        "This rests on the size model, which we cannot fit. The authors allow other causes.",
        "length-trend",
        "aicc-size",
        "q3",
        "without-larger-captives",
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
        "The 85% seems to be measured from zero. From the average run, and adjusted in the same "
        "way, we infer about 12%; slightly different counts could give 26%.",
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
        "rival-model",
        "A rival model, with modest support, has captives lowering the run. That may be spurious.",
        "Its test follows from the printed estimate, but we lack the data to fit it.",
        "aicc-fixed",
        "q2",
        "q2-p",
        "captives-flow",
    ),
    _conclusion(
        "density-regulated",
        "The number of young in autumn is limited by the river, more than by the spawners.",
        "The printed scores strongly support that. But we read the curve's ceiling as 71,000 "
        "young, a quarter of the printed 283,000.",
        "table-7-likelihoods",
        "regulation-weight",
        "capacity",
        "plateau",
    ),
    _conclusion(
        "more-young",
        "Moving stranded fish probably raised autumn numbers, and most of them survived.",
        "The printed tables support the rise. The 73% survival is corrected the wrong way, "
        "unless moved fish were more likely than others to be counted.",
        "s",
        "table-7-likelihoods",
        "translocation-weight",
        "fixed-production-aicc",
        "true-survival",
    ),
    _conclusion(
        "slight-harm",
        "Moving fish may have cut the run slightly, though this is confounded with flow.",
        "The printed errors allow anything from 40% fewer wild adults to 21% more, for 10,000 "
        "fish moved. Allowing for flow, the loss of length is within its error.",
        "translocation-slope",
        "length-lost",
        "run-reduced",
    ),
)
