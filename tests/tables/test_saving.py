import csv

import openpyxl
import pandas as pd
import pytest

from salmolib_field.tables import Column, read_table, save_table

NAMES = ["=1+1", "+A", "-2", "@home", "$5 <b>", "007", "Rivière, upper", "#N/A"]
TABLE = pd.DataFrame({"site": NAMES, "slope": -1.5})


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_a_saved_table_reads_back_and_is_never_replaced(tmp_path, ending):
    path = tmp_path / f"table{ending}"
    save_table(TABLE.set_index("site"), path)
    with pytest.raises(FileExistsError):
        save_table(TABLE.head(1), path)
    found = read_table(path, [Column("site", "text"), Column("slope", "number")]).frame
    assert found.to_dict("list") == TABLE.to_dict("list")


def test_no_text_is_saved_as_a_formula(tmp_path):
    table = TABLE.rename(columns={"site": "=site"})
    save_table(table, tmp_path / "table.csv")
    rows = list(csv.reader((tmp_path / "table.csv").read_text("utf-8-sig").splitlines()))
    assert not any(row[0].startswith(("=", "+", "-", "@")) for row in rows)
    assert rows[1][1] == "-1.5"
    save_table(table, tmp_path / "table.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "table.xlsx").active
    assert {cell.data_type for cell in sheet["A"]} == {"s"}


def test_an_unknown_ending_writes_nothing(tmp_path):
    with pytest.raises(ValueError, match=r"'\.pdf'"):
        save_table(TABLE, tmp_path / "table.pdf")
    assert not list(tmp_path.iterdir())
