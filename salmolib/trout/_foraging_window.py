"""What a lone trout earns in each cell of a cross-section, from the drift within its sight."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from salmolib import checks
from salmolib.arrays import Floats
from salmolib.trout import _drift_foraging
from salmolib.trout._channel import CrossSection
from salmolib.trout._drift_foraging import BASELINE, ForagingModel

# The foraging window is summed in vertical strips, each sampled at a few heights.
_STRIPS = 80
_HEIGHTS = 6

_FLUME_WIDTH_M = 2  # wider than the window of any fish


def net_energy_j(section: CrossSection, model: ForagingModel = BASELINE) -> Floats:
    """Joules a day that a lone fish has left for growth: a row an age class, a column a cell.

    The fish holds at mid-depth in the cell's centre. It meets the prey that drift through a
    circle with the reaction distance as its radius, cut off by the surface, the bed and dry land.
    Net energy is the assimilated catch, less the dash after each item, a day's swimming and a
    night's rest. Dry cells are NaN.

    >>> from salmolib.trout import riffle_section
    >>> (net_energy_j(riffle_section()) > 0).any(axis=1).tolist()
    [True, True, False]
    """
    cells = tuple(map(tuple, (section.width_m, section.depth_cm, section.velocity_cm_s)))
    return _net_energy_j(cells, model).copy()


# Figures ask for a section's energy and then for its capacity, which needs that energy again.
@lru_cache(maxsize=4)
def _net_energy_j(cells: tuple[tuple[float, ...], ...], model: ForagingModel) -> Floats:
    section = CrossSection(*cells)
    net = np.full((len(model.mass_g), section.wet.size), np.nan)
    for row, length_cm, mass_g in zip(net, model.fork_length_cm, model.mass_g, strict=True):
        radii_cm = _drift_foraging.reaction_distance_cm(model.prey_length_mm, length_cm)
        cleared_m3_s = [
            _water_cleared_m3_s(section, radius, length_cm, model) for radius in radii_cm
        ]
        usable_j_m3 = model.drift_j_m3 * _drift_foraging.usable_fraction(length_cm, mass_g, model)
        gain_j = usable_j_m3 @ np.array(cleared_m3_s) * model.feeding_seconds
        cost_j = _drift_foraging.daily_cost_j(section.velocity_cm_s[section.wet], mass_g, model)
        row[section.wet] = gain_j - cost_j
    return net


@checks.arguments
def net_energy_in_flume_j(
    velocity_cm_s: ArrayLike, depth_cm: float, model: ForagingModel = BASELINE
) -> Floats:
    """``net_energy_j`` in a wide, even channel: a row an age class, a column a current.

    >>> (net_energy_in_flume_j([0, 15], depth_cm=30) > 0).tolist()
    [[False, True], [False, True], [False, True]]
    """
    checks.not_negative("velocity_cm_s", velocity_cm_s)
    checks.positive("depth_cm", depth_cm)
    # One flume for each current, side by side, with dry land between them.
    depths = np.tile([depth_cm, 0], np.size(velocity_cm_s))
    flumes = CrossSection(_FLUME_WIDTH_M, depths, np.repeat(velocity_cm_s, 2))
    return net_energy_j(flumes, model)[:, flumes.wet]


def _water_cleared_m3_s(
    section: CrossSection, radius_cm: float, fork_length_cm: float, model: ForagingModel
) -> Floats:
    """Flow through each wet cell's window, weighted by the chance of catching what it carries."""
    focal = np.flatnonzero(section.wet)[:, None]
    sideways_cm = radius_cm * (2 * _midpoints(_STRIPS) - 1)
    position_m = section.centres_m[focal] + sideways_cm / 100
    cell = np.searchsorted(section.edges_m[1:-1], position_m)
    # Cells with the same count of dry cells before them lie in the same channel.
    channel = np.cumsum(~section.wet)
    in_reach = (
        (position_m > 0) & (position_m < section.edges_m[-1]) & (channel[cell] == channel[focal])
    )

    focal_depth_cm = section.depth_cm[focal] / 2
    half_chord_cm = np.sqrt(radius_cm**2 - sideways_cm**2)
    top_cm = -np.minimum(half_chord_cm, focal_depth_cm)
    bottom_cm = np.minimum(half_chord_cm, section.depth_cm[cell] - focal_depth_cm)
    height_cm = (bottom_cm - top_cm).clip(min=0) * in_reach

    below_cm = top_cm[..., None] + height_cm[..., None] * _midpoints(_HEIGHTS)
    distance = np.hypot(sideways_cm[:, None], below_cm) / radius_cm
    velocity = section.velocity_cm_s[cell]
    success = _drift_foraging.capture_success(velocity[..., None], fork_length_cm, distance, model)
    flow_cm3_s = velocity * height_cm * (2 * radius_cm / _STRIPS)
    cleared_cm3_s: Floats = (flow_cm3_s * success.mean(axis=-1)).sum(axis=-1)
    return cleared_cm3_s / 1e6


def _midpoints(count: int) -> Floats:
    return (np.arange(count, dtype=float) + 0.5) / count
