import numpy as np
import pytest

from salmolib import bullhead, steelhead, trout
from salmolib_book import catalogue, synthesis
from salmolib_book.synthesis import Stream
from tests.notebooks import BOOK, cells, code_in, run
from tests.prose import says

POOLS = np.arange(1, 11) / 10


@pytest.fixture(scope="module")
def chapter():
    """The chapter's names, once its code and its solutions have run."""
    names = {}
    for kind, tags, text in cells(BOOK / "synthesis/13-three-views.ipynb"):
        if kind == "code" or "solution" in tags:
            run(text if kind == "code" else code_in(text), names)
    return names


def test_capacity_is_table_1_weighted_by_hand():
    capacity = Stream().run([0.1, 1])["capacity_per_m"]
    assert capacity.tolist() == pytest.approx([6 * (0.039 + 0.9 * 0.74), 6 * 0.39 / 2])


def test_a_full_habitat_gives_the_trout_papers_growth():
    rate = steelhead.growth_rate(52, 12, synthesis.full_habitat_handicap())
    assert rate == pytest.approx(0.01)


def test_shelter_follows_the_chain_then_saturates():
    ten = bullhead.share_in_shelter(bullhead.PAPER_ONE_SIZE, bullhead.Enclosure(4, 10))
    assert synthesis.sheltered_share([2.5, 10]) == pytest.approx([ten, ten / 4])


@pytest.mark.parametrize("seed", range(5))
def test_fish_are_only_ever_lost_and_shelter_never_harms(seed):
    young, shelters = np.random.default_rng(seed).uniform(0.1, 4, 2)
    stream, safer = Stream(young, shelters).run(POOLS), Stream(young, 2 * shelters).run(POOLS)
    assert (stream["adults_per_km"] <= 0.35 * stream["smolts_per_km"]).all()
    assert (stream["smolts_per_km"] <= 1000 * young).all()
    assert (safer["adults_per_km"] >= stream["adults_per_km"]).all()
    assert stream["april_length_mm"].is_monotonic_decreasing


def test_bad_settings_are_named():
    with pytest.raises(ValueError, match=r"exposed_survival .* not 2"):
        Stream(exposed_survival=2)
    with pytest.raises(ValueError, match=r"pool_fractions .* not 40"):
        Stream().run(40)


def test_both_readings_of_the_trout_paper_give_the_same_room_for_young():
    carried = trout.ReachModel(carry_surplus=True).run(POOLS).capacity[0]
    assert Stream().run(POOLS)["capacity_per_m"].tolist() == pytest.approx(6 * carried)


def test_the_stream_worked_by_hand_is_the_librarys(chapter):
    by_hand = chapter["alive_per_km"] * chapter["cohort"].return_chance
    assert by_hand == pytest.approx(Stream().run(0.4)["adults_per_km"].item())


def test_the_numbers_under_the_figure():
    by_density = [Stream(n / 4).run(0.4).iloc[0] for n in range(1, 9)]
    before, after = by_density[1], by_density[3]
    best = Stream().run(POOLS).idxmax()
    says(
        13,
        f"smolts from {before.smolts_per_km:.0f} to {after.smolts_per_km:.0f}",
        f"adults from {before.adults_per_km:.0f} to {after.adults_per_km:.0f}",
        f"{after.april_length_mm:.0f} mm long instead of {before.april_length_mm:.0f} mm",
        f"reach {before.april_length_mm:.0f} mm",
        f"costs {before.april_length_mm - after.april_length_mm:.0f} mm",
        f"adults peak at {best.adults_per_km:.0%} pool, and smolts at {best.smolts_per_km:.0%}",
    )
    assert np.all(np.diff([row.adults_per_km for row in by_density]) < 0)
    assert before.capacity_per_m > 2
    assert after.smolts_per_km > 1000 * (0.25 + 0.75 * after.sheltered_share) / 2
    assert (
        catalogue.figure("synthesis-one-stream")
        .readout(young_per_m=1, pool_percent=40)
        .startswith(
            f"Smolts per km: {after.smolts_per_km:.0f}. Adults per km: {after.adults_per_km:.1f}."
        )
    )
    assert f"peak at {best.adults_per_km:.0%} pool" in catalogue.figure("synthesis-one-stream").alt


def test_the_budget_buys_what_the_price_list_says(chapter):
    streams = {
        "Do nothing": Stream(0.25).run(0.1),
        "Pools": Stream(0.25).run(0.3),
        "Shelter": Stream(0.25, shelters_per_pool_m=4).run(0.1),
        "Rescue": Stream(0.45).run(0.1),
    }
    expected = {plan: stream["adults_per_km"].item() for plan, stream in streams.items()}
    assert chapter["outcomes"]["0.25 a metre"].to_dict() == pytest.approx(expected)


def test_our_memo_follows_from_the_table(chapter):
    outcomes, adults_after = chapter["outcomes"], chapter["adults_after"]
    assert outcomes.idxmax().tolist() == ["Rescue", "Shelter", "Shelter"]
    nothing, pools, shelter, rescue = outcomes["0.25 a metre"]
    says(13, f"from {nothing:.0f} adults a year to {shelter:.0f}. Pools give {pools:.0f}")
    assert rescue == pytest.approx(nothing, rel=0.01)
    crowded = outcomes["0.5 a metre"]
    assert crowded["Rescue"] / crowded["Do nothing"] == pytest.approx(0.75, abs=0.02)
    nothing, pools, shelter, rescue = (
        adults_after(0.25, *sums, exposed_survival=1) for sums in 30_000 * np.eye(4, 3, -1)
    )
    assert rescue > shelter == pytest.approx(nothing)
    assert pools < nothing


def test_the_numbers_in_the_solutions(chapter):
    nothing = Stream().run(0.4)["adults_per_km"].item()
    says(
        13,
        "Shelters give {with_shelters:.0f} adults and pools {with_pools:.0f}".format(**chapter),
        f"against {nothing:.0f} for doing nothing",
        f"Both put {synthesis.sheltered_share(0.5 / 0.8):.0%}",
        "Adults peak at {for_adults} fish a metre, and smolts at {for_smolts}".format(**chapter),
        "are {:.0%}, {:.0%} and {:.0%}".format(*map(chapter["best_pool_fraction"], (0, 0.5, 1))),
        f"rise from {nothing:.0f} to {chapter['adults_per_km']:.0f}",
    )


def test_the_model_memo_splits_the_budget_well(chapter):
    def adults(*thousands, **guess):
        return chapter["adults_after"](0.15, *(1000 * sum_ for sum_ in thousands), **guess)

    single = max(adults(*sums) for sums in 30 * np.eye(3))
    split = adults(0, 15, 15)
    says(13, f"from {adults():.0f} adults a year to {split:.0f}", f"remedy gives {single:.0f}")
    assert split > max(adults(0, 10, 20), adults(0, 20, 10), adults(5, 10, 15))
    assert adults(0, 0, 30, exposed_survival=1) > adults(0, 15, 15, exposed_survival=1)


def test_what_the_chapter_quotes_from_the_others():
    shares = [
        bullhead.share_in_shelter(bullhead.PAPER_ONE_SIZE, bullhead.Enclosure(shelters, 10))
        for shelters in (4, 8)
    ]
    says(13, "from {:.0%} to {:.0%}".format(*shares))
    for carried, usual in ((False, 0.5), (True, 0.4)):
        models = [trout.ReachModel(survival, carry_surplus=carried) for survival in (0.5, 1, 2)]
        assert [model.best_pool_fraction() for model in models] == pytest.approx([0.2, usual, 0.9])
