"""Each number of ours in the bullhead chapters, computed here and looked for in the prose."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.linalg import expm

from salmolib import bullhead
from salmolib.bullhead import PAPER_ONE_SIZE as ONE
from salmolib.bullhead import PAPER_TWO_SIZE as TWO
from salmolib.bullhead import Enclosure, count_states, figures, share_in_shelter, studies
from salmolib_book.claims.bullhead import CLAIMS
from salmolib_book.exercises import our_step
from tests.notebooks import BOOK, cells
from tests.prose import says

CROWDED = Enclosure(4, 10)
TRUE_FORM = "(sheltered per shelter)^m"


def readout(figure, **changes):
    panels = Figure().subplots(len(figure.panels), squeeze=False).ravel()
    return figure.draw(*panels, **figure.settings(**changes))


def residents(enclosure):
    return bullhead.state_space(enclosure).counts.sum(axis=2)


def sharing(parameters):
    counts = residents(CROWDED)
    return bullhead.equilibrium(parameters, CROWDED) @ (counts * (counts > 1)).sum(axis=1) / 10


def shares(parameters, shelters=4, fish=10, cap=3):
    enclosure = Enclosure(shelters, fish, fish // 2, cap)
    return np.array([share_in_shelter(parameters, enclosure, of) for of in ("adults", "juveniles")])


def test_every_figure_is_in_one_chapter():
    code = " ".join(text for path in sorted(BOOK.glob("bullhead/0*")) for *_, text in cells(path))
    assert re.findall(r'id="([\w-]+)"', code) == [figure.id for figure in figures.FIGURES]


def test_the_printed_estimates_are_quoted_rightly():
    says(5, *(f"| {value}" for value in vars(ONE).values()))
    says(
        7,
        *(
            f"| {claim.printed} |"
            for claim in CLAIMS
            if claim.chapter == 7 and "±" in claim.printed
        ),
    )


def test_one_fish():
    chances = expm(np.array([[-ONE.c, ONE.c], [ONE.d, -ONE.d]]))
    says(
        5,
        f"1/d = {1 / ONE.d:.1f}",
        f"has a {chances[0, 1]:.0%} chance",
        f"has an {chances[1, 1]:.0%} chance",
        f"which is {ONE.c / (ONE.c + ONE.d):.0%}",
        f"about {share_in_shelter(replace(ONE, a=0, m=0, f=0), CROWDED):.0%} of the time",
    )


def test_the_two_kinds_of_competition_look_different_in_the_trial_shown():
    def counts(parameters):
        seen = bullhead.simulate_experiment(parameters, CROWDED)
        return np.array(
            [np.bincount(day, minlength=5) for day in seen.shelter.to_numpy(int).reshape(10, 10)]
        )

    spread, heaped = counts(replace(ONE, m=0)), counts(replace(ONE, a=0, f=0))
    assert (spread[:, 1:] == 1).sum() > spread[:, 1:].sum() / 2
    assert (heaped[:, 1:] == 1).sum() < heaped[:, 1:].sum() / 3
    empty_beside_crowd = (heaped[:, 1:].min(axis=1) == 0) & (heaped[:, 1:].max(axis=1) >= 3)
    assert (empty_beside_crowd & (heaped[:, 0] > 0)).any()


def test_three_rules():
    few, many = (
        [1 - share_in_shelter(p, Enclosure(4, fish)) for p in (ONE, replace(ONE, m=0))]
        for fish in (2, 10)
    )
    says(
        5,
        f"rises from {few[0]:.0%} to {few[1]:.0%}",
        *(f"leaves {share:.0%} in the open either way" for share in many),
        f"from {sharing(ONE):.0%} to {sharing(replace(ONE, a=0)):.0%}",
    )
    assert sharing(replace(ONE, a=0, f=3.5)) == pytest.approx(sharing(ONE), abs=0.01)


def test_lumping():
    eight, twelve = Enclosure(8, 10), Enclosure(12, 10)
    fastest = bullhead.rate_matrix(ONE, Enclosure(4, 2))[0, 1]
    says(5, f"from {count_states(eight)} to {count_states(twelve)}", f"{fastest:,.0f} a day")
    assert 24 * 60 / fastest < 1
    assert 1.9e9 < count_states(eight, lumped=False) ** 2 < 2e9
    assert round(count_states(twelve, lumped=False) / count_states(eight, lumped=False)) == 15
    assert all(bullhead.equilibrium(ONE, each)[0] < 1e-5 for each in bullhead.paper_design())


def test_the_solutions_of_chapter_5():
    counts, in_open = our_step("bullhead-count-by-hand"), our_step("bullhead-floor")
    says(
        5,
        f"Near $f = {our_step('bullhead-live-alone'):.1f}$",
        f"That makes {counts['with_four']}",
        f"which leaves {counts['with_two']}",
        "give {:.1%}, {:.1%} and {:.1%}".format(*map(in_open, (1e-6, 0.01, 0.1))),
        f"here is {0.25**ONE.m:.3f}",
    )


def test_the_solutions_of_chapter_6():
    short, long = (bullhead.expected_std_errors(ONE, [CROWDED], days) for days in (10, 40))
    restless = replace(ONE, m=0, f=ONE.m + ONE.f)
    averages = [bullhead.average_model_share(each, Enclosure(8, 10)) for each in (ONE, restless)]
    says(
        6,
        *(f"the factor is {factor:.2f}" for factor in short / long),
        "reaches {below:.2f} below and {above:.2f} above".format(**our_step("bullhead-lopsided")),
        f"so {our_step('bullhead-weekends')['steps_left']} are left",
        *(f"put {share:.0%} of both kinds" for share in averages),
        f"drops by {our_step('bullhead-restless'):.0f}",
    )


def test_the_solutions_of_chapter_7():
    says(
        7,
        "from {:.2f} to {:.2f}".format(*our_step("bullhead-neighbours").values()),
        f"expects {our_step('bullhead-three-in-a-brick'):.1f} such",
        f"From {5 * shares(TWO)[1]:.1f} juveniles",
        "give {:.1f} and small ones {:.1f}".format(*our_step("bullhead-small-bricks").values()),
    )


def test_the_simulated_one_size_experiment():
    assert "a from 0.00" in readout(figures.likelihood_surface, days=5)
    assert "a from 0.00" in readout(figures.likelihood_surface, experiment=4)
    sightings = bullhead.simulate_experiment(ONE, seed=0)
    result = bullhead.fit(sightings)
    says(6, f"Even {len(sightings):,} sightings", f"give {result.n_transitions} steps")
    assert (abs(result.estimates - list(vars(ONE).values())) < 2 * result.std_errors).all()
    assert our_step("bullhead-weekends")["errors_that_grow"] == 3
    says(6, f"two standard errors are {2 * result.std_errors['a']:.2f}")
    for across, up, sign in [("a", "f", -1), ("c", "d", 1)]:
        y, x = np.nonzero(studies.surface(across, up).to_numpy() > -3)
        assert sign * np.corrcoef(x, y)[0, 1] > 0.5


def test_figure_1():
    four, eight, crowded, roomy = (
        share_in_shelter(ONE, Enclosure(*stock)) for stock in [(4, 4), (8, 8), (4, 10), (8, 10)]
    )
    says(6, f"{four:.0%} are in shelter, against {eight:.0%}", f"from {crowded:.0%} to {roomy:.0%}")
    figure = figures.simulated_circles
    right, tame, calm, quick = (
        [int(readout(figure, truth=truth, experiment=n).split()[0]) for n in range(1, 7)]
        for truth in figure.controls[0].values
    )
    assert max(tame + calm) <= 15
    assert min(right + quick) >= 18
    assert sum(inside < 20 for inside in right) >= 3


def test_recovery():
    summary, study = studies.recovery_summary(), studies.load("recovery")
    excess = (summary.bias / summary.truth)[["c", "m", "d"]]
    says(
        6,
        f"between {excess.min():.0%} and {excess.max():.0%} too high",
        f"only {summary.coverage_2se['a']:.0%} of the time",
        f"at {summary.coverage_profile['a']:.1%}",
        f"average {study.aic.mean():.0f}, with a standard deviation of {study.aic.std():.0f}",
        f"the lowest is {study.aic.min():.0f}",
        f"that model average {studies.load('design').aic.mean():.0f}",
        f"near {round((study.aic.mean() - 5) / 2 + 5, -1):.0f}",
    )
    assert (summary.bias.abs() < summary.spread / 3).all()
    assert study.a.skew() < -0.5
    assert study.a.corr(study.a_se) < -0.5


def test_choosing_a_form():
    scores = studies.load("forms").drop(columns="converged")
    nearest = (scores["no interference"] - scores.min(axis=1)).min()
    wins = (scores.idxmin(axis=1) == TRUE_FORM).sum()
    says(6, f"in {wins} of the 50", f"within {math.floor(nearest)} of the best")
    assert scores.loc[0].idxmin() == TRUE_FORM
    assert (scores["general"] - scores[TRUE_FORM]).max() < 2 * 3 + 0.01  # three more parameters
    assert f"wins {wins} of 50" in readout(figures.choosing_a_form)
    assert "“general”. The true form wins 0" in readout(figures.choosing_a_form, charge=0)
    assert "“sheltered per shelter”" in readout(figures.choosing_a_form, charge=10)


def test_averages():
    text = readout(figures.averages)
    assert "up to 4.8 points" in text
    assert "entering is 3.0 times and leaving 7.6 times" in text
    says(6, "in 3.0 times as fast", "leave 7.6 times as fast", "less than five points")
    assert "entering is 1.0 times and leaving 1.0 times" in readout(figures.averages, a=0, f=0)
    for enclosure in bullhead.paper_design()[:10]:
        low, high = np.quantile(bullhead.simulate_shares(ONE, enclosure), [0.025, 0.975])
        assert low <= bullhead.average_model_share(ONE, enclosure) <= high


def test_who_repels_whom():
    def both(**changes):
        return "{:.0%} and {:.0%}".format(*shares(replace(TWO, **changes)))

    crowded, roomy = shares(TWO), shares(TWO, shelters=8)
    says(
        7,
        f"about {1.001 / (TWO.c_j * (1 - TWO.a_aj)):.0f} days",
        f"{crowded[0]:.0%} of adults are, and only {crowded[1]:.0%}",
        f"become {both(c_j=TWO.c_a)}",
        f"closer still, at {both(a_aj=0.7, a_ja=0.7)}",
        f"more than doubles, to {roomy[1]:.0%}",
        f"only to {roomy[0]:.0%}",
    )
    assert shares(TWO, fish=2).min() > 0.9


def test_the_boundary():
    sightings = bullhead.simulate_experiment(TWO, seed=0)
    result = bullhead.fit(sightings, "two-size")
    assert result.estimates["a_ja"] < 1e-9
    drops = result.log_likelihood - result.profile("a_ja", [0.455, 0.465])
    assert drops.iloc[0] < 1.92 < drops.iloc[1]
    says(7, "repel 46% of them")
    fair = our_step("bullhead-fair-aic")
    assert fair > result.aic + 20
    says(
        7,
        f"one-size model scores {bullhead.fit(sightings, cap=3).aic:.0f}",
        f"scores {fair:.0f}, against {result.aic:.0f}",
    )


def test_the_cap():
    free = Enclosure(4, 10, 5)
    beyond = residents(free).max(axis=1) > 3
    sociable = replace(TWO, f=0, a_aa=0, a_aj=0, a_jj=0)
    three, two = (100 * abs(shares(TWO, cap=cap) - shares(TWO, cap=None)).max() for cap in (3, 2))
    says(
        7,
        f"about {bullhead.equilibrium(TWO, free) @ beyond:.2%}",
        f"more than {math.ceil(100 * three) / 100} of a percentage point",
        f"only {two:.1f} points",
        f"discards {bullhead.equilibrium(sociable, free) @ beyond:.0%}",
    )
    assert beyond.mean() > 0.6
    assert bullhead.equilibrium(TWO, free) @ beyond < 0.001


def test_planning():
    def margin(design):
        return 2 * bullhead.expected_std_errors(TWO, design, 10, studies.FREE_M)["m"]

    crowded, roomy = Enclosure(4, 10, 5, cap=3), Enclosure(8, 4, 2, cap=3)
    paper = margin(studies.EVEN_DESIGN)
    effort, estimates = (paper / 0.25) ** 2, studies.load("design").m
    assert estimates.std() == pytest.approx(paper / 2, rel=0.1)
    says(
        7,
        f"about ± {paper:.2f}",
        f"from {estimates.min():.1f} to {estimates.max():.1f}",
        f"for {1 + math.ceil(9 * effort)} days",
        f"about {round(20 * effort, -1):.0f} trials",
        f"grows to ± {margin([crowded] * 20):.2f}",
        f"falls to ± {margin([crowded, roomy] * 10):.2f}",
    )


def test_what_the_method_finds_when_the_papers_rule_is_false():
    absent, density = (
        studies.load(name).drop(columns="converged").idxmin(axis=1)
        for name in ("absent", "density")
    )
    assert (len(absent), len(density), (density == TRUE_FORM).sum()) == (50, 50, 0)
    some, papers = (absent != "no interference").sum(), (absent == TRUE_FORM).sum()
    says(6, f"chose some form {some} times, and the paper's in {papers}")
