"""What the printed tables imply, checked by refitting the series that the search finds."""

import pandas as pd
import pytest
import statsmodels.formula.api as smf

from salmolib import steelhead
from salmolib_book import implied


def test_a_series_that_is_found_gives_the_printed_tables_in_statsmodels():
    seed = implied.steelhead_moments().index[0]
    found = implied._search(seed, use_table_8=True)
    years = pd.DataFrame({name: values.ravel() for name, values in found.items()})
    printed = steelhead.printed_table(6).loc["adults + translocations"]
    fit = smf.ols("length ~ adults + translocated", years).fit()
    for ours, column in (fit.params, "estimate"), (fit.bse, "std_error"):
        assert ours.tolist() == pytest.approx(printed[column].tolist(), rel=0.025, abs=5e-5)
    assert smf.ols("length ~ year", years).fit().params.year == pytest.approx(-0.98, abs=0.006)
    adjusted = smf.ols("length ~ translocated + flow_cfs", years).fit()
    best = implied.steelhead_moments().iloc[0]
    assert -1000 * adjusted.params.translocated == pytest.approx(best.loss_given_flow)
    assert 1000 * adjusted.bse.translocated == pytest.approx(best.loss_given_flow_se)


def test_the_other_tables_predict_table_8():
    best = implied.steelhead_moments(6, use_table_8=False).iloc[0]
    printed = steelhead.printed_table(8).droplevel("model")
    for name, row in printed.iterrows():
        assert abs(best[name] - row.estimate) < row.std_error / 4
