"""An invented river, simulated fish by fish, on which the paper's method can be tried.

Its sites are Sim A (lowest) to Sim I and its years are 2101 to 2118, so that nothing in it can be
mistaken for the Carmel. No observed count or flow goes into it.
"""

from dataclasses import dataclass, fields
from itertools import accumulate

import numpy as np
import pandas as pd
import scipy

from salmolib import checks
from salmolib.arrays import Floats
from salmolib.progress import counted
from salmolib.steelhead._adult_run import ONE_YEAR_AT_SEA
from salmolib.steelhead._growth.budget import GROWTH_MODEL
from salmolib.steelhead._growth.temperature import SEASON_DAYS, seasonal_temperatures
from salmolib.steelhead._growth.year_class import grow_fish, october_moments
from salmolib.steelhead._river_totals import RIVER_LENGTH_M
from salmolib.steelhead._smolting import return_chance
from salmolib.steelhead._translocations import logistic_capacity

SITES = [f"Sim {letter}" for letter in "ABCDEFGHI"]
_FIRST_YEAR = 2101
# Three unrecorded years come first, so that the first recorded adults have a past.
_YEARS = np.arange(_FIRST_YEAR - 3, _FIRST_YEAR + 18)
_FIRST_ADULTS = 400.0
_FEWEST_WILD_YOY = 10_000.0  # past its peak the capacity curve would go negative


@dataclass(frozen=True)
class RiverPlan:
    """What the simulated river plants.

    From the paper: ``r``, ``K`` and ``s`` (Table 8), ``q4``, the effect of flow on length
    (Table 6), the share of young of the year and its spread, the variation between sites, and
    a decline in length of 2.34 mm a year at five sites and 0.98 over all nine. Translocated
    fish add to numbers but not to length, so "flow" is the true model of Table 5.

    The rest is ours. That includes ``q3``, set for a run of about 400 like the Carmel's: our
    winter growth leaves more large fish than the paper's 1.178 would allow. Each ``_cv`` is a
    standard deviation as a share of the mean. Wild young never fall below 10,000 before noise,
    so a run of more than about 1,000 adults departs from Table 3's curve.
    """

    r: float = 272.5
    K: float = 282_676.0
    s: float = 1.9
    q3: float = 0.2
    q4: float = 0.594
    length_per_cfs_mm: float = 1.15
    lower_trend_mm: float = -2.34
    river_trend_mm: float = -0.98
    yoy_share: float = 0.77
    yoy_share_sd: float = 0.11
    site_cv: float = 0.28
    yoy_cv: float = 0.28
    adult_cv: float = 0.25
    asymmetry_per_mm: float = 0.04
    capture_probability: float = 0.6
    reach_length_m: float = 60.0

    def __post_init__(self) -> None:
        checks.fields(self)
        for field in fields(self):
            signed = field.name.endswith(("trend_mm", "cfs_mm"))
            guard = checks.finite if signed else checks.not_negative
            guard(field.name, getattr(self, field.name))
        checks.between("capture_probability", self.capture_probability, 0.01, 1)
        checks.between("yoy_share", self.yoy_share, 0.1, 0.99)
        widest = 0.99 * np.sqrt(self.yoy_share * (1 - self.yoy_share))
        checks.between("yoy_share_sd", self.yoy_share_sd, 0.01, widest)
        checks.between("asymmetry_per_mm", self.asymmetry_per_mm, 0, 0.08)
        checks.between("reach_length_m", self.reach_length_m, 10, 10_000)

    @property
    def site_trends_mm(self) -> Floats:
        """The yearly change in October length at each site, from lowest to highest."""
        upper = (9 * self.river_trend_mm - 5 * self.lower_trend_mm) / 4
        return np.repeat([self.lower_trend_mm, upper], [5, 4])


RIVER_PLAN = RiverPlan()


@dataclass(frozen=True, eq=False)
class SimulatedRiver:
    """The four tables that ``analyse`` takes, and the truth that lies behind them.

    ``true_site_years`` and ``true_years`` have the column names of an ``Analysis``, and hold
    what a faultless survey would have found.
    """

    survey: pd.DataFrame
    annual: pd.DataFrame
    captives: pd.DataFrame
    temperatures: pd.DataFrame
    true_site_years: pd.DataFrame
    true_years: pd.DataFrame


@checks.arguments
def simulate_river(seed: int = 1, plan: RiverPlan = RIVER_PLAN) -> SimulatedRiver:
    """Simulate 9 sites for 18 years. The same seed and plan give the same river.

    Each year adults spawn, fry are shared among the sites and grown one by one, and the sites
    are electrofished. The fish's April lengths, with the captives', set the adults to come.
    """
    rng = np.random.default_rng(seed)
    years = _drivers(rng)
    seasons = _temperatures(rng)
    food_per_fish = _food_per_fish(rng, plan, years["flow_cfs"].to_numpy(), seasons)
    captive_lengths = _captive_lengths(rng)
    years["captive_yoy"] = years["captives_released"]
    years["captive_length_mm"] = np.median(captive_lengths, axis=1)
    years["captive_weighted"] = years["captive_yoy"] * return_chance(captive_lengths).mean(axis=1)
    site_quality = _noise(rng, plan.site_cv, len(SITES))

    site_years, catches = [], []
    conditions = list(zip(_YEARS.tolist(), seasons, food_per_fish, strict=True))
    for year, temperatures, food in counted(conditions, "Simulating the years"):
        adults = np.round(_expected_adults(years, year, plan) * _noise(rng, plan.adult_cv, 1)[0])
        wild = max(float(logistic_capacity(adults, plan.r, plan.K)), _FEWEST_WILD_YOY)
        total = (wild + plan.s * years["translocated"][year]) * _noise(rng, plan.yoy_cv, 1)[0]
        shares = site_quality * _noise(rng, 0.2, len(SITES))
        density = total / RIVER_LENGTH_M * shares / shares.mean()
        sites, caught = _one_year(rng, plan, density, food, temperatures)
        site_years.append(sites.assign(year=year))
        catches.append(caught.assign(year=year))
        years.loc[year, ["adults", "yoy", "yoy_length_mm", "yoy_weighted"]] = [
            adults,
            sites["yoy_per_m"].mean() * RIVER_LENGTH_M,
            sites["yoy_length_mm"].mean(),
            (sites["yoy_per_m"] * sites["return_chance"]).mean() * RIVER_LENGTH_M,
        ]

    true_years = _recorded(years.reset_index(), "year")
    measured = captive_lengths[:, :150].round()
    captives = pd.DataFrame(
        {"year": _YEARS.repeat(measured.shape[1]), "length_mm": measured.ravel()}
    )
    return SimulatedRiver(
        survey=_recorded(pd.concat(catches), "site", "year"),
        annual=true_years[["year", "adults", "captives_released", "translocated", "flow_cfs"]],
        captives=_recorded(captives, "year"),
        temperatures=_logger_record(rng, seasons),
        true_site_years=_recorded(pd.concat(site_years), "site", "year"),
        true_years=true_years,
    )


def _recorded(table: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """The recorded years of a table, sorted by the keys, which come first."""
    kept = table[table["year"] >= _FIRST_YEAR].sort_values(list(keys), kind="stable")
    return kept.set_index(list(keys)).reset_index()


def _noise(rng: np.random.Generator, cv: float, size: int) -> Floats:
    return _lognormal(rng.standard_normal(size), 1, cv)


def _lognormal(scores: Floats, mean: float, cv: float) -> Floats:
    variance = np.log1p(cv**2)
    return np.asarray(mean * np.exp(np.sqrt(variance) * scores - variance / 2))


def _drivers(rng: np.random.Generator) -> pd.DataFrame:
    """Flows, and rescues that are larger in dry summers. Captives are released a year on."""
    wetness, own = rng.standard_normal((2, len(_YEARS)))
    rescue = -0.7 * wetness + np.sqrt(1 - 0.7**2) * own
    reared = _lognormal(np.roll(rescue, 1), 6_000, 0.3) * _noise(rng, 0.3, len(_YEARS))
    return pd.DataFrame(
        {
            "flow_cfs": _lognormal(wetness, 8, 0.6).round(1),
            "translocated": _lognormal(rescue, 10_000, 0.8).round(),
            "captives_released": reared.round(),
        },
        index=pd.Index(_YEARS, name="year"),
    )


def _temperatures(rng: np.random.Generator) -> Floats:
    """A row a season: the annual cycle, slow cooling, and weather that lingers for days."""
    shocks = rng.normal(0, 0.4, len(_YEARS) * SEASON_DAYS)
    lingering = list(accumulate(shocks, lambda yesterday, shock: 0.9 * yesterday + shock))
    weather = np.reshape(lingering, (len(_YEARS), SEASON_DAYS))
    cooling = -0.08 * (_YEARS - _YEARS[3:].mean())
    return np.asarray(seasonal_temperatures() + cooling[:, None] + weather)


def _logger_record(rng: np.random.Generator, seasons: Floats) -> pd.DataFrame:
    """The daily temperatures as logged, with a gap of up to a month in every season."""
    days = np.arange(SEASON_DAYS)
    parts = []
    for year, season in zip(_YEARS[3:], seasons[3:], strict=True):
        dates = pd.date_range(pd.Timestamp(year, 4, 1), periods=SEASON_DAYS)
        failed = rng.integers(SEASON_DAYS)
        working = (days < failed) | (days >= failed + rng.integers(1, 31))
        parts.append(pd.DataFrame({"date": dates, "temperature_c": season.round(2)})[working])
    return pd.concat(parts, ignore_index=True)


def _food_per_fish(
    rng: np.random.Generator, plan: RiverPlan, flow_cfs: Floats, seasons: Floats
) -> Floats:
    """The food, by year and site, that gives about the planned mean lengths."""
    lengths = (
        np.linspace(87, 67, len(SITES))
        + plan.site_trends_mm * (_YEARS - _YEARS[3:].mean())[:, None]
        + (plan.length_per_cfs_mm * (flow_cfs - 8) + rng.normal(0, 5, len(_YEARS)))[:, None]
        + rng.normal(0, 5, (len(_YEARS), len(SITES)))
    )
    foods = np.geomspace(1.5, 60, 24)
    asymmetry = np.array(plan.asymmetry_per_mm)
    reached, _ = october_moments(seasons[:, None], asymmetry, foods, GROWTH_MODEL)
    return np.array([np.interp(*pair, foods) for pair in zip(lengths, reached, strict=True)])


def _captive_lengths(rng: np.random.Generator) -> Floats:
    """A row a year. Lengths rise with a change of diet, then slip back, as the paper relates."""
    typical = np.interp(_YEARS - _FIRST_YEAR, [6, 9, 15, 17], [105, 165, 170, 140])
    typical += rng.normal(0, 6, len(_YEARS))
    return typical[:, None] * rng.normal(1, 0.13, (len(_YEARS), 2_000))


def _expected_adults(years: pd.DataFrame, year: int, plan: RiverPlan) -> float:
    if year < _FIRST_YEAR:
        return _FIRST_ADULTS
    return sum(
        share * plan.q3 * float(years["yoy_weighted"][spring - 1])
        + share * plan.q4 * float(years["captive_weighted"][spring])
        for spring, share in ((year - 1, ONE_YEAR_AT_SEA), (year - 2, 1 - ONE_YEAR_AT_SEA))
    )


def _one_year(
    rng: np.random.Generator,
    plan: RiverPlan,
    density: Floats,
    food_per_fish: Floats,
    temperatures: Floats,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Grow and electrofish every site: the truth about each, and the fish that were caught."""
    counts = np.maximum(rng.poisson(density * plan.reach_length_m), 2)
    # Sites share one array, so those with fewer fish are padded with fish that count for nothing.
    present = np.arange(counts.max()) < counts[:, None]
    scores = scipy.stats.truncnorm.rvs(-3, 3, size=present.shape, random_state=rng)
    fry = GROWTH_MODEL.fry_length_mm + GROWTH_MODEL.fry_sd_mm * scores
    food = food_per_fish * counts / plan.reach_length_m
    october, april = grow_fish(
        fry, present / plan.reach_length_m, temperatures, plan.asymmetry_per_mm, food
    )
    truths, catches = [], []
    for row, site in enumerate(SITES):
        young = october[row, present[row]]
        lengths = np.concatenate([young, _older_fish(rng, plan, young)])
        catches.append(_electrofish(rng, plan, site, lengths))
        truths.append(
            {
                "site": site,
                "abundance": len(lengths),
                "yoy_share": len(young) / len(lengths),
                "yoy_per_m": len(young) / plan.reach_length_m,
                "yoy_length_mm": young.mean(),
                "yoy_sd_mm": young.std(),
                "food": food[row],
                "food_per_fish": food_per_fish[row],
                "april_length_mm": april[row, present[row]].mean(),
                "return_chance": return_chance(april[row, present[row]]).mean(),
            }
        )
    return pd.DataFrame(truths), pd.concat(catches)


def _older_fish(rng: np.random.Generator, plan: RiverPlan, young: Floats) -> Floats:
    """Lengths of yearlings and a few older fish. They are drawn, not grown, and do not compete."""
    size = plan.yoy_share * (1 - plan.yoy_share) / plan.yoy_share_sd**2 - 1
    share = max(rng.beta(plan.yoy_share * size, (1 - plan.yoy_share) * size), 0.05)
    count = round(len(young) * (1 - share) / share)
    return rng.normal(young.mean() + np.where(rng.random(count) < 0.2, 160, 85), 16)


def _electrofish(
    rng: np.random.Generator, plan: RiverPlan, site: str, lengths: Floats
) -> pd.DataFrame:
    """Three passes, now and then two, each with the same chance of catching each fish left."""
    passes = 2 if rng.random() < 0.03 else 3
    caught_on = rng.geometric(plan.capture_probability, len(lengths))
    caught = np.argsort(caught_on, kind="stable")[: np.sum(caught_on <= passes)]
    visit = {"passes": passes, "reach_length_m": plan.reach_length_m, "site": site}
    return pd.DataFrame({"pass": caught_on[caught], "length_mm": lengths[caught].round(), **visit})
