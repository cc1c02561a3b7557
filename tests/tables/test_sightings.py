import pandas as pd
import pytest

from salmolib import bullhead
from salmolib_field import tables
from salmolib_field.tables import TableError, TableWarning
from tests.tables.ways import upload

HEADER = "trial,shelters,day,fish,shelter\n"


def test_a_simulated_experiment_reads_back():
    seen = bullhead.simulate_experiment(bullhead.PAPER_TWO_SIZE, days=2)
    found = tables.read_observations(upload(seen.to_csv(index=False)))
    pd.testing.assert_frame_equal(found, seen, check_dtype=False)


def test_the_open_stream_is_not_the_same_as_not_seen():
    cells = ["0", "open", "", "not seen", "NA", "3"]
    rows = "".join(f"01,4,{day},007,{cell}\n" for day, cell in enumerate(cells))
    seen = tables.read_observations(upload(HEADER + rows))
    assert seen.shelter.fillna(-1).tolist() == [0, 0, -1, -1, -1, 3]
    assert (seen.trial[0], seen.fish[0]) == ("01", "007")
    assert [seen[name].dtype.kind for name in ("shelters", "day", "shelter")] == ["i", "f", "f"]


def test_common_headers_and_hours():
    content = "Enclosure,No. of shelters,Time (h),PIT tag,Shelter #\nA,4,36,x,2"
    assert tables.read_observations(upload(content)).iloc[0].tolist() == ["A", 4, 1.5, "x", 2]


def test_dates_count_from_each_trials_first_day():
    rows = "A,4,2020-04-30,x,1\nA,4,2020-05-03,x,0\nB,4,2020-06-01,x,1"
    seen = tables.read_observations(upload(HEADER.replace("day", "Date") + rows))
    assert seen.day.tolist() == [1, 4, 1]


def test_labelled_numbers():
    seen = tables.read_observations(upload(HEADER + "A,4,Day 3,x,Brick 2"))
    assert (seen.day[0], seen.shelter[0]) == (3, 2)


def test_a_time_with_no_unit_is_not_silently_days():
    with pytest.warns(TableWarning, match="units={'day': 'hours'}"):
        tables.read_observations(upload(HEADER.replace("day", "time") + "A,4,24,x,1"))


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("A,4,2,x,none", "shelter"),
        ("A,4,2,x,5", "shelter"),
        ("A,4,2,x,-1", "shelter"),
        ("A,4,2,x,1.5", "shelter"),
        ("A,8,2,x,1", "shelters"),
        ("A,4,1,x,2", "fish"),
        ("A,4,,x,2", "day"),
    ],
)
def test_a_bad_cell_is_named(row, column):
    with pytest.raises(TableError, match=f"row 3, column '{column}'"):
        tables.read_observations(upload(f"{HEADER}A,4,1,x,1\n{row}"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "days",
    [
        "Day 1,Day 2,Day 4",
        "24 h,48 h,96 h",
        "30 May,31 May,2 Jun",
        "2020-05-01,2020-05-02,2020-05-04",
    ],
)
def test_a_column_for_each_day(days):
    content = f"Trial,Shelters,Fish,{days}\nA,2,x,1,0,2\nA,2,y,2,,1"
    seen = tables.read_observations(upload(content))
    by_day = seen.pivot(index="fish", columns="day", values="shelter").fillna(-1)
    assert by_day.to_dict("list") == {1: [1, 2], 2: [0, -1], 4: [2, 1]}
