"""What the prose of "Your own data" says about its results."""

import numpy as np
import pandas as pd

from salmolib import stats, steelhead, trout
from salmolib_field import fieldwork
from salmolib_field.fieldwork import template


def test_the_site_with_the_fewest_fish_sends_the_most_smolts():
    result = fieldwork.electrofishing(template("survey"), winter_growth_mm=20)
    sites = result.tables["sites"].set_index("site")
    lower, upper = sites.loc["Sim Lower"], sites.loc["Sim Upper"]
    assert (sites.abundance.idxmax(), sites.yoy_length_mm.idxmax()) == ("Sim Upper", "Sim Lower")
    assert lower.abundance < upper.abundance / 2
    assert round(lower.smolts / upper.smolts) == 9
    assert upper.abundance == 182
    assert 2.5 < steelhead.smolting_probability(90) / steelhead.smolting_probability(80) < 3
    faster = fieldwork.electrofishing(template("survey"), winter_growth_mm=40).tables["sites"]
    assert round(faster.smolts.sum() / sites.smolts.sum()) == 3
    assert (sites.abundance_se < sites.abundance / 10).all()


def test_both_models_follow_the_shares_but_search_rates_are_uncertain():
    result = fieldwork.shelter_use(template("shelters"))
    trials = result.tables["trials"]
    assert trials.trial.nunique() == 12
    assert (trials.share_seen - trials.share_fitted).abs().max() < 0.1
    rates = result.tables["estimates"].query("parameter in ['c', 'c_a', 'c_j']")
    assert (rates.std_error / rates.estimate).between(0.28, 0.39).all()


def test_slower_water_costs_the_oldest_trout_most():
    section = fieldwork.read_cross_section(template("cross-section"))
    slow = trout.CrossSection(section.width_m, section.depth_cm, section.velocity_cm_s / 2)
    before, after = (trout.habitat_capacity(s, trout.ForagingModel()) for s in (section, slow))
    kept = np.divide(after.density, before.density)
    assert kept[2] < kept[1] < 1 < kept[0] < 1.1


def test_an_empty_third_pass_lowers_the_estimate():
    assert [stats.removal_estimate(c).abundance for c in ([40, 20], [40, 20, 0])] == [75, 61]


def test_ranking_the_models_of_adults_takes_eight_years():
    columns = ["adults", "yoy", "captive_yoy", "yoy_weighted", "captive_weighted"]
    years = pd.DataFrame(np.random.default_rng(0).uniform(1, 9, (8, 5)), columns=columns)
    years["year"] = range(2101, 2109)
    assert len(steelhead.compare_adult_models(years).table) == 2
    assert steelhead.compare_adult_models(years.head(7)).table.empty
