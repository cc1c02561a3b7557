"""What the other rivers say of each paper. It changes no verdict of the replication."""

MACK_CREDIT = "Gregory and Arismendi (2020), HJ Andrews Experimental Forest"

IN_OTHER_RIVERS = {
    "trout": "In Mack Creek, Oregon, the thinning line was shallower in pools than in cascades, "
    "the nearest thing to riffles, in 24 of 24 years. That is the predicted direction, but the "
    "slopes differed by about 0.3, against the paper's 0.8. In Santa Cruz County, sites of about "
    "45% pool held the most older steelhead, but the peak was unclear within a site.",
    "bullhead": "No test was possible: we found no public records of marked fish seen day after "
    "day in shelters.",
    "steelhead": "In Santa Cruz County, a smaller share of the young were large in crowded or dry "
    "years. Yet their number rose clearly with crowding in 12 of our 24 fits, and fell clearly in "
    "none, which tells against a rescue backfiring. In the Snake River, wild smolts' returns rose "
    "with length about a third as steeply as the paper assumes, but nearly as steeply under "
    "200 mm, the range that matters for the Carmel; there were only 63 adults. For French "
    "salmon, size improved the forecast of the run in one river and not in another.",
}
