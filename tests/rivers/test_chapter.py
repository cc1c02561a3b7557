"""Each number and each "under every choice" in chapter 15, the findings and the data page."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from salmolib import steelhead
from salmolib_book import rivers
from tests import prose
from tests.notebooks import BOOK, cells, code_in, run

CHAPTER = BOOK / "rivers" / "15-other-rivers.ipynb"
DATA_PAGE = " ".join((BOOK / "reference" / "data.md").read_text(encoding="utf-8").split())
says = partial(prose.says, 15)


@pytest.fixture(scope="module")
def names():
    names = {}
    for kind, _, text in cells(CHAPTER):
        if kind == "code":
            run(text, names)
    return names


@pytest.fixture(scope="module")
def gaps(tables):
    slopes = tables["mack_slopes"].set_index(["cuts", "section", "year"]).sort_index()
    return slopes["pool"] - slopes["cascade"]


def fit(names, table, **choices):
    (row,) = names["rows"](f"{table}_fits", **choices).itertuples()
    return row


def bracket(row, spec, sign=1):
    lower, upper = sorted([sign * row.lower, sign * row.upper])
    return f"({lower:{spec}} to {upper:{spec}})"


def test_mack_creek(names, gaps):
    gap = gaps["70 115", "both"].loc[1996:]
    mean = rivers.mean_of_years(gap)
    years = f"in {(gap > 0).sum()} of {len(gap)} years"
    says(years, f"the gap is {mean['mean']:.2f} {bracket(mean, '.2f')}")
    assert f"{mean['mean']:.2f} {bracket(mean, '.2f')}" in names["mack_thinning"].readout()
    assert years in rivers.IN_OTHER_RIVERS["trout"]
    assert f"about {mean['mean']:.1f}, against" in rivers.IN_OTHER_RIVERS["trout"]
    says(f"{gap.loc[:2011].mean():.2f} until 2011 and {gap.loc[2012:].mean():.2f} afterwards")

    every = pd.DataFrame(
        rivers.mean_of_years(series.droplevel([0, 1]).loc[since:])
        for _, series in gaps.groupby(["cuts", "section"])
        for since in (1990, 1996)
    )
    says(f"between {every['mean'].min():.2f} and {every['mean'].max():.2f} whatever")
    assert every["lower"].min() > 0 and every["upper"].max() < 0.8

    three, four = (
        names["rows"]("mack_slopes", cuts=cuts, section="both")
        .query("year >= 1996")
        .mean(numeric_only=True)
        for cuts in ("70 115", "70 115 140")
    )
    says(
        f"The slopes, {three['pool']:+.2f} and {three['cascade']:.2f}",
        f"become {four['pool']:.2f} and {four['cascade']:.2f}",
        f"the gap is {three['pool'] - three['side channel']:.2f}",
    )


def test_the_crew_recorded_fewer_pools_in_the_later_years(reference):
    fish = pd.read_csv(reference / "data" / "mack_cutthroat.csv").query("unit_type == 'P'")
    pools = fish.groupby("year")["unit"].nunique()
    before, after = pools.loc[1996:2011].mean(), pools.loc[2012:].mean()
    assert f"{before:.0f} pools a year from 1996 to 2011, and {after:.0f} afterwards" in DATA_PAGE


def test_pooled_ages_flatten_the_slopes_and_leave_the_gap(names):
    _, five, missed, uneven = (row for _, row in names["found"].iterrows())
    for habitat, truth in (("pool", -0.5), ("cascade", -1.3)):
        says(
            f"both slopes by about {five[habitat] - truth:.1f}",
            f"by another {missed[habitat] - five[habitat]:.1f}",
        )
    assert [five["gap"], missed["gap"]] == pytest.approx([0.8, 0.8], abs=0.03)
    assert abs(missed["pool"]) < 0.05 and uneven["gap"] < 0.6


def test_crowding(names, tables):
    def crowding(method="flow", response="share", streams="all"):
        return fit(
            names, "crowding", streams=streams, used="sound", method=method, response=response
        )

    share, main = crowding(), crowding(response="number", streams="main stems")
    numbers = tables["crowding_fits"].query("response == 'number'")
    rises = (numbers["lower"] > 0).groupby(numbers["streams"])
    says(
        f"Of our {len(numbers)} fits, {rises.sum().sum()} show",
        f"rise in {rises.sum()['main stems']} of {rises.size()['main stems']}",
        f"by {main.slope:.1f} {bracket(main, '.1f')} on an average of {main.mean_y:.1f}",
    )
    assert (numbers.query("method == 'elsewhere'")["lower"] > 0).tolist().count(True) == 1
    says(
        f"{share.surveys} surveys of {share.sites} sites",
        f"It averages {share.mean_y:.0f}%",
        f"by {-share.slope:.1f} percentage points {bracket(share, '.1f', -1)}",
        f"still {-crowding('elsewhere').slope:.1f} points",
    )
    assert crowding(response="number", streams="tributaries").slope < 0
    upper = tables["crowding_fits"].groupby("response")["upper"]
    assert upper.max()["share"] < 0 < upper.min()["number"]

    perfect, slight, gross, shared, only_small = pd.DataFrame(names["false_slopes"]).to_numpy()
    assert np.abs(perfect).max() < 0.2
    assert max(*slight / share.slope, *shared / share.slope) < 1 / 5
    assert 1 / 5 < gross[0] / share.slope < 1 / 2 and abs(gross[1]) < 0.2
    assert all(share.lower < slope < share.upper for slope in only_small)


def test_flow_and_year(names, tables):
    def effect(predictor, streams="all", until=2022, adjusted=False):
        choices = {"streams": streams, "adjusted": adjusted, "predictor": predictor}
        return fit(names, "flow_and_year", until=until, **choices)

    flow, year, main = effect("flow"), effect("year"), effect("year", "main stems", 2013)
    says(
        f"by {flow.slope:.1f} points {bracket(flow, '.1f')}",
        f"{year.slope:.1f} points a year {bracket(year, '+.1f')}",
        f"is then {main.slope:.1f} {bracket(main, '+.1f')}",
    )
    carmel = -100 * norm.pdf(norm.ppf(year.mean_y / 100)) / 15
    says(f"by about {-carmel:.0f} points a year")
    assert main.lower < carmel < year.lower and main.upper > 0
    assert effect("year", "main stems", 2013, adjusted=True).slope > 0
    every = tables["flow_and_year_fits"].groupby("predictor")
    assert every["lower"].min()["flow"] > 0
    assert every["upper"].min()["year"] > 0


def test_snake_river(names, tables, records):
    def returns(origin="wild", lengths="all", adjusted="none"):
        return fit(names, "return", origin=origin, lengths=lengths, adjusted=adjusted)

    wild, short, everyone = returns(), returns(lengths="under 200"), returns("both")
    fifths = names["rows"]("return_bins", origin="wild", lengths="all")
    observed = (fifths["adults"] / fifths["smolts"]).to_numpy()
    lengths = records["snake"].set_index("origin")["length_mm"]
    says(
        f"{everyone.smolts:,} tagged",
        f"{everyone.adults} came back",
        f"$b = {wild.paper:.3f}$",
        f"is {wild.slope:.3f} {bracket(wild, '.3f')}",
        f"only {wild.adults} adults",
        f"is {short.slope:.3f} {bracket(short, '.3f')}, which fits the curve's {short.paper:.3f}",
        f"{(lengths['hatchery'] > steelhead.SizeRules().capped_from_mm).mean():.0%} of them",
        f"Only {(lengths['wild'] < 150).mean():.0%} of the wild",
    )
    assert f"only {wild.adults} adults" in rivers.IN_OTHER_RIVERS["steelhead"]
    below = returns("hatchery", "below the cap")
    assert round(below.paper / below.slope) == 2
    assert round(observed[-1] / observed[0]) == 2
    assert round(fifths["paper"].iloc[-1] / fifths["paper"].iloc[0]) == 6
    for adjusted in ("none", "year", "all"):
        wild, short = returns(adjusted=adjusted), returns("wild", "under 200", adjusted)
        hatchery = returns("hatchery", adjusted=adjusted)
        assert round(wild.paper / wild.slope) == 3
        assert wild.lower < 0 < wild.upper < wild.paper
        assert 0 < short.lower < short.paper < short.upper
        assert 0 < hatchery.lower < hatchery.paper < hatchery.upper
    bins = tables["return_bins"]
    assert (bins["adults"] / bins["smolts"] < steelhead.marine_survival(bins["length_mm"])).all()


def test_the_rescue_is_chapter_11s_with_a_flatter_curve(names):
    def change(slope, sharing=1, threshold_mm=120):
        density = np.array([2, 2.5])
        cohort = steelhead.typical_cohort(density, sharing)
        lengths = cohort.april_mm
        log_odds = 0.0369 * 150 - 8.657 + slope * (lengths - 150)
        survival = np.minimum(0.35, 0.84 / (1 + np.exp(-log_odds)))
        smolting = 1 / (1 + np.exp((threshold_mm - lengths) / 10))
        before, after = density * (smolting * survival @ cohort.shares)
        return 100 * (after / before - 1)

    says(
        f"falls by {-change(0.01):.0f}% in place of {-change(0.0369):.0f}%",
        f"no slope it falls by {-change(0):.0f}%",
        "at 37% sharing in place of 27%",
    )
    for slope, percent in ((0.01, 37), (0.0369, 27)):
        assert change(slope, percent / 100 - 0.005) > 0 > change(slope, percent / 100 + 0.005)
        readout = names["rescue"].readout(slope=slope)
        assert f"−{-change(slope):.0f}%" in readout and f"above {percent}%" in readout
    assert change(0, threshold_mm=80) > 0
    assert "never does harm" in names["rescue"].readout(slope=0, threshold_mm=80)
    doubled = steelhead.typical_cohort(4)
    assert (doubled.october_mm >= 75) @ doubled.shares < 0.02


def test_the_solutions(names, gaps, capsys):
    solved = dict(names)
    for _, tags, text in cells(CHAPTER):
        if "solution" in tags:
            run(code_in(text), solved)
    capture = np.array([solved["in_pools"], solved["in_cascades"]])
    gap = gaps["70 115", "both"].loc[1996:]
    before, after = (line.split()[-1] for line in capsys.readouterr().out.splitlines()[-2:])
    says(
        f"They are {capture[0]:.2f} and {capture[1]:.2f}",
        *(f"miss about {missed:.0%}" for missed in (1 - capture) ** 2),
        f"It is {solved['margin']:.2f}",
        f"correlation of {gap.autocorr():.1f}",
        f"by {np.exp(0.3):.2f} in the Snake, and by {np.exp(0.81):.2f}",
        f"only from {before} to {after}",
    )
    assert 3 * solved["margin"] < rivers.mean_of_years(gap)["upper"] - gap.mean()
    slopes = rivers.thinning_slopes(rivers.simulate_trout(5, 0, 0.75)).iloc[0]
    assert slopes["pool"] - slopes["cascade"] == pytest.approx(gap.mean(), abs=0.05)


def test_the_chapter_says_the_same_from_the_source_files(names, reference):
    afresh = {}
    for kind, tags, text in cells(CHAPTER):
        if kind == "code" and "figure" in tags:
            run(text.replace("summaries()", f"summaries({str(reference / 'data')!r})"), afresh)
    assert not afresh["tables"]["return_fits"].equals(names["tables"]["return_fits"])  # unrounded
    for figure in ("mack_thinning", "crowding", "flow_and_year", "returns"):
        assert afresh[figure].readout() == names[figure].readout()


def test_the_manuals_example_runs_on_the_records(records):
    example = code_in((BOOK / "reference" / "data.md").read_text(encoding="utf-8"))
    for line in example.splitlines()[1:]:
        assert np.isfinite(run(line, {"rivers": rivers, "records": records})).any(axis=None)


def test_the_data_page(reference, records):
    surveys = pd.read_csv(reference / "data" / "santa_cruz_sites.csv")
    early = surveys.query("Year < 1997").dropna(subset="Dens_A1")
    read = surveys.query("Year >= 1997 and Dens_A1 > 0").dropna(subset=["Dens_S1", "Dens_S2"])
    by_age, by_size = read["Dens_A1"] + read["Dens_A2"], read["Dens_S1"] + read["Dens_S2"]
    assert len(read) == len(records["santa_cruz"])
    assert (
        f"in {((by_age - by_size).abs() <= 0.1 * by_size).mean():.0%} of the surveys" in DATA_PAGE
    )
    assert (
        f"{(early['Dens_A1'] == early['Dens_S1']).sum()} of the {len(early)} earlier" in DATA_PAGE
    )
    assert f"{len(records['mack']):,} cutthroat" in DATA_PAGE
    assert f"{len(records['snake']):,} tagged" in DATA_PAGE
