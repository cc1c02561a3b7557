"""Another right answer, and a likely wrong one, for the challenges, second sittings and study."""

import math

import numpy as np
from scipy import special, stats

from salmolib import bullhead, trout


def oldest(pool_share, prey_ratio, winter, summer=0.7):
    prey = 1 - (1 - 1 / prey_ratio) * (pool_share - 0.1) / 0.9
    pool, riffle = np.array([[0.39, 0.14, 0.09], [0.74, 0.06, 0]])
    room = prey * (pool_share * pool + (1 - pool_share) * riffle)
    fish = room[0]
    for mass, places in zip((1.5, 10.1), room[1:], strict=True):
        fish = min(places, fish * summer * winter * (0.235 + 0.0207 * mass))
    return fish


def net_energy(velocity, depth_cm, length_cm, mass_g, night=10):
    sight = 45 * (1 - math.exp(-0.2 * length_cm))
    litres = min(math.pi * sight**2, 2 * sight * depth_cm) * velocity * 3.6
    catch = litres * 0.065e-3 * 22 * special.expit(0.178 + 0.383 * length_cm - 0.1638 * velocity)
    rest = 1.607 * mass_g**0.87
    return 14 * (0.6 * catch - rest - 0.0272 * mass_g**0.72 * velocity**1.6) - night * rest


def simulated_share(shelters, fish):
    cage = bullhead.Enclosure(shelters, fish)
    return bullhead.simulate_shares(bullhead.PAPER_ONE_SIZE, cage, 200, 300).mean()


def profile(cost, theta, bounds, index, value):
    grid = np.linspace(*bounds[1 - index], 4001)
    return min(cost(np.insert([other], index, value)) for other in grid)


def interval(lowest, estimate, low, high, drop=1.92):
    grid = np.linspace(low, high, 9000)
    return grid[np.array([*map(lowest, grid)]) < lowest(estimate) + drop][[0, -1]]


def returning(mm):
    return stats.logistic(120, 10).cdf(mm) * min(0.35, 0.84 * special.expit(0.0369 * mm - 8.657))


def best(summer):
    shares = np.arange(10, 101)
    return shares[trout.ReachModel(summer_survival=summer).run(shares / 100).density[2].argmax()]


# The inverse of the Hessian [[104, 12], [12, 6]] of the cost that the check uses.
VARIANCES = np.array([6, 104]) / (104 * 6 - 12**2)

ATTEMPTS = {
    "trout-challenge": lambda: (oldest, lambda *given: oldest(*given, summer=1)),
    "trout-step-capture": lambda: (
        lambda v, cm: special.expit(0.178 + 0.383 * cm - 0.1638 * v),
        lambda v, cm: math.exp(0.178 + 0.383 * cm - 0.1638 * v),
    ),
    "trout-step-energy": lambda: (net_energy, lambda *given: net_energy(*given, night=0)),
    "bullhead-challenge-states": lambda: (
        lambda shelters, fish: math.comb(shelters + fish, fish),
        lambda shelters, fish: (shelters + 1) ** fish,
    ),
    "bullhead-challenge-share": lambda: (simulated_share, lambda s, k: min(1, s / k)),
    "bullhead-std-errors": lambda: (lambda *_: VARIANCES**0.5, lambda *_: VARIANCES),
    "bullhead-profile": lambda: (profile, lambda cost, theta, *_: cost(theta)),
    "bullhead-interval": lambda: (interval, lambda *given: interval(*given, drop=3.84)),
    "bullhead-aic": lambda: (
        lambda costs, sizes: (scores := 2 * np.add(costs, sizes)) - scores.min(),
        lambda costs, sizes: np.subtract(costs, min(costs)),
    ),
    "steelhead-challenge-size": lambda: (returning, stats.logistic(120, 10).cdf),
    "steelhead-challenge-bias": lambda: (
        lambda r, K, s: (r / 1.41, K / 0.385, s * 0.385),
        lambda r, K, s: (r, K * 0.385, s),
    ),
    "study-one-at-a-time": lambda: (
        {"at_60": best(0.6), "at_80": best(0.8)},
        {"at_60": best(0.8), "at_80": best(0.6)},
    ),
    "study-enough-draws": lambda: (
        lambda p, n: stats.norm.ppf(0.975) * stats.binom(n, p).std() / n,
        lambda p, n: 1.96 * p * (1 - p) / n**0.5,
    ),
    "study-safest-share": lambda: (
        lambda kept, shares: max(shares, key=lambda i: np.percentile(kept[:, i], 5)),
        lambda kept, shares: shares[kept.mean(axis=0).argmax()],
    ),
}
