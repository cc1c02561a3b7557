"""Fit competition and food to each site's October lengths, and project growth to 1 April."""

import numpy as np
import pandas as pd

from salmolib.arrays import Floats
from salmolib.steelhead._growth.budget import GROWTH_MODEL, GrowthModel
from salmolib.steelhead._growth.temperature import SEASON_DAYS, daily_record, fill_season
from salmolib.steelhead._growth.year_class import grow_cohort, october_moments
from salmolib.steelhead._input_checks import require_columns
from salmolib.steelhead._smolting import SIZE_RULES, SizeRules, return_chance, smolting_probability

_MEASURED = ["yoy_length_mm", "yoy_sd_mm", "yoy_per_m"]
_FITTED = [
    "asymmetry_per_mm",
    "food",
    "food_per_fish",
    "april_length_mm",
    "smolt_share",
    "return_chance",
]

# The search runs on 20 beta and log food per fish, which move lengths by like amounts.
_BETA_SCALE = 20.0
_START = np.array([0.6, 1.8])
_LOWER, _UPPER = np.array([0.0, -5.0]), np.array([6.0, 7.0])
_LONGEST_STEP, _NUDGE, _TOLERANCE, _MOST_STEPS = 0.4, 1e-5, 1e-5, 40


def fit_growth(
    site_years: pd.DataFrame,
    temperatures: pd.DataFrame,
    model: GrowthModel = GROWTH_MODEL,
    rules: SizeRules = SIZE_RULES,
) -> pd.DataFrame:
    """Find beta and eta for each site and year, then grow its young of the year to 1 April.

    ``site_years`` has ``site, year, yoy_length_mm, yoy_sd_mm, yoy_per_m``, as from
    ``summarise_survey``. ``temperatures`` has ``date, temperature_c`` and, if sites have their
    own records, ``site``; it may have gaps. The two parameters are those that give the
    measured mean and standard deviation of length. That criterion is ours.

    Returns ``site_years`` with ``asymmetry_per_mm`` (beta), ``food`` (eta), ``food_per_fish``,
    ``april_length_mm``, ``smolt_share``, ``return_chance`` and ``days_filled``. A row that cannot
    be fitted is left blank, and its ``flag`` says why.
    """
    require_columns("site_years", site_years, ["site", "year", *_MEASURED])
    table = site_years.reset_index(drop=True)
    seasons, days_filled, problems = _seasons(table, temperatures)
    measured = table[_MEASURED].to_numpy(dtype=float)
    has_young = (np.isfinite(measured) & (measured > 0)).all(axis=1)
    problems[~has_young] = "no young of the year to fit growth to"

    rows = np.flatnonzero(problems == "")
    asymmetry, food_per_fish, misfit = _solve(measured[rows, :2], seasons[rows], model)
    cohort = grow_cohort(seasons[rows], asymmetry, food_per_fish, 1.0, model)
    food = food_per_fish * measured[rows, 2]
    smolts = smolting_probability(cohort.april_mm, rules) @ cohort.shares
    chance = return_chance(cohort.april_mm, rules) @ cohort.shares
    fitted = np.full((len(table), len(_FITTED)), np.nan)
    fitted[rows] = np.column_stack(
        [asymmetry, food, food_per_fish, cohort.april_mean_mm, smolts, chance]
    )

    missed = np.abs(misfit) > 10 * _TOLERANCE
    too_even = missed[:, 1] & (asymmetry == 0)
    failed = rows[missed[:, 0] | (missed[:, 1] & ~too_even)]
    problems[rows[too_even]] = "lengths vary less than even competition allows; mean fitted only"
    problems[failed] = "the growth model cannot reach these lengths"
    fitted[failed] = np.nan

    guessed = np.where(days_filled > SEASON_DAYS / 2, "most temperatures are filled in", "")
    earlier = table["flag"].fillna("") if "flag" in table else [""] * len(table)
    flags = [
        "; ".join(filter(None, notes)) for notes in zip(earlier, problems, guessed, strict=True)
    ]
    columns = dict(zip(_FITTED, fitted.T, strict=True))
    return table.drop(columns="flag", errors="ignore").assign(
        **columns, days_filled=days_filled, flag=flags
    )


def _seasons(table: pd.DataFrame, temperatures: pd.DataFrame) -> tuple[Floats, Floats, np.ndarray]:
    """Each row's 365 temperatures, how many were filled in, and why any are missing."""
    shared = daily_record(temperatures)
    by_site = "site" in temperatures
    records = (
        {str(site): daily_record(days) for site, days in temperatures.groupby("site")}
        if by_site
        else {"": shared}
    )
    keys = table["site"].astype(str) if by_site else pd.Series("", index=table.index)
    seasons = np.full((len(table), SEASON_DAYS), np.nan)
    days_filled = np.full(len(table), np.nan)
    problems = np.full(len(table), "", dtype=object)
    for (site, year), group in table.groupby([keys, table["year"].astype(int)]):
        try:
            season = fill_season(records.get(str(site), shared.iloc[:0]), int(str(year)))
        except ValueError as error:
            problems[group.index] = str(error)
        else:
            seasons[group.index] = season["temperature_c"].to_numpy()
            days_filled[group.index] = season["filled"].sum()
    return seasons, days_filled, problems


def _solve(targets: Floats, seasons: Floats, model: GrowthModel) -> tuple[Floats, Floats, Floats]:
    """Newton's method on every site-year at once: beta, food per fish and the log misfits.

    A general solver would run the daily steps separately for each site-year, and spend
    nearly all its time in Python.
    """
    guess = np.tile(_START, (len(targets), 1))
    misfit = np.zeros_like(guess)
    nudges = np.array([[0, 0], [_NUDGE, 0], [0, _NUDGE]])[:, None, :]
    active = np.arange(len(targets))
    for steps_left in reversed(range(_MOST_STEPS)):
        trial = guess[active] + nudges
        moments = october_moments(
            seasons[active], trial[..., 0] / _BETA_SCALE, np.exp(trial[..., 1]), model
        )
        errors = np.log(np.stack(moments, axis=-1) / targets[active])
        misfit[active] = errors[0]
        slopes = np.moveaxis((errors[1:] - errors[0]) / _NUDGE, 0, -1)
        step = -(np.linalg.pinv(slopes) @ errors[0][..., None])[..., 0]

        # Where beta would have to go below zero, hold it there and fit the mean alone.
        held = (guess[active, 0] == 0) & (step[:, 0] < 0)
        step[held, 0] = 0
        step[held, 1] = -errors[0, held, 0] / np.maximum(slopes[held, 0, 1], _NUDGE)

        size = np.abs(step).max(axis=1, initial=0)
        moving = size > _TOLERANCE
        if not (moving.any() and steps_left):
            break
        active, step, size = active[moving], step[moving], size[moving, None]
        step *= np.minimum(1, _LONGEST_STEP / size)
        guess[active] = np.clip(guess[active] + step, _LOWER, _UPPER)
    return guess[:, 0] / _BETA_SCALE, np.exp(guess[:, 1]), misfit
