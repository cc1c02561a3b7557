"""Every result that Rosenfeld (2014) prints, with our check of it, and the paper's conclusions."""

from salmolib_book.claims.ledger import Claim, Conclusion, pick
from salmolib_book.claims.trout import _habitats, _optimum, _reaches

__all__ = ["CLAIMS", "CONCLUSIONS"]

CLAIMS = (*_habitats.CLAIMS, *_reaches.CLAIMS, *_optimum.CLAIMS)


def _records(*names: str) -> list[Claim]:
    return pick(CLAIMS, *(f"trout-{name}" for name in names))


CONCLUSIONS = (
    Conclusion(
        id="trout-habitat-sets-slope",
        statement="How fast trout thin out as they grow depends on how much of the stream is pool.",
        reason="We get the printed slopes, from −1.5 at 10% pool to −0.7 at 100%.",
        records=_records(
            "slope-least-pool",
            "second-leg",
            "slope-all-pool",
            "pools-flatten",
            "never-level",
            "slope-pool",
            "slope-riffle",
        ),
    ),
    Conclusion(
        id="trout-mortality-mimics-thinning",
        statement="Winter deaths alone can look like self-thinning, with no crowding at all.",
        reason="They can, but we get both printed slopes only if fish also die in summer and grow "
        "larger where there is room.",
        records=_records(
            "all-pool-limit",
            "slope-all-pool",
            "slope-all-pool-low",
            "all-pool-cause",
            "low-survival-steeper",
        ),
    ),
    Conclusion(
        id="trout-energy-unequal",
        statement="The three ages get unequal amounts of energy, except at about 30% to 50% pool.",
        reason="Ours are most nearly equal at 30% pool, and differ by up to 5 times elsewhere.",
        records=_records(
            "equivalence-share", "little-pool-energy", "energy-varies-least", "energy-slopes"
        ),
    ),
    Conclusion(
        id="trout-large-fish-dominate",
        statement="Where the ages share a pool, the largest trout take most of the food.",
        reason="Our feeding model agrees, but we had to rebuild it and chose its equations to fit "
        "the paper's own table.",
        records=_records(
            "equivalence-apart", "slope-apart", "dominants-eat-most", "interactions-flatten"
        ),
        caveat=True,
    ),
    Conclusion(
        id="trout-optimum",
        statement="About 40% pool gives the most two-year-old trout, and the most even "
        "use of energy.",
        reason="We get 40% if some yearlings that find no room live on, and 50% if all of them "
        "die. Energy is a little more even at 30%.",
        records=_records(
            "best-share",
            "balance-age-1",
            "balance-age-2",
            "oldest-energy-peak",
            "best-is-most-even",
        ),
        study="study/16-a-study-of-your-own",
        caveat=True,
    ),
    Conclusion(
        id="trout-recruitment-equivalence",
        statement="In the best reach, each age supplies about enough recruits to fill the next.",
        reason="Our two older classes balance at 39% and 54% pool, at the edges of the printed "
        "40% to 50%. If yearlings that find no room die, the 39% becomes 29%.",
        records=_records("balance-age-1", "balance-age-2", "best-share"),
        caveat=True,
    ),
    Conclusion(
        id="trout-survival-moves-optimum",
        statement="The better the winter survival, the more pool is best.",
        reason="Our best share rises from 20% to 90%; the printed 100% ties with that only if "
        "yearlings that find no room live on.",
        records=_records(
            "best-share-low-survival",
            "best-share-high-survival",
            "pools-alone-suffice",
            "balance-low-survival",
            "survival-favours-pools",
        ),
        caveat=True,
    ),
    Conclusion(
        id="trout-prey-sharpens-optimum",
        statement="More prey from riffles sharpens the best pool share without moving it.",
        reason="It stays at 40% if some yearlings that find no room live on. If all of them die, "
        "it moves from 100% to a tie of 30% and 40%.",
        records=_records(
            "best-share-equal-prey",
            "best-share-triple-prey",
            "level-with-equal-prey",
            "prey-ratio-sharpens",
        ),
        caveat=True,
    ),
)
