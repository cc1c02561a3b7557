import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from salmolib import bullhead
from salmolib.bullhead import PAPER_ONE_SIZE, PAPER_TWO_SIZE, Enclosure, OneSize, state_space
from tests.bullhead import by_hand

MIXED = [Enclosure(2, 3, 1), Enclosure(3, 4, 2), Enclosure(3, 5, 2, cap=2), Enclosure(4, 3)]


@pytest.mark.parametrize("enclosure", MIXED)
def test_full_rate_matrix_is_the_papers(enclosure):
    parameters = by_hand.random_two_size(np.random.default_rng(enclosure.fish))
    index = state_space(enclosure, lumped=False).index
    expected = np.zeros((len(index), len(index)))
    for (before, after), rate in by_hand.full_rates(parameters, enclosure).items():
        expected[index[before], index[after]] = rate
    expected -= np.diag(expected.sum(axis=1))
    ours = bullhead.rate_matrix(parameters, enclosure, lumped=False).toarray()
    np.testing.assert_allclose(ours, expected, rtol=1e-12)


@pytest.mark.parametrize("floor", [0.001, 0.2])
def test_the_matrix_holds_the_three_rates_as_a_reader_would_call_them(floor):
    a, c, m, d, f = vars(PAPER_ONE_SIZE).values()
    k, s = 4, 3
    enclosure = Enclosure(s, k, floor=floor)
    q = bullhead.rate_matrix(PAPER_ONE_SIZE, enclosure, lumped=False).toarray()
    index = state_space(enclosure, lumped=False).index
    for state, row in index.items():
        n, n0 = state[0][0], k - sum(adults for adults, _ in state)
        c_i = bullhead.search_rate(c, m, k, n0, s, floor)
        assert c_i == pytest.approx(c / (floor + ((k - n0) / s) ** m))
        moves = {n + 1: n0 * bullhead.entering_rate(c_i, a, n, s), n - 1: n * d * n**f}
        assert bullhead.leaving_rate(d, f, n) == pytest.approx(d * n**f)
        for after, rate in moves.items():
            if rate:
                assert q[row, index[(after, 0), *state[1:]]] == pytest.approx(rate)


@pytest.mark.parametrize("enclosure", MIXED)
def test_lumped_chain_equals_the_full_one(enclosure):
    parameters = by_hand.random_two_size(np.random.default_rng(enclosure.shelters))
    lumped, full = state_space(enclosure), state_space(enclosure, lumped=False)
    membership = np.eye(len(lumped))[[lumped.locate(state) for state in full.index]]
    np.testing.assert_allclose(
        bullhead.transition_matrix(parameters, enclosure, lumped=False) @ membership,
        membership @ bullhead.transition_matrix(parameters, enclosure),
        rtol=1e-10,
    )
    np.testing.assert_allclose(
        bullhead.equilibrium(parameters, enclosure, lumped=False) @ membership,
        bullhead.equilibrium(parameters, enclosure),
        atol=1e-12,
    )


@pytest.mark.parametrize("seed", range(20))
def test_one_size_equilibrium_equals_its_closed_form(seed):
    rng = np.random.default_rng(seed)
    parameters = by_hand.random_one_size(rng, decades=2) if seed else PAPER_ONE_SIZE
    enclosure = Enclosure(*rng.integers(1, 11, 2), cap=[None, 3][seed % 2])
    np.testing.assert_allclose(
        bullhead.equilibrium(parameters, enclosure),
        by_hand.product_form(parameters, enclosure),
        atol=1e-11,
    )


def test_sizes_that_behave_alike_give_the_one_size_model():
    assert bullhead.share_in_shelter(
        PAPER_ONE_SIZE, Enclosure(4, 7, 3), of="juveniles"
    ) == pytest.approx(bullhead.share_in_shelter(PAPER_ONE_SIZE, Enclosure(4, 7)))


def test_certain_repulsion_is_a_cap_of_one():
    fierce = replace(PAPER_ONE_SIZE, a=1)
    assert bullhead.share_in_shelter(fierce, Enclosure(4, 6)) == pytest.approx(
        bullhead.share_in_shelter(PAPER_ONE_SIZE, Enclosure(4, 6, cap=1))
    )


@pytest.mark.parametrize("days", [0, 0.01, 1, 400])
def test_transition_matrix_solves_the_forward_equation(days):
    enclosure = Enclosure(4, 6, 3, cap=3)
    q = bullhead.rate_matrix(PAPER_TWO_SIZE, enclosure).T.toarray()
    start = np.random.default_rng(0).dirichlet(np.ones(len(q)))
    solved = solve_ivp(
        lambda _, p: q @ p, (0, days), start, "LSODA", jac=lambda *_: q, rtol=1e-10, atol=1e-13
    )
    ours = bullhead.transition_matrix(PAPER_TWO_SIZE, enclosure, days)
    np.testing.assert_allclose(start @ ours, solved.y[:, -1], atol=1e-9)


def test_after_a_very_long_time_every_row_is_the_equilibrium():
    rows = bullhead.transition_matrix(PAPER_ONE_SIZE, Enclosure(4, 6), days=1e12)
    assert np.abs(rows - by_hand.product_form(PAPER_ONE_SIZE, Enclosure(4, 6))).max() < 1e-12


def test_a_chance_of_1e_minus_20_keeps_its_digits():
    # Ten fish that ignore each other must all enter, so the chance is one fish's to the tenth.
    parameters = OneSize(a=0, c=1.001e-2, m=0, d=2e-2, f=0)
    one_fish = -math.expm1(-3e-2) / 3
    ours = bullhead.transition_matrix(parameters, Enclosure(1, 10))[0, -1]
    assert ours / one_fish**10 == pytest.approx(1, rel=1e-8)


def test_an_equilibrium_is_the_callers_own_copy():
    bullhead.equilibrium(PAPER_ONE_SIZE, Enclosure(4, 2))[:] = 0
    assert bullhead.equilibrium(PAPER_ONE_SIZE, Enclosure(4, 2)).sum() == pytest.approx(1)


def test_the_whereabouts_of_fish_that_ignore_each_other_are_binomial():
    inside = 1 / (1 + 1.001 * 0.3 / 2)
    alone = inside * (1 - inside / 4) ** 5
    ours = bullhead.whereabouts(OneSize(a=0, c=2, m=0, d=0.3, f=0), Enclosure(4, 6))
    expected = {"alone": alone, "sharing": inside - alone, "outside": 1 - inside}
    assert ours.to_dict() == pytest.approx(expected)


@pytest.mark.parametrize(("shelters", "fish"), [(4, 4), (8, 10)])
def test_average_model_is_where_its_differential_equation_settles(shelters, fish):
    a, c, m, d, f = vars(PAPER_ONE_SIZE).values()

    def growth(_, n):
        x = n / shelters
        return (fish - n) * c / (0.001 + x**m) * (1 - a) ** x - n * d * x**f

    settled = solve_ivp(growth, (0, 200), [0.0], method="LSODA", rtol=1e-9, atol=1e-9).y[0, -1]
    ours = bullhead.average_model_share(PAPER_ONE_SIZE, Enclosure(shelters, fish))
    assert ours == pytest.approx(settled / fish)


@pytest.mark.parametrize(
    "change",
    [{"a": 1.1}, {"c": 0}, {"d": math.nan}, {"f": -1}, {"m": (1, 2)}, {"m": (1, 1, 0, -1)}],
)
def test_impossible_parameters_are_refused(change):
    with pytest.raises(ValueError, match=f"^{next(iter(change))} must be"):
        replace(PAPER_ONE_SIZE, **change)


def test_questions_without_an_answer_are_refused():
    with pytest.raises(ValueError, match="holds no juveniles"):
        bullhead.share_in_shelter(PAPER_TWO_SIZE, Enclosure(4, 2), of="juveniles")
    with pytest.raises(ValueError, match="days must be"):
        bullhead.transition_matrix(PAPER_ONE_SIZE, Enclosure(4, 2), days=-1)
    with pytest.raises(ValueError, match="too fast to follow"):
        bullhead.transition_matrix(PAPER_ONE_SIZE, Enclosure(4, 6), days=1e300)
    with pytest.raises(ValueError, match="too large"):
        bullhead.rate_matrix(replace(PAPER_ONE_SIZE, f=1e4), Enclosure(4, 2))
    with pytest.raises(ValueError, match="one-size parameters"):
        bullhead.average_model_share(PAPER_TWO_SIZE, Enclosure(4, 2))
