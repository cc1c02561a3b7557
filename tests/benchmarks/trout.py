"""Time the reach model against a plain loop: python -m tests.benchmarks.trout"""

import numpy as np

from salmolib.trout import POOL_HUNDREDTHS, ReachModel
from tests.benchmarks.bullhead import timed
from tests.trout.test_reach import by_hand


def main():
    streams = np.random.default_rng(0).uniform([0.5, 1], [2, 3], (1000, 2)).tolist()
    shares = [float(share) for share in POOL_HUNDREDTHS]
    ours, _ = timed(lambda: [ReachModel(*each).run(shares).density for each in streams], 5)
    loop, _ = timed(lambda: [by_hand(p, *each, True, False) for each in streams for p in shares], 5)
    print(f"1,000 runs over {len(shares)} pool shares: {ours:.2f} s (aim: 1 s).")
    print(f"A plain Python loop: {loop:.2f} s. Ours takes {ours / loop:.2f} times as long.")


if __name__ == "__main__":
    main()
