"""Daily water temperatures: a typical year, and a logger's record with its gaps filled."""

import numpy as np
import pandas as pd

from salmolib import checks
from salmolib.arrays import Floats
from salmolib.steelhead._input_checks import checked, require_columns

SEASON_DAYS = 365
_WARMEST_DAY = 115  # 25 July, counted from 1 April
_LONGEST_BRIDGED_GAP_DAYS = 14
_FEWEST_MONTHS = 9


@checks.arguments
def seasonal_temperatures(mean_c: float = 15.0, swing_c: float = 4.5) -> Floats:
    """A smooth year of water temperatures (°C) from 1 April, warmest in late July.

    The defaults are our choice for a coastal Californian river, not measurements.

    >>> float(seasonal_temperatures().max())
    19.5
    """
    checks.finite("mean_c", mean_c)
    checks.not_negative("swing_c", swing_c)
    days = np.arange(SEASON_DAYS)
    return mean_c + swing_c * np.cos(2 * np.pi * (days - _WARMEST_DAY) / SEASON_DAYS)


def daily_record(temperatures: pd.DataFrame) -> pd.Series:
    """The mean of each day's readings, indexed by date, from columns date and temperature_c."""
    require_columns("temperatures", temperatures, ["date", "temperature_c"])
    readings = temperatures.dropna(subset="temperature_c")
    if not pd.api.types.is_datetime64_any_dtype(readings["date"]) or readings["date"].isna().any():
        raise ValueError("date in temperatures must hold a date in every row; see pd.to_datetime")
    values = checked(checks.between, "temperature_c", readings["temperature_c"], -5, 40)
    days = pd.DatetimeIndex(readings["date"]).tz_localize(None).normalize()
    return pd.Series(values, index=days).groupby(level=0).mean()


def fill_season(record: pd.Series, year: int) -> pd.DataFrame:
    """The 365 days from 1 April of a year, with columns ``temperature_c`` and ``filled``.

    ``record`` is indexed by date, one value a day, and must touch at least nine months of the
    calendar. A missing day takes the seasonal curve fitted to the whole record. Across a gap of
    up to 14 days, that curve is shifted to meet the readings on either side.
    """
    dates = pd.DatetimeIndex(record.index)
    if dates.month.nunique() < _FEWEST_MONTHS:
        raise ValueError(
            f"temperatures cover {dates.month.nunique()} months of the calendar; "
            f"filling their gaps takes at least {_FEWEST_MONTHS}"
        )
    season = pd.date_range(pd.Timestamp(year, 4, 1), periods=SEASON_DAYS)
    known_days = (dates - season[0]).days.to_numpy()
    days = np.arange(SEASON_DAYS)
    curve = np.linalg.lstsq(_harmonics(known_days), record.to_numpy())[0]
    anomaly = np.interp(days, known_days, record.to_numpy() - _harmonics(known_days) @ curve)

    fenced = np.concatenate([[-np.inf], known_days, [np.inf]])
    gap = fenced[np.searchsorted(fenced, days)] - fenced[np.searchsorted(fenced, days, "right") - 1]
    anomaly[gap > _LONGEST_BRIDGED_GAP_DAYS + 1] = 0
    values = np.clip(_harmonics(days) @ curve + anomaly, record.min(), record.max())
    return pd.DataFrame({"temperature_c": values, "filled": gap > 0}, index=season)


def _harmonics(days: np.ndarray) -> Floats:
    angle = 2 * np.pi * days / 365.25
    waves = [wave(cycles * angle) for cycles in (1, 2) for wave in (np.sin, np.cos)]
    return np.column_stack([np.ones(len(days)), *waves])
