import math
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import special

from salmolib.stats import DepletionWarning, removal_estimate

pytestmark = pytest.mark.filterwarnings("ignore::salmolib.stats.DepletionWarning")


def numbers(catches):
    return [int(catch) for catch in catches.split()]


@pytest.fixture
def fsa(reference):
    files = ["removal_fsa_cases.csv", "removal_fsa_field.csv"]
    return pd.concat(pd.read_csv(reference / "expected" / name) for name in files)


@pytest.mark.parametrize(
    ("theirs", "ours", "n_rows"),
    [
        ("CarleStrub", "carle-strub", 400),
        ("Seber2", "seber", 200),
        ("Seber2", "zippin", 200),
        ("Seber3", "seber", 10),
        ("Seber3", "zippin", 10),
    ],
)
def test_matches_fsa(reference, fsa, theirs, ours, n_rows):
    ties = set(pd.read_csv(reference / "expected/removal_carle_strub_ties.csv").catches)
    rows = fsa[(fsa.method == theirs) & (fsa.status == "ok")]
    assert len(rows) >= n_rows
    for row in rows.itertuples():
        estimate = removal_estimate(numbers(row.catches), ours)
        if ours == "carle-strub" and row.catches in ties and estimate.abundance != row.N:
            continue
        found = estimate.abundance, estimate.std_error, estimate.capture_probability
        assert found == pytest.approx((row.N, row.N_se, row.p), 1e-6, 1e-7), row.catches


def test_refuses_what_fsa_refuses(fsa):
    rows = fsa[fsa.method.str.startswith("Seber") & (fsa.status == "refused")]
    catches = [numbers(text) for text in rows.catches if any(numbers(text))]
    assert len(catches) > 10
    for counts in catches:
        for method in ("seber", "zippin"):
            with pytest.raises(ValueError, match="not depleted"):
                removal_estimate(counts, method)


def test_ties_take_the_lower_value(reference):
    ties = pd.read_csv(reference / "expected/removal_carle_strub_ties.csv")
    found = [removal_estimate(numbers(text)).abundance for text in ties.catches]
    assert found == ties.N_low.tolist()


def test_published_values(reference):
    methods = {"CarleStrub": "carle-strub", "Seber2": "seber", "Seber3": "seber"}
    table = pd.read_csv(reference / "expected/removal_published.csv")
    rows = table[table.method.isin(methods)]
    found = [
        round(removal_estimate(numbers(row.catches), methods[row.method]).abundance)
        for row in rows.itertuples()
    ]
    assert found == rows.N.tolist()


def test_carle_strub_is_the_peak_of_the_averaged_likelihood():
    rng = np.random.default_rng(1)
    for _ in range(300):
        catches = rng.integers(1, 30, rng.integers(2, 6))
        total = catches.sum()
        n = np.arange(total, 5000)
        misses = len(catches) * n - catches.cumsum().sum()
        height = special.gammaln(n + 1) - special.gammaln(n - total + 1)
        height += special.betaln(total + 1, misses + 1)
        found = int(removal_estimate(catches).abundance)
        assert height[found - total] == pytest.approx(height.max(), abs=1e-9)


@pytest.mark.parametrize("passes", [2, 3, 4, 6])
def test_zippin_recovers_exact_halving(passes):
    estimate = removal_estimate(640 // 2 ** np.arange(1, passes + 1), "zippin")
    assert (estimate.abundance, estimate.capture_probability) == pytest.approx((640, 0.5))


@pytest.mark.parametrize(
    ("fish", "chance", "passes"),
    [(300, 0.6, 3), (100, 0.6, 3), (30, 0.6, 3), (30, 0.4, 3), (100, 0.3, 2), (100, 0.2, 3)],
)
@pytest.mark.filterwarnings("ignore::salmolib.stats.DepletionWarning")
def test_limits_cover_the_truth_and_sound_catches_are_seldom_called_misfits(fish, chance, passes):
    shares = [*chance * (1 - chance) ** np.arange(passes), (1 - chance) ** passes]
    surveys = np.random.default_rng(0).multinomial(fish, shares, 1000)[:, :-1]
    estimates = [removal_estimate(catches) for catches in surveys]
    coverage = np.mean([e.lower <= fish <= e.upper for e in estimates])
    assert 0.9 <= coverage < 0.985
    assert np.mean(["one chance" in e.note for e in estimates]) < 0.01


@pytest.mark.filterwarnings("ignore::salmolib.stats.DepletionWarning")
def test_limits_miss_one_time_in_seven_for_a_few_elusive_fish():
    surveys = np.random.default_rng(0).multinomial(15, [0.2, 0.16, 0.64], 3000)[:, :-1]
    missed = np.mean([not e.lower <= 15 <= e.upper for e in map(removal_estimate, surveys)])
    assert missed == pytest.approx(1 / 7, abs=0.02)


@pytest.mark.parametrize("catches", [(38, 26, 12), (7, 1), (50, 14, 10, 0), (20, 17, 14), (3, 0)])
def test_limits_are_those_of_a_brute_force_profile(catches):
    total, passes = sum(catches), np.arange(len(catches))
    fish, p = np.arange(total, 30 * total)[:, None], np.linspace(1e-4, 1 - 1e-9, 4001)
    heights = special.gammaln(fish + 1) - special.gammaln(fish - total + 1) + total * np.log(p)
    heights = (heights + (passes @ catches + len(passes) * (fish - total)) * np.log1p(-p)).max(1)
    inside = fish[heights > heights.max() - 1.920729]
    estimate = removal_estimate(catches)
    assert estimate.lower == inside.min()
    assert estimate.upper == (np.inf if inside.max() == fish.max() else inside.max())


@pytest.mark.parametrize(
    ("catches", "words"),
    [
        ((20, 19, 18), "no upper limit"),
        ((10, 9), "no upper limit"),
        ((10, 2, 9), "no upper limit"),
        ((2, 20, 1), "do not fit one chance"),
        ((900, 20, 100), "do not fit one chance"),
    ],
)
def test_doubtful_catches_get_a_note(catches, words):
    assert words in repr(removal_estimate(catches))
    assert removal_estimate([38, 26, 12]).note == ""


@pytest.mark.parametrize("method", ["carle-strub", "zippin", "seber"])
@pytest.mark.parametrize("passes", [2, 3])
def test_no_fish(method, passes):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        estimate = removal_estimate([0] * passes, method)
    assert estimate.abundance == estimate.lower == 0
    assert math.isnan(estimate.capture_probability)


def test_an_empty_last_pass_is_valid():
    estimate = removal_estimate([4, 2, 0])
    assert (estimate.abundance, estimate.capture_probability) == (6, 0.75)
    assert estimate.std_error == pytest.approx(0.376, abs=5e-4)


@pytest.mark.parametrize(
    "catches", [[5, 7, 8], [10, 10], [0, 0, 1], [2, 0, 2], [1, 10**6], [10**9] * 3]
)
def test_catches_that_do_not_fall_warn(catches):
    with pytest.warns(DepletionWarning, match="not depleted"):
        estimate = removal_estimate(catches)
    assert not estimate.depleted
    assert sum(catches) <= estimate.lower <= estimate.abundance <= estimate.upper


@pytest.mark.parametrize(
    "catches",
    [
        [10, -1, 2],
        [10, 2.5, 1],
        [10, math.nan, 2],
        [10, None, 2],
        [10, math.inf],
        pd.Series([10, pd.NA, 2], dtype="Int64"),
        np.ma.array([10, 5, 2], mask=[0, 1, 0]),
        [10, "many"],
        [10],
        [],
        [[3, 2], [2, 1]],
        "321",
    ],
)
def test_impossible_catches_are_refused(catches):
    with pytest.raises(ValueError, match="catch"):
        removal_estimate(catches)


def test_method_is_checked():
    with pytest.raises(ValueError, match="'moran'"):
        removal_estimate([3, 1], "moran")
    with pytest.raises(ValueError, match="two or three passes, not 4"):
        removal_estimate([9, 4, 2, 1], "seber")
