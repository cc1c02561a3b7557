"""Valid random data, in every layout, come back exactly and with no note."""

import numpy as np
import pandas as pd
import pytest

from salmolib_field import fieldwork, tables
from tests.tables.ways import WAYS, upload

pytestmark = pytest.mark.filterwarnings("error")

VISIT = ["Site", "Year", "Pass"]
CLASSES = ["0-50", "50-100", "100-150", "150-200"]


def random_fish(rng):
    """Small catches, among which one count often equals the sum of some others."""
    rows = [
        (site, year, number, species, stage, rng.integers(*limits))
        for site in ["Weir", "Ford", "Mill 10"][: rng.integers(1, 4)]
        for year in (2021, 2022)[: rng.integers(1, 3)]
        for number in (1, 2, 3)
        for species in ("Trout", "Salmon", "Grayling")
        for stage, limits in (("0+", (45, 80)), ("1+", (100, 199)))
        for _ in range(1 + rng.poisson(1.5 / number))
    ]
    fish = pd.DataFrame(rows, columns=[*VISIT, "Species", "Age", "Length (mm)"])
    return fish.sample(frac=rng.uniform(0.3, 1), random_state=rng).sort_index()


def tally(fish, *by):
    return fish.groupby([*VISIT, *by]).size().rename("Count").reset_index()


def across(counts, column, heading=str):
    rest = [name for name in counts if name not in (column, "Count")]
    wide = counts.pivot_table("Count", rest, column, fill_value=0, observed=False).astype(int)
    return wide.rename(columns=heading).reset_index()


def in_classes(fish):
    return tally(fish.assign(size=[CLASSES[mm // 50] for mm in fish["Length (mm)"]]), "size")


LAYOUTS = {
    "a row a fish": lambda fish: fish,
    "shuffled": lambda fish: fish.sample(frac=1, random_state=0),
    "a tally": lambda fish: tally(fish, "Length (mm)"),
    "a row a pass": tally,
    "a row a species": lambda fish: tally(fish, "Species"),
    "a row an age": lambda fish: tally(fish, "Age"),
    "a column a pass": lambda fish: across(tally(fish), "Pass", "Pass {}".format),
    "a column an age": lambda fish: across(tally(fish, "Age"), "Age"),
    "a column a class": lambda fish: across(in_classes(fish), "size"),
}


def saved(frame, rng):
    rows = [list(map(str, row)) for row in [frame.columns, *frame.to_numpy(object)]]
    return upload(WAYS[rng.choice(list(WAYS))](rows))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_survey(layout):
    for seed in range(15):
        rng = np.random.default_rng(seed)
        fish = random_fish(rng)
        sheet = LAYOUTS[layout](fish)
        species = list(fish.Species.unique()) if "Species" in sheet else None
        survey = tables.read_survey(saved(sheet, rng), species=species)
        back = survey.loc[survey.index.repeat(survey.get("count", 1))]
        names = {"Site": "site", "Year": "year", "Pass": "pass", "Length (mm)": "length_mm"}
        names = {theirs: names[theirs] for theirs in names if theirs in [*sheet, "Pass"]}
        assert sorted(back[[*names.values()]].to_numpy().tolist()) == sorted(
            fish[[*names]].to_numpy().tolist()
        ), seed
        if "age" in layout:
            assert back.young.sum() == (fish.Age == "0+").sum()


@pytest.mark.parametrize("seed", range(6))
def test_sightings_over_any_number_of_days(seed):
    rng = np.random.default_rng(seed)
    places = rng.integers(0, 5, (3, rng.choice([10, 12, 101])))
    days = {f"Day {day}": column for day, column in enumerate(places.T, start=1)}
    sheet = pd.DataFrame({"trial": "A", "shelters": 4, "fish": ["x", "y", "z"], **days})
    seen = tables.read_observations(saved(sheet, rng))
    assert (seen.pivot_table("shelter", "fish", "day").to_numpy() == places).all()


@pytest.mark.parametrize("seed", range(6))
def test_a_cross_section(seed):
    rng = np.random.default_rng(seed)
    depth, speed = np.r_[0, rng.integers(5, 120, 8), 0], rng.integers(2, 100, 10)
    columns = {"Station (m)": np.arange(10) / 2, "Depth (cm)": depth, "Velocity (cm/s)": speed}
    section = fieldwork.read_cross_section(saved(pd.DataFrame(columns), rng))
    assert section.discharge_m3_s == pytest.approx(depth @ speed / 2e4)
