"""Competition and predation: who gets the drift of a cross-section, and how many fish it feeds."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from salmolib.arrays import Floats
from salmolib.trout._age_classes import Habitat
from salmolib.trout._channel import CrossSection, pool_section, riffle_section
from salmolib.trout._drift_foraging import BASELINE, ForagingModel, capture_success, daily_ration_j
from salmolib.trout._foraging_window import net_energy_j

_TYPICAL_RELATIVE_DISTANCE = 0.5


def drift_shares(section: CrossSection, model: ForagingModel = BASELINE) -> Floats:
    """Each class's share of the drift in each cell: a row an age class, a column a cell.

    A class has a claim on the cells where its net energy is positive. The largest claimant takes
    two thirds and leaves a third, which any two smaller classes split in the same way. Fear of
    2+ trout and of land predators then takes a fixed fraction off; nobody inherits that part.

    >>> (drift_shares(pool_section())[:, 15] * 18).round(6).tolist()
    [1.0, 4.0, 12.0]
    """
    return _share_cells(net_energy_j(section, model) > 0, section, model)


def habitat_capacity(section: CrossSection, model: ForagingModel = BASELINE) -> Habitat:
    """How many trout of each age class a cross-section can feed, after Rosenfeld (2014).

    A class eats its share of the drift, times its capture success at the mean velocity of its
    cells and half its reaction distance. That energy, divided by one fish's daily ration, is a
    number of fish, which the paper spreads over one metre of stream.

    The result is reconstructed, and calibrated on the paper's two sections at low flow. Use it to
    compare sections; for another stream its absolute densities are untested.

    >>> habitat_capacity(pool_section()).to_frame()["density"].round(2).tolist()
    [0.6, 0.2, 0.15]
    """
    can_feed = net_energy_j(section, model) > 0
    claimed_m3_s = _share_cells(can_feed, section, model) @ section.cell_discharge_m3_s
    rows = []
    for cells, flow_m3_s, length_cm, mass_g in zip(
        can_feed, claimed_m3_s, model.fork_length_cm, model.mass_g, strict=True
    ):
        if not cells.any():
            rows.append((0.0, 0.0, math.nan, math.nan))
            continue
        velocity = np.average(section.velocity_cm_s[cells], weights=section.width_m[cells])
        success = capture_success(velocity, length_cm, _TYPICAL_RELATIVE_DISTANCE, model)
        eaten_j = flow_m3_s * success * model.drift_j_m3.sum() * model.feeding_seconds
        fish = eaten_j / daily_ration_j(velocity, length_cm, mass_g, model)
        efficiency = flow_m3_s * success / section.discharge_m3_s
        rows.append((fish / section.wetted_width_m, efficiency, float(success), velocity))
    return Habitat(*zip(*rows, strict=True))


@lru_cache(maxsize=256)
def pool_and_riffle(model: ForagingModel = BASELINE) -> tuple[Habitat, Habitat]:
    """The ``habitat_capacity`` of the paper's two sections at low flow.

    >>> [round(habitat.density[2], 2) for habitat in pool_and_riffle()]
    [0.15, 0.0]
    """
    return habitat_capacity(pool_section(), model), habitat_capacity(riffle_section(), model)


def _share_cells(
    can_feed: NDArray[np.bool_], section: CrossSection, model: ForagingModel
) -> Floats:
    shares = can_feed.astype(float)
    if model.competition:
        smaller: NDArray[np.int_] = np.cumsum(can_feed, axis=0) - can_feed
        larger = can_feed.sum(axis=0) - smaller - can_feed
        taken = model.dominant_share
        shares *= (1 - taken) ** larger * np.where(smaller > 0, taken, 1.0)
    shares[0, can_feed[-1]] *= 1 - model.cannibalism_avoidance
    if section.depth_cm.max() <= model.shallow_depth_cm:
        shares[1:] *= 1 - model.shallow_avoidance
    return shares
