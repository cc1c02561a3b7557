"""What loggers, gauges and current meters write."""

import pandas as pd
import pytest

from salmolib_field import fieldwork, tables
from salmolib_field.tables import TableError, TableWarning
from tests.tables.ways import upload

pytestmark = pytest.mark.filterwarnings("error")

DEGREES = [10, 15, 12.5, 10]


def series(header, layout="%Y-%m-%d", start="2018-07-15", cells="{0}"):
    days = pd.date_range(start, periods=len(DEGREES)).strftime(layout)
    values = (cells.format(c, c + 2, c - 2, 1.8 * c + 32) for c in DEGREES)
    return "\n".join([header, *map(",".join, zip(days, values, strict=True))])


def read(content, **options):
    return tables.read_temperatures(upload(content), **options)


def assert_is_the_series(days, start="2018-07-15"):
    assert days.date.tolist() == pd.date_range(start, periods=len(DEGREES)).tolist()
    assert days.temperature_c.tolist() == pytest.approx(DEGREES)


@pytest.mark.parametrize("layout", ["%y/%m/%d", "%y%m%d", "%y-%b-%d", "%y.%m.%d %H:%M"])
def test_the_year_may_come_first(layout):
    content = series("Date,Temp (C)", layout)
    with pytest.warns(TableWarning, match="read as 2018-07-15.*day_first=True for 2015-07-18"):
        assert_is_the_series(read(content))
    assert_is_the_series(read(content, year_first=True))
    with pytest.warns(TableWarning, match="two digits"):
        assert read(content, day_first=True).date[0] == pd.Timestamp("2015-07-18")


def test_a_year_of_two_digits_is_not_far_in_the_future():
    with pytest.warns(TableWarning, match="two digits"):
        assert_is_the_series(read(series("Date,Temp (C)", "%m/%d/%y", "1959-12-30")), "1959-12-30")


@pytest.mark.parametrize(
    "content",
    [
        series("Year,Month,Day,Temp (C)", "%Y,%m,%d"),
        series('Serial Number:5\n\nDate Time - GMT +01:00,"Temp, (*F)",EOF', cells="{3},"),
        series("Date-Time (PDT),Ch: 1 - Temperature (°C),Ch: 2 - Light (lux)", cells="{0},3"),
        series('Date,"Temp, °C (LBL: air)","Temp, °C (LBL: water)"', cells="{1},{0}"),
        series("Date,Max temp,Mean temp,Air temp", cells="{1},{0},{2}"),
    ],
    ids=["date in parts", "HOBO", "HOBO MX", "two probes", "daily summary"],
)
def test_a_loggers_export(content):
    assert_is_the_series(read(content))


def gauge(codes, cells):
    header = f"# A gauge\n#\nagency_cd,site_no,datetime,{codes}\n5s,15s,20d"
    content = series(header + ",14n" * len(codes.split(",")), "USGS,0123,%Y-%m-%d", cells=cells)
    return content.replace(",", "\t")


def test_a_gauges_record():
    codes = "7_00010_00001,8_00010_00003,8_00010_00003_cd,9_00060_00003"
    days = read(gauge(codes, "{1},{0},A,31"))
    assert_is_the_series(days)
    assert "site" not in days
    with pytest.raises(TableError, match="no column for temperature_c"):
        read(gauge("9_00060_00003,9_00065_00003", "{0},{1}"))


@pytest.mark.parametrize(
    "content",
    [gauge("7_00010_00001,8_00010_00002", "{1},{2}"), series("Date,Tmin,Tmax", cells="{2},{1}")],
)
def test_with_no_mean_a_day_is_the_middle_of_its_extremes(content):
    with pytest.warns(TableWarning, match="no daily mean"):
        assert_is_the_series(read(content))
    with pytest.warns(TableWarning, match="no daily mean"):
        one_blank = read(content.replace("14.5", ""))
    assert one_blank.temperature_c.isna().tolist() == [False, False, True, False]


def test_a_column_for_each_logger():
    days = read(series("Date,Temp_Weir,High Bridge temp (F),Air temp", cells="{0},{3},{1}"))
    assert set(days.site) == {"Weir", "High Bridge"}
    for _, logger in days.groupby("site"):
        assert_is_the_series(logger)
    content = series("Date,Long Creek,Weir", cells="{0},{1}")
    with pytest.warns(TableWarning, match="read as sites.*'temperature_c': 'Long Creek'"):
        assert read(content).groupby("site").size().to_dict() == {"Long Creek": 4, "Weir": 4}
    assert_is_the_series(read(content, columns={"temperature_c": "Long Creek"}))


def test_loggers_that_share_a_column_are_named():
    content = series("Date,Serial,Temp C", cells="41,{0}") + series("", cells="42,{1}")
    with pytest.raises(TableError, match=r"where={'Serial': '41'}.*columns={'site': 'Serial'}"):
        read(content)
    assert_is_the_series(read(content, where={"Serial": 41}))
    assert_is_the_series(read(content, columns={"site": "Serial"}).query("site == '41'"))


def discharge(header, rows):
    content = f"Station (m),Depth (m),{header}\n{rows}"
    return fieldwork.read_cross_section(upload(content)).discharge_m3_s


# A metre of water 1 m deep at a mean of 0.4 m/s, and a metre 0.5 m deep at 0.2 m/s.
@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("V0.2 (m/s),V0.6 (m/s),V0.8 (m/s)", "0,0,,,\n1,1,.5,,.3\n2,.5,,.2,\n3,0,,,"),
        ("Vel 20% (m/s),Vel 60% (m/s),Vel 80% (m/s)", "0,0,,,\n1,1,.7,.3,.3\n2,.5,,.2,\n3,0,,,"),
        ("Method,Velocity (m/s)", "0,0,,0\n1,1,0.2D,.5\n1,1,0.8D,.3\n2,.5,0.6D,.2\n3,0,,0"),
        ("% depth,Velocity (m/s)", "0,0,,0\n1,1,80,.3\n1,1,20,.5\n2,.5,60,.2\n3,0,,0"),
        ("Sensor depth (cm),Velocity (m/s)", "0,0,,0\n1,1,20,.5\n,,80,.3\n2,.5,30,.2\n3,0,,0"),
    ],
)
def test_velocities_at_several_depths_are_averaged(header, rows):
    assert discharge(header, rows) == pytest.approx(0.5)


def test_doubts_about_the_depth_of_a_reading():
    with pytest.warns(TableWarning, match="'Z' was read as fraction, by its values"):
        found = discharge("Z,Velocity (m/s)", "0,0,,0\n1,1,.2,.5\n1,1,.8,.3\n2,0,,0")
    assert found == pytest.approx(0.4)
    with pytest.warns(TableWarning, match="one reading, at 0.2 or 0.8"):
        discharge("Velocity 0.2 (m/s)", "0,0,\n1,1,.5\n2,0,")
    with pytest.raises(TableError, match=r"must be at 0\.2 and 0\.8"):
        discharge("fraction,Velocity (m/s)", "0,0,,0\n1,1,.1,.5\n1,1,.5,.3\n2,0,,0")
