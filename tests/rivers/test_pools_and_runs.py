"""The hump of pools and the Normandy runs, against statsmodels and against planted truths."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf

from salmolib_book import rivers
from tests.prose import says


@pytest.mark.parametrize("within_sites", [False, True])
def test_a_hump_is_statsmodels_and_finds_a_planted_peak(within_sites):
    rng = np.random.default_rng(1)
    surveys = pd.DataFrame({"site": np.repeat(range(40), 10), "year": np.tile(range(10), 40)})
    surveys["pool_share"] = p = rng.uniform(0, 1, 400)
    surveys["older"] = rng.poisson(30 * np.exp(-5 * (p - 0.4) ** 2 + 0.05 * surveys.year))
    formula = "older ~ pool_share + I(pool_share**2) + C(year)" + " + C(site)" * within_sites
    peer = smf.glm(formula, surveys, family=sm.families.Poisson()).fit(
        cov_type="cluster", cov_kwds={"groups": surveys.site, "use_correction": False}
    )
    ours = rivers.fit_pool_share(surveys, within_sites=within_sites)
    assert ours[["share", "square"]].tolist() == pytest.approx(peer.params[-2:].tolist())
    assert ours[["share_se", "square_se"]].tolist() == pytest.approx(peer.bse[-2:].tolist(), 0.02)
    assert ours["peak"] == pytest.approx(0.4, abs=0.02)


def test_what_the_chapter_says_of_pools(tables):
    fits = tables["pool_fits"].set_index(["fish", "within_sites"])
    between = fits.loc["older", False]
    says(
        15,
        f"about {between.peak:.0%} pool",
        f"{between.surveys:.0f} surveys of {between.sites:.0f}",
    )
    has_hump = fits.square + 1.96 * fits.square_se < 0
    assert has_hump.tolist() == [True, False, True, False]


def test_the_runs_are_statsmodels(records, tables):
    for stored in tables["run_fits"].itertuples():
        years = records["normandy"].query("river == @stored.river and edition == @stored.edition")
        formulas = "1", "0 + smolts", "0 + smolts:survival"
        peers = [smf.ols(f"adults ~ {terms}", years).fit() for terms in formulas]
        aicc = [peer.aic + 2 + 12 / (len(years) - 3) for peer in peers]
        assert [stored.constant, stored.fixed_rate, stored.size] == pytest.approx(aicc, abs=0.01)


def test_what_the_chapter_says_of_the_runs(tables):
    runs = tables["run_fits"]
    assert ((runs["size"] < runs.fixed_rate) == (runs.river == "Oir")).all()
    assert (runs.constant < runs[["fixed_rate", "size"]].min(axis=1)).sum() == 2
